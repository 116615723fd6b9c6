import { shellQuote } from "../../../base/lib/findings.js";
import { INCREMENTS } from "../../../base/project/paths.js";
import type { Change } from "../../../base/project/rule.js";
import type { FixOption } from "../../../base/project/seal.js";
import { allowsWaiving } from "../../../base/project/waivers.js";
import type { IncrementFolder } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { isPending } from "../tasks/tasks.js";
import { touchedIncrements } from "./touched-increments.js";

const BACKLOG = `${INCREMENTS}/_backlog`;

/** Once a commit holds it open, moving it to the backlog would be leaving it unfinished. */
async function queueOptions(change: Change, { path }: IncrementFolder): Promise<FixOption[]> {
  if (!change.pending || change.source !== "HEAD") return [];
  const isNew = (await touchedIncrements(change)).some(({ was, now }) => !was && now?.path === path);
  if (!isNew) return [];
  const move = `mkdir -p ${BACKLOG} && git add ${shellQuote(path)} && git mv ${shellQuote(path)} ${BACKLOG}/`;
  return [["Queue the new one", change.planned ? 'sw inc "TITLE" --backlog' : move]];
}

export function waiveOptions({ after, planned }: Change, { path, layout }: IncrementFolder): FixOption[] {
  if (!allowsWaiving(after, "one-open-increment")) return [];
  const force = 'add --force --reason "WHY" to sw inc, sw start or sw reopen';
  const waive = `sw waive one-open-increment ${shellQuote(path)} --reason "WHY"`;
  return [["Open both, on record", planned && layout === "specweave" ? force : waive]];
}

/** The ways forward where `opened` is one too many beside `other`. */
export async function limitRemedies(
  change: Change,
  opened: IncrementFolder,
  other: IncrementFolder,
): Promise<FixOption[]> {
  const { after } = change;
  const { id, tasks, owner } = await loadIncrement(after, other);
  // `sw close --move` refuses an increment that has nothing to move.
  const how = tasks.some(isPending) ? "--move" : "--abandon";
  const options: FixOption[] = [
    ["Finish the open one", `sw done ${shellQuote(id)}`],
    ["Close it unfinished", `sw close ${shellQuote(id)} ${how} --reason "WHY"`],
    ...(await queueOptions(change, opened)),
    ...waiveOptions(change, opened),
  ];
  if (after.config.limits.scope !== "repo") return options;
  const hasOtherOwner = (await loadIncrement(after, opened)).owner?.toLowerCase() !== owner?.toLowerCase();
  if (hasOtherOwner) options.push(["In a team, allow one each", "sw init --scope owner, and commit that"]);
  return options;
}
