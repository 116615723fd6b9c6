import { findCyclicEdges, findShortestCycle } from "../../../base/lib/cycles.js";
import { type Finding, warning } from "../../../base/lib/findings.js";
import { outline } from "../../../base/text/markdown/outline.js";
import type { LoadedIncrement } from "../increments.js";
import { layoutOf } from "../layouts/table.js";
import { type OrderedTask, withDependencies } from "./dependencies.js";
import { asTaskList, isPending, type Task } from "./tasks.js";

/** Dependencies are a third of the work of reading a task list, and only the increment in hand needs them. */
function orderTasks(increment: LoadedIncrement): OrderedTask[] {
  const doc = asTaskList(outline(increment.tasksFile?.text ?? ""));
  const tasks = withDependencies(doc, increment.tasks);
  return layoutOf(increment)?.withOrder?.(tasks, doc) ?? tasks;
}

/**
 * The first open task whose dependencies are done or skipped. If they all wait for each other, the first open one.
 * One that is under way comes before the others, and an optional one after them.
 */
export function nextTask(increment: LoadedIncrement): Task | undefined {
  const pending = increment.tasks.filter(isPending);
  if (pending.length === 1) return pending[0];
  const open = orderTasks(increment).filter(({ status }) => status === "open");
  const openIds = new Set(open.map(({ id }) => id));
  const required = open.filter(({ optional }) => !optional);
  const wanted = required.length > 0 ? required : open;
  const ready = wanted.filter(({ dependsOn }) => !dependsOn.some((id) => openIds.has(id)));
  return ready.find(({ underWay }) => underWay) ?? ready[0] ?? wanted[0];
}

/** Dependencies of open tasks that cannot be honoured: on a task that is not there, or in a circle. */
export function dependencyWarnings(increment: LoadedIncrement): Finding[] {
  const tasks = orderTasks(increment);
  const path = increment.tasksFile?.path;
  const known = new Set(tasks.map(({ id }) => id));
  const edges = tasks
    .filter(({ status }) => status === "open")
    .flatMap(({ id, line, dependsOn }) => dependsOn.map((to) => ({ from: id, to, line })));
  const unknown = edges
    .filter(({ to }) => !known.has(to))
    .map(({ from, to, line }) =>
      warning("unknown-task", `${from} depends on ${to}, which is no task of this increment.`, {
        path,
        line,
        fix: "Correct the ID, or add the task.",
      }),
    );
  const cycles = findCyclicEdges(edges).flatMap((component) => {
    const [first] = component;
    if (!first) return [];
    const circle = [first.from, ...findShortestCycle(first, component).map(({ to }) => to)].join(" → ");
    const place = { path, line: first.line, fix: "Remove one of these dependencies." };
    return warning("task-cycle", `These tasks wait for each other: ${circle}.`, place);
  });
  return [...unknown, ...cycles];
}
