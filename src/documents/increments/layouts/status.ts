import type { IncrementFolder } from "../folders.js";
import type { IncrementStatus } from "../read/metadata.js";
import { isComplete, type TaskState } from "../tasks/tasks.js";
import type { Layout } from "./layout.js";

/**
 * These tools keep no status, so it follows from the boxes or the folder. `recorded` is the status in the metadata.json
 * that `sw start`, `sw pause` or `sw close` added, if any: it says what the boxes cannot.
 */
export async function deriveStatus(
  { closedBy }: Layout,
  { shelf }: IncrementFolder,
  recorded: IncrementStatus | undefined,
  readTasks: () => Promise<TaskState[]>,
): Promise<IncrementStatus> {
  if (recorded === "abandoned") return recorded;
  if (closedBy === "archive") {
    if (shelf === "_archive") return "completed";
    return recorded === "paused" || recorded === "review" ? recorded : "active";
  }
  const tasks = await readTasks();
  if (isComplete(tasks)) return "completed";
  if (recorded && recorded !== "backlog") return recorded;
  return tasks.some(({ status, underWay }) => status === "done" || underWay) ? "active" : "backlog";
}
