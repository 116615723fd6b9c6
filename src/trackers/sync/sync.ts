import type { Repository } from "../../base/git/repository.js";
import { cached, unique } from "../../base/lib/collections.js";
import { error, type Finding, isError, plural, SpecwardenError } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { withLock } from "../../base/snapshot/write/lock.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { chooseIncrements } from "../choose.js";
import { noLinks, storedLinks } from "../links.js";
import { type Part, partsOf } from "../parts.js";
import type { Tracker } from "../tracker.js";
import { createItem, findItem, reportElsewhere, reportOrphans } from "./match.js";
import { pull } from "./pull.js";
import { attach, push } from "./push.js";
import { type Change, type IncrementSync, labelOf, recordChange, reload, type SyncOptions, saveLinks } from "./work.js";

export interface SyncReport {
  place: string;
  /** Who the token belongs to. */
  user: string;
  increments: string[];
  changes: Change[];
  findings: Finding[];
}

interface Run extends Pick<IncrementSync, "repo" | "tracker" | "options" | "changes" | "findings"> {
  /** What is missing there, by the projects that were asked about. */
  verified: Map<string, Promise<Finding[]>>;
  /** The service has stopped answering, so each further request would only time out. */
  down: boolean;
}

/** Runs a step, and turns its failure into findings so that the other steps go on. */
async function attempt(run: Run, label: string, step: () => Promise<unknown>): Promise<void> {
  try {
    await step();
  } catch (cause) {
    if (!(cause instanceof SpecwardenError)) throw cause;
    for (const finding of cause.findings) run.findings.push({ ...finding, message: `${label}: ${finding.message}` });
    run.down ||= await run.tracker.signIn().then(
      () => false,
      () => true,
    );
  }
}

/** Whether the service has all that these parts need. */
async function isReady({ tracker, verified, findings }: Run, parts: Part[]): Promise<boolean> {
  const projects = unique(parts.map(({ project }) => project)).sort();
  const missing = await cached(verified, JSON.stringify(projects), () => tracker.verify(projects));
  findings.push(...missing.filter((each) => !findings.some(({ message }) => message === each.message)));
  return !missing.some(isError);
}

async function syncIncrement(run: Run, chosen: LoadedIncrement): Promise<void> {
  const { repo, tracker, options } = run;
  const project = await currentProject(repo);
  const increment = await reload(project, chosen);
  const links = (await storedLinks(project, increment, tracker.place)) ?? noLinks(increment);
  const parts = partsOf(project, increment, tracker);
  const work: IncrementSync = { ...run, project, increment, parts, links, items: new Map(), refused: new Set() };
  const forEachPart = async (step: (part: Part) => Promise<unknown>): Promise<void> => {
    for (const part of work.parts) if (!run.down) await attempt(run, labelOf(work, part.key), () => step(part));
  };
  const missing = new Set<string>();
  try {
    reportElsewhere(work);
    reportOrphans(work);
    await forEachPart(async (part) => (await findItem(work, part)) && missing.add(part.key));
    // Pulling comes first, because a tick that comes in can finish a story, which then goes out in the same run.
    if (options.mode !== "push") await attempt(run, increment.id, () => pull(work));
    const creates = options.mode !== "pull" && missing.size > 0 && !run.down && (await isReady(run, work.parts));
    await forEachPart(async (part) => {
      if (creates && missing.has(part.key)) {
        if (options.dryRun) recordChange(work, part.key, "create", false);
        else await createItem(work, part);
      }
      await push(work, part);
    });
    if (options.mode !== "pull") await forEachPart((part) => attach(work, part));
  } finally {
    await saveLinks(work);
  }
}

async function syncAll(repo: Repository, tracker: Tracker, options: SyncOptions): Promise<SyncReport> {
  const user = await tracker.signIn();
  const project = await currentProject(repo);
  const { increments, findings } = await chooseIncrements(project, tracker, options);
  const run: Run = { repo, tracker, options, changes: [], findings, verified: new Map(), down: false };
  if (options.mode === "status") {
    const parts = increments.flatMap((increment) => partsOf(project, increment, tracker));
    await isReady(run, parts);
  }
  for (const [done, increment] of increments.entries()) {
    options.progress?.(done, increments.length);
    await attempt(run, increment.id, () => syncIncrement(run, increment));
    if (!run.down) continue;
    const message = `${tracker.place} stopped answering, with ${plural(increments.length - done, "increment")} to go.`;
    findings.push(error("tracker-stopped", message, { fix: "What was done is kept. Run the command again later." }));
    break;
  }
  return { place: tracker.place, user, increments: increments.map(({ id }) => id), changes: run.changes, findings };
}

/**
 * Brings increments and their items in step. It throws if the sign-in fails or an ID is unknown; every later failure
 * is a finding. Runs in one clone take turns, without holding up other commands while the service answers.
 */
export function syncTracker(repo: Repository, tracker: Tracker, options: SyncOptions = {}): Promise<SyncReport> {
  if (options.dryRun || options.mode === "status") return syncAll(repo, tracker, { ...options, dryRun: true });
  return withLock(repo, () => syncAll(repo, tracker, options), "tracker-locks");
}
