import { collect } from "../base/lib/collections.js";
import { localInstant } from "../base/lib/dates.js";
import { badInput, shellQuote } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { noteOpening } from "../documents/capabilities/bases/opening.js";
import { deltasIn } from "../documents/capabilities/deltas.js";
import {
  isInBacklog,
  requireReadableMetadata,
  setMetadata,
  wrongStatus,
} from "../documents/increments/actions/status.js";
import { incrementFolders } from "../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement, loadIncrement } from "../documents/increments/increments.js";
import { filterOwn } from "../documents/increments/ownership.js";
import { incrementState, openIncrements } from "../documents/increments/state.js";
import type { GitContext } from "./git-context.js";
import { outOfBacklogFolder } from "./move-increments.js";
import { type ForceFlags, requireValue, waiverOf } from "./open/request.js";

/** What waits to be started, lowest number first. */
export async function backlogOf(project: Project): Promise<LoadedIncrement[]> {
  const folders = (await incrementFolders(project)).filter(({ shelf }) => shelf === "" || shelf === "_backlog");
  return collect(folders, async (folder) =>
    (await incrementState(project, folder)).status === "backlog" ? loadIncrement(project, folder) : undefined,
  );
}

/** Makes an increment of the backlog active. The result is its folder. One that is active already is left alone. */
export async function planStart(
  project: Project,
  around: GitContext,
  typed: string | undefined,
  forcing: ForceFlags,
): Promise<Plan<string>> {
  const waive = waiverOf(forcing);
  const increment = typed === undefined ? await onlyInBacklog(project) : await findIncrement(project, typed);
  return { ...(await startIncrement(project, around, increment)), waive };
}

export async function startIncrement(
  project: Project,
  around: GitContext,
  increment: LoadedIncrement,
): Promise<Plan<string>> {
  requireReadableMetadata(increment);
  if (increment.open && increment.status === "active") return { edits: [], result: increment.path };
  if (!isInBacklog(increment)) throw wrongStatus(increment, "started");
  // Where the limit holds for each owner, the work has to count against whoever takes it up.
  const takesOver = project.config.limits.scope === "owner" || increment.owner === undefined;
  const owner = takesOver ? await around.user() : undefined;
  // Deltas that are still to be written will be written against the specs of today.
  const hasDeltas = (await deltasIn(project, increment.path)).length > 0;
  const basedOn = around.repo && !hasDeltas ? await noteOpening(around.repo, project) : undefined;
  const edit = setMetadata(increment, {
    status: "active",
    started: localInstant(around.now),
    ...(basedOn && { basedOn }),
    ...(owner && { owner }),
  });
  return outOfBacklogFolder(project, around, { edits: [edit], result: increment.path }, increment);
}

async function onlyInBacklog(project: Project): Promise<LoadedIncrement> {
  const backlog = await backlogOf(project);
  const [first, second] = backlog;
  if (!first) throw badInput("unknown-id", "The backlog is empty.", { fix: 'Open an increment:  sw inc "TITLE"' });
  if (!second) return first;
  const fix = ["Name one of them:", ...backlog.map(({ id }) => `  sw start ${shellQuote(id)}`)].join("\n");
  throw badInput("ambiguous-id", "The backlog holds more than one increment.", { fix });
}

export async function planPause(project: Project, typed: string | undefined, reason?: string): Promise<Plan<string>> {
  const why = reason === undefined ? undefined : { pausedReason: requireValue("--reason", reason) };
  const increment = await findIncrement(project, typed);
  if (!increment.open) throw wrongStatus(increment, "paused");
  const edit = setMetadata(increment, { status: "paused", ...why });
  return { edits: increment.status === "paused" && !why ? [] : [edit], result: increment.path };
}

export async function planResume(project: Project, typed: string | undefined): Promise<Plan<string>> {
  const increment = (typed === undefined && (await onlyPaused(project))) || (await findIncrement(project, typed));
  if (!increment.open) throw wrongStatus(increment, "resumed");
  const edit = setMetadata(increment, { status: "active", pausedReason: undefined });
  return { edits: increment.status === "active" ? [] : [edit], result: increment.path };
}

async function onlyPaused(project: Project): Promise<LoadedIncrement | undefined> {
  const open = await collect(await openIncrements(project), (folder) => loadIncrement(project, folder));
  const paused = open.filter(({ status }) => status === "paused");
  const meant = paused.length > 1 ? await filterOwn(project, paused, async ({ owner }) => owner) : paused;
  if (meant.length === 1 || paused.length === 0) return meant[0];
  const fix = ["Name one of them:", ...paused.map(({ id }) => `  sw resume ${shellQuote(id)}`)].join("\n");
  throw badInput("ambiguous-id", `${paused.length} increments are paused.`, { fix });
}
