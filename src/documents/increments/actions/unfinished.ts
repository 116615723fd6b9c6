import {
  error,
  type Finding,
  formatFixOptions,
  plural,
  SpecwardenError,
  shellQuote,
} from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import { handleOf } from "../folders.js";
import type { LoadedIncrement } from "../increments.js";
import { isPending } from "../tasks/tasks.js";

const RULE = "increment-unfinished";

export const openTasks = ({ tasks }: LoadedIncrement): LoadedIncrement["tasks"] => tasks.filter(isPending);

/** A criterion without a box never blocks by itself. */
export const openCriteria = ({ criteria }: LoadedIncrement): LoadedIncrement["criteria"] =>
  criteria.filter(({ ticked }) => ticked === false);

/** What could not be read may be open work that is not counted, so closing is the last moment to say so. */
export const unreadableWarnings = (project: Project, increment: LoadedIncrement): Finding[] =>
  project.config.rules.unreadable === "off" ? [] : increment.problems;

/** A spec or task list that is too large to read would look as if it had nothing open. */
export function requireReadableWork({ specFile, tasksFile }: LoadedIncrement): void {
  const problems = [specFile, tasksFile].flatMap((file) => (file?.oversized ? file.problems : []));
  const errors = problems.map((problem): Finding => ({ ...problem, severity: "error" }));
  if (errors.length > 0) throw new SpecwardenError(errors, 1);
}

/** The ways to close without finishing, for a `fix`. */
export function waysToClose(id?: string, canMove = true): [label: string, command: string][] {
  const close = id === undefined ? "sw close" : `sw close ${shellQuote(id)}`;
  const ways: [string, string][] = [
    ["Move the rest to the backlog", `${close} --move --reason "WHY"`],
    ["Close without the rest", `${close} --cut --reason "WHY"`],
    ["Give the increment up", `${close} --abandon --reason "WHY"`],
  ];
  return canMove ? ways : ways.slice(1);
}

/** What keeps an increment from being done: each open task and criterion at its line, then the ways forward. */
export function findUnfinishedWork(increment: LoadedIncrement): Finding[] {
  const { path } = increment;
  const id = handleOf(increment);
  const tasks = openTasks(increment);
  const criteria = openCriteria(increment);
  const inTasks = { path: increment.tasksFile?.path ?? `${path}/tasks.md` };
  const inSpec = { path: increment.specFile?.path ?? `${path}/spec.md` };
  const items = [
    ...tasks.map(({ id, title, line }) => error(RULE, `${label(id)} is open: ${title}`, { ...inTasks, line })),
    ...criteria.map(({ id, text, line }) => error(RULE, `${id} is not met: ${text}`, { ...inSpec, line })),
  ];
  const unread = (increment.unreadOpen ?? []).map(({ line, text }) =>
    error(RULE, `This looks like an open task and could not be read: ${text}`, {
      ...inTasks,
      line,
      fix: "Mend the line so that it is read as a task, tick it, or remove it.",
    }),
  );
  if (items.length === 0 && unread.length > 0) return unread;
  if (increment.tasks.length === 0) {
    const fix = formatFixOptions(["Add one", `sw task add "TEXT" --in ${shellQuote(id)}`], ...waysToClose(id).slice(2));
    return [...items, error(RULE, `${id} has no task, so nothing shows that its work is done.`, { ...inTasks, fix })];
  }
  const first = (tasks[0] ?? criteria[0])?.id ?? "";
  const finish: [string, string] = [
    "Tick what is finished",
    `sw task done ${shellQuote(first)} --in ${shellQuote(id)}`,
  ];
  const counts = [
    tasks.length > 0 && plural(tasks.length, "task"),
    criteria.length > 0 && plural(criteria.length, "criterion", "criteria"),
  ];
  const fix = `${id} has ${counts.filter(Boolean).join(" and ")} open.\n${formatFixOptions(finish, ...waysToClose(id, increment.layout === "specweave"))}`;
  return [...unread, ...items.map((item, at) => (at === items.length - 1 ? { ...item, fix } : item))];
}

const label = (id: string): string => (/^\d/.test(id) ? `Task ${id}` : id);
