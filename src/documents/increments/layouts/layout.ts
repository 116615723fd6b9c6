import type { Outline } from "../../../base/text/markdown/outline.js";
import type { Spec } from "../spec/spec.js";
import type { OrderedTask } from "../tasks/dependencies.js";
import type { NewTask } from "../tasks/edit.js";
import type { Task, TaskSyntax } from "../tasks/tasks.js";

/** How another tool lays out one piece of work, so that it can be read as an increment. */
export interface Layout extends TaskSyntax {
  /** The tool's name in messages. */
  tool: string;
  /** What the tool calls one piece of work. */
  unit: string;
  /** Where it keeps its work unless the configuration names a folder. */
  homes: string[];
  /** The first of these that exists is the spec. */
  specFiles: [string, ...string[]];
  planFile: string;
  /** Besides the spec, the plan and tasks.md: what shows that a folder is a piece of work, and not a group of them. */
  markers: string[];
  /** What closes a piece of work: ticking its last box, or moving it to the archive. */
  closedBy: "boxes" | "archive";
  /** Whether it has each criterion cited by a task. If not, a task list that cites none has no gap. */
  citesEveryCriterion: boolean;
  /** The tick for a file that has none yet. */
  tick: "x" | "X";
  /** The number, or 0, and the rest of a folder's name. */
  splitName(name: string): { number: number; slug: string };
  readSpec(doc: Outline): Spec;
  /** Adds what its tasks wait for besides the tasks that they name. */
  withOrder?(tasks: OrderedTask[], doc: Outline): OrderedTask[];
  /** The lines of a task that follows `tasks`. */
  formatTask(task: NewTask, tasks: Task[], doc: Outline): string[];
}
