import { formatFixOptions, plural, restoreCommand, shellQuote } from "../../../base/lib/findings.js";
import { inBatches } from "../../../base/project/batches.js";
import type { Pair } from "../../../base/project/pairs.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { loadTasks } from "../files.js";
import type { IncrementFolder } from "../folders.js";
import { type IncrementState, incrementState } from "../state.js";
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

function waysForward({ id: name, layout, path }: IncrementFolder, isGone: boolean): string {
  const id = shellQuote(name);
  if (layout === "specweave") {
    return `Undo that, then close it in one of these ways.\n${formatFixOptions(
      ["Finish it", `sw task done TASK --in ${id}, then sw done ${id}`],
      ["Carry the rest over", `sw close ${id} --move --reason "WHY"`],
      ["Give it up", `sw close ${id} --abandon --reason "WHY"`],
    )}`;
  }
  const giveUp: [string, string] = ["Give it up", `sw close ${id} --abandon --reason "WHY"`];
  if (isGone) return formatFixOptions(["Bring it back", restoreCommand(path, "HEAD")], ["Then give it up", giveUp[1]]);
  return formatFixOptions(
    ["Tick what is finished", `sw task done TASK --in ${id}`],
    ["Put the reason on record", `sw close ${id} --cut --reason "WHY"`],
    giveUp,
  );
}

async function judgeOne(change: Change, pair: Pair<IncrementFolder>): Promise<RuleFinding | undefined> {
  const how = await howItClosed(change, pair);
  const folder = pair.now ?? pair.was;
  if (!how || !folder) return undefined;
  let work = await loadTasks(pair.now ? change.after : change.before, folder);
  // Dropping tasks.md on the way out does not finish its tasks.
  if (!work.file && pair.was) work = await loadTasks(change.before, pair.was);
  const open = work.tasks.filter(isPending);
  const unknown = work.file?.oversized;
  if (open.length === 0 && !unknown) return undefined;
  const left = unknown ? "tasks that are too large to read" : plural(open.length, "open task");
  return {
    subject: pair.was?.id ?? folder.id,
    content: how,
    path: work.file?.path ?? folder.path,
    line: open[0]?.line,
    message: `${folder.id} is ${how} with ${left} and no reason on record.`,
    diff: open.slice(0, MOST_SHOWN).map((task) => `  ${task.id}  ${task.title}`),
    fix: waysForward(folder, !pair.now),
  };
}

export const incrementUnfinished: Rule = {
  name: "increment-unfinished",
  concerns: inWork,
  judge: async (change) => inBatches(change, await touchedWork(change), judgeOne),
};
