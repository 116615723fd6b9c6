import { findCyclicEdges, findShortestCycle } from "../../../base/lib/cycles.js";
import { type Finding, warning } from "../../../base/lib/findings.js";
import type { Task } from "./tasks.js";

/**
 * The first open task whose dependencies are done or skipped. If they all wait for each other, the first open one.
 * One that is under way comes before the others, and an optional one after them.
 */
export function firstReady(tasks: Task[]): Task | undefined {
  const open = tasks.filter(({ status }) => status === "open");
  const openIds = new Set(open.map(({ id }) => id));
  const required = open.filter(({ optional }) => !optional);
  const wanted = required.length > 0 ? required : open;
  const ready = wanted.filter(({ dependsOn }) => !dependsOn.some((id) => openIds.has(id)));
  return ready.find(({ underWay }) => underWay) ?? ready[0] ?? wanted[0];
}

/** Dependencies of open tasks that cannot be honoured: on a task that is not there, or in a circle. */
export function dependencyWarnings(tasks: Task[], path: string | undefined): Finding[] {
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
