import { localDay, localInstant } from "../../base/lib/dates.js";
import { SpecwardenError } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { planFold } from "../../documents/capabilities/actions/fold-deltas.js";
import { requireReadableMetadata, setMetadata, wrongStatus } from "../../documents/increments/actions/status.js";
import {
  findUnfinishedWork,
  requireReadableWork,
  unreadableWarnings,
} from "../../documents/increments/actions/unfinished.js";
import { findIncrement, type LoadedIncrement } from "../../documents/increments/increments.js";
import { layoutOf } from "../../documents/increments/layouts/table.js";
import type { GitContext } from "../git-context.js";
import { moveIncrements } from "../move-increments.js";
import { andThen, syncedOnDone } from "../steps.js";
import { completeInLayout } from "./layouts.js";
import { writeSummary } from "./summary.js";

/** Completes an increment whose work is finished, and folds its deltas. The result is its folder. */
export async function planDone(
  project: Project,
  around: GitContext,
  typed: string | undefined,
  archive = false,
): Promise<Plan<string>> {
  const plan = await completeIncrement(project, around, await findIncrement(project, typed), archive);
  return plan.edits.length > 0 ? syncedOnDone(project, plan) : plan;
}

/** With no status on record, an increment reads as completed once its last task is ticked, but was never closed. */
export const neverClosed = ({ status, shelf, metadata }: LoadedIncrement): boolean =>
  status === "completed" && shelf === "" && !metadata.status;

/** `done` without the living docs, for a plan that has more to change first. */
export async function completeIncrement(
  project: Project,
  around: GitContext,
  increment: LoadedIncrement,
  archive: boolean,
): Promise<Plan<string>> {
  requireReadableMetadata(increment);
  const layout = layoutOf(increment);
  if (layout) return completeInLayout(project, around, layout, increment);
  if (!increment.open && !neverClosed(increment))
    throw wrongStatus(increment, increment.status === "completed" ? "completed again" : "completed");
  requireReadableWork(increment);
  const warnings = unreadableWarnings(project, increment);
  const refusals = findUnfinishedWork(increment);
  if (refusals.length > 0) throw new SpecwardenError(warnings.concat(refusals), 1);

  const { edits: folds, findings = [], folded } = await planFold(project, increment.path, around);
  const edits = [
    ...folds,
    setMetadata(increment, { status: "completed", completed: localInstant(around.now), pausedReason: undefined }),
    ...(await writeSummary(project, increment, `${increment.id} was completed on ${localDay(around.now)}.`)),
  ];
  const closed = { edits, result: increment.path, findings: warnings.concat(findings), folded };
  if (!archive) return closed;
  const archived = await andThen(project, closed, (after) => moveIncrements(after, around, [increment], "_archive"));
  return { ...archived, result: archived.result.folders[0] ?? increment.path };
}
