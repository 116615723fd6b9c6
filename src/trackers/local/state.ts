import { localInstant } from "../../base/lib/dates.js";
import {
  error,
  type Finding,
  formatFixOptions,
  plural,
  refusal,
  shellQuote,
  warning,
} from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { deltasIn } from "../../documents/capabilities/deltas.js";
import { isInBacklog, isShelved, setMetadata, wrongStatus } from "../../documents/increments/actions/status.js";
import {
  findUnfinishedWork,
  openCriteria,
  openTasks,
  requireReadableWork,
  waysToClose,
} from "../../documents/increments/actions/unfinished.js";
import { findIncrement, type LoadedIncrement } from "../../documents/increments/increments.js";
import { planClose } from "../../work/close/close.js";
import { completeIncrement, neverClosed } from "../../work/close/done.js";
import type { GitContext } from "../../work/git-context.js";
import { startIncrement } from "../../work/start.js";
import { andThen, syncedOnDone } from "../../work/steps.js";
import type { State } from "../tracker.js";
import { type LocalItem, stateOf } from "./items.js";

export const isClosed = (state: State): boolean => state === "done" || state === "dropped";

/** Takes an increment to the state that it has in the tracker, or refuses. The result is its folder. */
export async function planState(
  project: Project,
  around: GitContext,
  increment: LoadedIncrement,
  state: State,
): Promise<Plan<string>> {
  const now = stateOf(increment);
  if (state === now && !neverClosed(increment)) return { edits: [], result: increment.path };
  if (state === "done") return finish(project, around, increment);
  if (state === "dropped") return drop(project, around, increment);
  if (isClosed(now)) return reopen(project, around, increment, state);
  if (state === "doing") return startIncrement(project, around, increment);
  throw wrongStatus(increment, "put back in the backlog");
}

function requireNothingOpen(increment: LoadedIncrement, verb: string): void {
  requireReadableWork(increment);
  const open = [...openTasks(increment), ...openCriteria(increment)];
  if (open.length === 0) return;
  const { id, path } = increment;
  const left = plural(open.length, "task or criterion", "tasks and criteria");
  throw refusal("increment-unfinished", `${id} is ${verb} in the tracker, but has ${left} open.`, {
    path,
    diff: findUnfinishedWork(increment)
      .slice(0, 5)
      .map(({ message }) => `  ${message}`),
    fix: `Reopen it there, or close it here with a reason.\n${formatFixOptions(...waysToClose(id).slice(increment.open ? 0 : 2))}`,
  });
}

async function finish(project: Project, around: GitContext, increment: LoadedIncrement): Promise<Plan<string>> {
  const waiting = isInBacklog(increment);
  if (!increment.open && !waiting && !neverClosed(increment)) throw wrongStatus(increment, "completed");
  requireNothingOpen(increment, "closed");
  // Work may be started and finished between two syncs.
  const started = waiting ? await startIncrement(project, around, increment) : { edits: [], result: increment.path };
  const done = await andThen(project, started, async (after, path) =>
    completeIncrement(after, around, await findIncrement(after, path), false),
  );
  if (!project.config.verify) return syncedOnDone(project, done);
  const id = shellQuote(increment.id);
  throw refusal("tracker-refused", `${increment.id} is closed in the tracker, but a sync does not run "verify".`, {
    path: increment.path,
    fix: formatFixOptions(["Verify and finish it", `${waiting ? `sw start ${id}, then ` : ""}sw done ${id}`]),
  });
}

/** Giving up open work needs a reason, and a tracker's state holds none. */
async function drop(project: Project, around: GitContext, increment: LoadedIncrement): Promise<Plan<string>> {
  if (!increment.open && !isInBacklog(increment)) throw wrongStatus(increment, "dropped");
  requireNothingOpen(increment, "dropped");
  const plan = await planClose(project, around, increment.path, { kind: "abandon", reason: "Dropped in the tracker." });
  return { ...plan, result: plan.result.closed };
}

/** A service with only open and closed says "todo" for both, so work that was ever started becomes active. */
async function reopen(
  project: Project,
  around: GitContext,
  increment: LoadedIncrement,
  state: State,
): Promise<Plan<string>> {
  const { status, metadata, path, reason, tasks } = increment;
  // Its deltas are folded or handed on, and finishing it again would apply them twice.
  const hasDeltas = status === "completed" && (await deltasIn(project, path)).length > 0;
  if (isShelved(increment) || hasDeltas || metadata.movedTo !== undefined) throw wrongStatus(increment, "reopened");
  const begun =
    status === "completed" || metadata.started !== undefined || tasks.some((task) => task.status === "done");
  const edit = setMetadata(increment, {
    status: begun || state === "doing" ? "active" : "backlog",
    completed: undefined,
    // Left where it is, the old reason would excuse the next close too.
    closure: undefined,
    abandonedReason: undefined,
    reopened: { at: localInstant(around.now), was: status, ...(reason && { reason }) },
  });
  return { edits: [edit], result: path };
}

/** A story's state follows from its boxes, so there is nothing to write. This says why it is not the one asked for. */
export function checkStoryState(increment: LoadedIncrement, item: LocalItem, state: State): Finding | undefined {
  if (state === item.state) return undefined;
  const path = increment.specFile?.path;
  const name = `${increment.id}/${item.key}`;
  const open = item.region.boxes.filter(({ ticked }) => !ticked);
  if (isClosed(state) && !isClosed(item.state) && (open.length > 0 || item.state === "doing")) {
    return error("increment-unfinished", `${name} is closed in the tracker, but has open boxes.`, {
      path,
      diff: open.slice(0, 5).map(({ key, text }) => `  ${key}  ${text}`),
      fix: "Tick what is finished, there or here, or reopen it there.",
    });
  }
  const details = { path, fix: "Tick or clear its boxes, or put its state back in the tracker." };
  const message = `${name} is "${state}" in the tracker, but "${item.state}" going by its boxes and its increment.`;
  return (isClosed(state) === isClosed(item.state) ? warning : error)("tracker-refused", message, details);
}
