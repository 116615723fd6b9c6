import { localDay, localInstant } from "../../base/lib/dates.js";
import { badInput, formatFixOptions, refusal, shellQuote } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { handOverDeltas, warnOfFolded, warnOfUnfolded } from "../../documents/capabilities/actions/fold-deltas.js";
import {
  isInBacklog,
  requireReadableMetadata,
  setMetadata,
  wrongStatus,
} from "../../documents/increments/actions/status.js";
import { changeTaskStatus, toEdits } from "../../documents/increments/actions/task-edits.js";
import {
  openCriteria,
  openTasks,
  requireReadableWork,
  unreadableWarnings,
  waysToClose,
} from "../../documents/increments/actions/unfinished.js";
import { handleOf } from "../../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement } from "../../documents/increments/increments.js";
import { layoutOf } from "../../documents/increments/layouts/table.js";
import type { GitContext } from "../git-context.js";
import { outOfBacklogFolder } from "../move-increments.js";
import { requireValue } from "../open/request.js";
import { syncedOnDone } from "../steps.js";
import { carryOver } from "./carry-over.js";
import { closeInLayout } from "./layouts.js";
import { writeSummary } from "./summary.js";

const KINDS = ["move", "cut", "abandon"] as const;

export type ClosureKind = (typeof KINDS)[number];

export interface Closure {
  kind: ClosureKind;
  reason: string;
}

export type CloseFlags = Partial<Record<ClosureKind, boolean>> & { reason?: string };

/** Folders: of the closed increment, and of the one that took over its open work. */
export interface Closed {
  closed: string;
  movedTo?: string;
}

/** The kind and the reason, as far as the flags give them. */
export function closureFrom(flags: CloseFlags): Partial<Closure> {
  const [kind, other] = KINDS.filter((each) => flags[each]);
  if (other)
    throw badInput("usage", `--${kind} and --${other} exclude each other.`, {
      fix: formatFixOptions(...waysToClose()),
    });
  return { kind, reason: flags.reason === undefined ? undefined : requireValue("--reason", flags.reason) };
}

export function requireClosure({ kind, reason }: Partial<Closure>, typed: string | undefined): Closure {
  if (kind && reason) return { kind, reason };
  const message = kind
    ? "Closing unfinished work needs a reason, which goes on the record."
    : "Say what becomes of the open tasks, and why.";
  const offered = waysToClose(typed).filter(([, command]) => !kind || command.includes(` --${kind} `));
  throw badInput("usage", message, { fix: formatFixOptions(...offered) });
}

/** The increment that `sw close` means. Work that was never started can only be abandoned. */
export async function findIncrementToClose(
  project: Project,
  typed: string | undefined,
  kind?: ClosureKind,
): Promise<LoadedIncrement> {
  const increment = await findIncrement(project, typed);
  requireReadableMetadata(increment);
  if (increment.open || (isInBacklog(increment) && (kind ?? "abandon") === "abandon")) return increment;
  // In another tool's layout the reason may come afterwards, as when that tool has archived unfinished work.
  if (layoutOf(increment) && !increment.reason && openTasks(increment).length > 0) return increment;
  throw wrongStatus(increment, kind ? `closed with --${kind}` : "closed");
}

/** Closes an increment as it stands, with the reason on record. */
export async function planClose(
  project: Project,
  around: GitContext,
  typed: string | undefined,
  closure: Closure,
): Promise<Plan<Closed>> {
  const increment = await findIncrementToClose(project, typed, closure.kind);
  if (closure.kind !== "abandon") requireReadableWork(increment);
  const layout = layoutOf(increment);
  if (layout) {
    const plan = await closeInLayout(project, around, layout, increment, closure);
    return syncedOnDone(project, { ...plan, result: { closed: plan.result } });
  }
  const close = { move: moveTheRest, cut: cutTheRest, abandon }[closure.kind];
  return syncedOnDone(project, await close({ project, around, increment, closure }));
}

interface Closing {
  project: Project;
  around: GitContext;
  increment: LoadedIncrement;
  closure: Closure;
}

async function abandon(closing: Closing): Promise<Plan<Closed>> {
  const { project, around, increment } = closing;
  const abandoned = { edits: [recordClosure(closing, { status: "abandoned" })], result: increment.path };
  const plan = await outOfBacklogFolder(project, around, abandoned, increment);
  const findings = (plan.findings ?? []).concat(await warnOfFolded(project, increment.path));
  return { ...plan, findings, result: { closed: plan.result } };
}

async function cutTheRest(closing: Closing): Promise<Plan<Closed>> {
  const { increment } = closing;
  const skip = toEdits(
    increment,
    changeTaskStatus(increment, openTasks(increment), "skipped", { note: closing.closure.reason }),
  );
  const edits = [...skip, ...(await completeWithout(closing, "cut"))];
  const findings = unreadableWarnings(closing.project, increment).concat(
    await warnOfUnfolded(closing.project, increment.path),
  );
  return { edits, result: { closed: increment.path }, findings };
}

async function moveTheRest(closing: Closing): Promise<Plan<Closed>> {
  const { project, around, increment } = closing;
  if (openTasks(increment).length + openCriteria(increment).length === 0) {
    const finish: [string, string][] =
      increment.tasks.length > 0 ? [["Finish it", `sw done ${shellQuote(handleOf(increment))}`]] : [];
    throw refusal("nothing-to-move", `${increment.id} has no open task or criterion to move.`, {
      path: increment.path,
      fix: formatFixOptions(...finish, ...waysToClose(handleOf(increment)).slice(1)),
    });
  }
  const { edits, result: successor } = await carryOver(project, around, increment);
  return {
    edits: [
      ...edits,
      ...(await handOverDeltas(project, increment.path, successor.path, around.repo)),
      ...(await completeWithout(closing, `moved to ${successor.id}`, { movedTo: successor.id })),
    ],
    result: { closed: increment.path, movedTo: successor.path },
    findings: unreadableWarnings(closing.project, increment),
  };
}

/** Completes the increment, with a summary that says whether the open work was cut or moved. */
async function completeWithout(closing: Closing, handled: string, more: Record<string, unknown> = {}): Promise<Edit[]> {
  const { project, around, increment, closure } = closing;
  const outcome = `${increment.id} was closed on ${localDay(around.now)}, and its open work was ${handled}. Reason: ${closure.reason}`;
  return [
    recordClosure(closing, { status: "completed", completed: localInstant(around.now), ...more }),
    ...(await writeSummary(project, increment, outcome, handled)),
  ];
}

const recordClosure = ({ around, increment, closure }: Closing, values: Record<string, unknown>): Edit =>
  setMetadata(increment, { ...values, pausedReason: undefined, closure: { ...closure, at: localInstant(around.now) } });
