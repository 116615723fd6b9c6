import { groupBy, unique } from "../../base/lib/collections.js";
import type { Layout } from "./layouts/layout.js";
import type { Ledger } from "./ledger.js";
import { idKey } from "./read/local-ids.js";
import type { Criterion } from "./spec/spec.js";
import { isComplete, isPending, type Task } from "./tasks/tasks.js";

export interface TracedCriterion extends Criterion {
  /** Its box is ticked or, if it has none, its tasks are done. */
  met: boolean;
  /** The IDs of the tasks that name it. */
  tasks: string[];
  /** No task names it and none need: its layout lets the tasks of its story, or of the whole increment, stand for it. */
  implied?: boolean;
}

export const lacksTask = ({ tasks, implied }: Pick<TracedCriterion, "tasks" | "implied">): boolean =>
  tasks.length === 0 && !implied;

interface Trace {
  tasks: string[];
  done: boolean;
  pending: boolean;
}

const NO_TASK: Trace = { tasks: [], done: false, pending: false };

/** The tasks that name each criterion or story. Many criteria can share an ID, and then they share its trace. */
function traceBy(tasks: Task[], list: "criteria" | "stories"): Map<string, Trace> {
  const mentions = tasks.flatMap((task) => unique(task[list].map(idKey)).map((key) => ({ key, task })));
  const traces = new Map<string, Trace>();
  for (const [key, group] of groupBy(mentions, ({ key }) => key)) {
    const named = group.map(({ task }) => task);
    traces.set(key, { tasks: named.map(({ id }) => id), done: isComplete(named), pending: named.some(isPending) });
  }
  return traces;
}

/** Under a ledger boxes stay unticked, so one counts only while the criterion's tasks or an accepted skip do not decide. */
export function traceCriteria(
  criteria: Criterion[],
  tasks: Task[],
  ledger?: Pick<Ledger, "acceptedSkips">,
): TracedCriterion[] {
  const traces = traceBy(tasks, "criteria");
  return criteria.map((criterion) => {
    const trace = traces.get(idKey(criterion.id)) ?? NO_TASK;
    const isDecided = ledger && (trace.done || (ledger.acceptedSkips.has(criterion.id) && !trace.pending));
    const ticked = isDecided && !criterion.ticked ? undefined : criterion.ticked;
    return { ...criterion, ticked, tasks: trace.tasks, met: ticked ?? trace.done };
  });
}

/** In other tools' layouts a task mostly names a story, or nothing, and not each criterion. */
export function traceLayoutCriteria(layout: Layout, criteria: Criterion[], tasks: Task[]): TracedCriterion[] {
  const traced = traceCriteria(criteria, tasks);
  const stories = traceBy(tasks, "stories");
  const allDone = isComplete(tasks);
  const citesRequirements = traced.some(({ kind, tasks }) => kind === "requirement" && tasks.length > 0);
  const isExpected = ({ kind }: Criterion): boolean =>
    layout.citesEveryCriterion || (kind === undefined ? stories.size > 0 : kind === "requirement" && citesRequirements);
  return traced.map((criterion) => {
    if (criterion.tasks.length > 0) return criterion;
    const story = criterion.story && stories.get(idKey(criterion.story));
    if (story) return { ...criterion, met: story.done, implied: true };
    return isExpected(criterion) ? criterion : { ...criterion, met: allDone, implied: true };
  });
}

/** The criteria that a task works towards: those that it names, and those that its stories stand for. */
export function criteriaFinder(criteria: TracedCriterion[]): (task: Task) => string[] {
  const implied = groupBy(
    criteria.filter(({ implied, story }) => implied && story),
    ({ story = "" }) => idKey(story),
  );
  return (task) => [
    ...task.criteria,
    ...task.stories.flatMap((story) => implied.get(idKey(story)) ?? []).map(({ id }) => id),
  ];
}
