import { localInstant } from "../base/lib/dates.js";
import { type Finding, shellQuote, warning } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { keepFoldRecord } from "../documents/capabilities/actions/fold-deltas.js";
import {
  isInBacklog,
  requireOwnLayout,
  requireReadableMetadata,
  setMetadata,
  wrongStatus,
} from "../documents/increments/actions/status.js";
import { handleOf } from "../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement } from "../documents/increments/increments.js";
import { isComplete } from "../documents/increments/tasks/tasks.js";
import { hasLivingDocs } from "./archive.js";
import { removeSummary } from "./close/summary.js";
import type { GitContext } from "./git-context.js";
import { moveIncrements } from "./move-increments.js";
import { type ForceFlags, waiverOf } from "./open/request.js";
import { andThen, syncedOnDone } from "./steps.js";

/** Makes a closed increment active again. What it folded stays in the specs until `sw done` folds it anew. */
export async function planReopen(
  project: Project,
  around: GitContext,
  typed: string,
  forcing: ForceFlags = {},
): Promise<Plan<string>> {
  const waive = waiverOf(forcing);
  const increment = await findIncrement(project, typed);
  requireReadableMetadata(increment);
  if (increment.open && increment.status === "active") return { edits: [], result: increment.path };
  if (increment.open || isInBacklog(increment)) throw wrongStatus(increment, "reopened");
  if (increment.shelf !== "")
    requireOwnLayout(increment, "taken out of the archive", "Revert the commit that archived it.");
  if (isComplete(increment.tasks)) {
    requireOwnLayout(
      increment,
      "reopened",
      `It is open again with an open task:  sw task add "TEXT" --in ${shellQuote(handleOf(increment))}`,
    );
  }

  const fold = await keepFoldRecord(project, increment, around.repo);
  const status = setMetadata(increment, {
    ...fold.metadata,
    status: "active",
    reopened: localInstant(around.now),
    completed: undefined,
    completedAt: undefined,
    closure: undefined,
    abandonedReason: undefined,
    closeReason: undefined,
    movedTo: undefined,
  });
  const edits = [status, ...fold.edits, ...(await removeSummary(project, increment))];
  const plan = { edits, result: increment.path, findings: warnOfMovedWork(increment), waive };
  if (increment.shelf === "") return plan;
  const moved = await andThen(project, plan, (after) => moveIncrements(after, around, [increment], ""));
  const back = { ...moved, result: moved.result.folders[0] ?? increment.path };
  // Their links would lead into the archive.
  return (await hasLivingDocs(project)) ? syncedOnDone(project, back) : back;
}

function warnOfMovedWork({ path, metadata: { movedTo } }: LoadedIncrement): Finding[] {
  if (typeof movedTo !== "string") return [];
  const message = `Its open tasks and its deltas were copied to ${movedTo}, so both increments have them now.`;
  const fix = `If the work is to go on here:  sw close ${shellQuote(movedTo)} --abandon --reason "WHY"`;
  return [warning("work-duplicated", message, { path, fix })];
}
