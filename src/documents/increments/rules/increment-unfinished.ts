import { formatFixOptions, plural, restoreCommand, shellQuote } from "../../../base/lib/findings.js";
import { inBatches } from "../../../base/project/batches.js";
import type { Pair } from "../../../base/project/pairs.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { loadTasks } from "../files.js";
import { handleOf, type IncrementFolder } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { type IncrementState, incrementState } from "../state.js";
import type { Task } from "../tasks/headings.js";
import { isPending } from "../tasks/tasks.js";
import { inWork, touchedWork } from "./touched-work.js";

const MOST_SHOWN = 5;

/** How the increment left the open work, if it did so with no reason on record. */
async function howItClosed(
  { before, after }: Change,
  { was, now }: Pair<IncrementFolder>,
): Promise<string | undefined> {
  const [old, state] = await Promise.all([was && incrementState(before, was), now && incrementState(after, now)]);
  if (!state) return old?.open && !old.reason ? "deleted" : undefined;
  if (state.open || state.reason) return undefined;
  if (now && now.layout !== "specweave") return howTheirsClosed(now, old, state);
  if (old?.open) return now?.shelf ? `moved to ${now.shelf}/` : `marked ${state.status}`;
  return state.status === "completed" && old?.status !== "completed" ? "marked completed" : undefined;
}

/** In another tool's layout, work whose only tick is taken back is not started again, which closes nothing. */
function howTheirsClosed(
  now: IncrementFolder,
  old: IncrementState | undefined,
  state: IncrementState,
): string | undefined {
  const isClosed = ({ status }: IncrementState): boolean => status === "completed" || status === "abandoned";
  if (!old?.open && (!isClosed(state) || (old && isClosed(old)))) return undefined;
  if (now.shelf !== "") return "archived";
  return isClosed(state) ? `marked ${state.status}` : undefined;
}

function waysForward(folder: IncrementFolder, isGone: boolean, source: string): string {
  const { layout, path } = folder;
  const id = shellQuote(handleOf(folder));
  if (layout === "specweave") {
    const undo = isGone ? `Bring it back:  ${restoreCommand(path, source)}\nThen` : "Undo that, then";
    return `${undo} close it in one of these ways.\n${formatFixOptions(
      ["Finish it", `sw task done TASK --in ${id}, then sw done ${id}`],
      ["Carry the rest over", `sw close ${id} --move --reason "WHY"`],
      ["Give it up", `sw close ${id} --abandon --reason "WHY"`],
    )}`;
  }
  const giveUp: [string, string] = ["Give it up", `sw close ${id} --abandon --reason "WHY"`];
  if (isGone) return formatFixOptions(["Bring it back", restoreCommand(path, source)], ["Then give it up", giveUp[1]]);
  return formatFixOptions(
    ["Tick what is finished", `sw task done TASK --in ${id}`],
    ["Put the reason on record", `sw close ${id} --cut --reason "WHY"`],
    giveUp,
  );
}

/** What `sw done` would not have let by, though no open task is left. */
async function closedByHand({ before, after }: Change, { was, now }: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  if (now?.layout !== "specweave" || (await incrementState(after, now)).status !== "completed") return [];
  const { tasks, tasksFile, specFile, criteria } = await loadIncrement(after, now);
  const kept = new Set(tasks.flatMap(({ id, title, naming }) => (naming === "id" ? [id, title] : title)));
  const vanished = (was ? (await loadTasks(before, was)).tasks : []).filter(
    (task) => isPending(task) && !kept.has(task.id) && !kept.has(task.title),
  );
  const unmet = criteria.filter(({ ticked }) => ticked === false);
  const warn = (what: string, details: Partial<RuleFinding>): RuleFinding => ({
    subject: `${now.id} ${what}`,
    message: `${now.id} is completed, but ${what}.`,
    path: tasksFile?.path ?? now.path,
    fix: `If work is left:  sw reopen ${shellQuote(now.id)}`,
    warning: true,
    ...details,
  });
  const found: RuleFinding[] = [];
  if (tasks.length === 0) found.push(warn("it has no task", {}));
  if (vanished.length > 0)
    found.push(
      warn(`${plural(vanished.length, "open task is", "open tasks are")} gone`, { diff: listed(vanished, "-") }),
    );
  if (unmet.length > 0) {
    const ids = unmet.slice(0, MOST_SHOWN).map(({ id }) => id);
    const what = `${ids.join(", ")} ${ids.length === 1 ? "is" : "are"} not met`;
    found.push(warn(what, { path: specFile?.path, line: unmet[0]?.line }));
  }
  return found;
}

/** In other tools' layouts a task list is optional, and without one there would be nothing left to finish. */
async function droppedTaskList(change: Change, { was, now }: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  const { before, after, source } = change;
  if (!was || !now || now.layout === "specweave" || !(await incrementState(before, was)).open) return [];
  if ((await loadTasks(after, now)).tasks.length > 0) return [];
  const { tasks, file } = await loadTasks(before, was);
  const open = tasks.filter(isPending);
  if (!file || open.length === 0) return [];
  return [
    {
      subject: `${now.id} loses its tasks`,
      message: `${now.id} has no task any more, and ${plural(open.length, "open task is", "open tasks are")} gone.`,
      path: file.path,
      diff: listed(open, "-"),
      fix: formatFixOptions(["If the work is still to do", restoreCommand(file.path, source)]),
      warning: true,
    },
  ];
}

const listed = (tasks: Task[], sign = " "): string[] =>
  tasks.slice(0, MOST_SHOWN).map(({ id, title }) => `${sign} ${id}  ${title}`);

async function judgeOne(change: Change, pair: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  const how = await howItClosed(change, pair);
  const folder = pair.now ?? pair.was;
  if (!how || !folder) return change.errorsOnly ? [] : droppedTaskList(change, pair);
  let work = await loadTasks(pair.now ? change.after : change.before, folder);
  // Dropping every task on the way out does not finish them.
  const isEmptied = work.tasks.length === 0 && !work.file?.oversized && !work.unreadOpen?.length;
  if (isEmptied && pair.was) work = await loadTasks(change.before, pair.was);
  const open = work.tasks.filter(isPending);
  const unread = work.unreadOpen ?? [];
  const unknown = work.file?.oversized;
  if (open.length + unread.length === 0 && !unknown) return change.errorsOnly ? [] : closedByHand(change, pair);
  const left = unknown ? "tasks that are too large to read" : plural(open.length + unread.length, "open task");
  return [
    {
      subject: pair.was?.id ?? folder.id,
      content: how,
      path: work.file?.path ?? folder.path,
      line: (open[0] ?? unread[0])?.line,
      message: `${folder.id} is ${how} with ${left} and no reason on record.`,
      diff: [...listed(open), ...unread.slice(0, MOST_SHOWN).map(({ text }) => `  ${text}  (could not be read)`)],
      fix: waysForward(folder, !pair.now, change.source),
    },
  ];
}

export const incrementUnfinished: Rule = {
  name: "increment-unfinished",
  concerns: inWork,
  judge: async (change) => (await inBatches(change, await touchedWork(change), judgeOne)).flat(),
};
