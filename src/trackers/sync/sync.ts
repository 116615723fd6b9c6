import type { Repository } from "../../base/git/repository.js";
import { cached, unique } from "../../base/lib/collections.js";
import { error, type Finding, isError, plural, SpecwardenError } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { withLock } from "../../base/snapshot/write/lock.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { chooseIncrements } from "../choose.js";
import { storedPlaces } from "../links.js";
import { type Part, partsOf, routeOf } from "../parts.js";
import type { Tracker } from "../tracker.js";
import { createItem, findItem } from "./match.js";
import { pull } from "./pull.js";
import { attach, partsWithTitleInConflict, push } from "./push.js";
import { reportElsewhere, reportOrphans, reportRerouted } from "./strays.js";
import { type Change, type IncrementSync, labelOf, recordChange, reload, type SyncOptions, saveLinks } from "./work.js";

export interface SyncReport {
  place: string;
  /** Who the token belongs to. */
  user: string;
  increments: string[];
  changes: Change[];
  findings: Finding[];
}

interface Run extends Pick<IncrementSync, "repo" | "routing" | "options" | "changes" | "findings"> {
  signIns: Map<Tracker, Promise<string>>;
  /** What is missing there, by the place and the routes that were asked about. */
  verified: Map<string, Promise<Finding[]>>;
  /** A service that has stopped answering, so that each further request would only time out. */
  down?: Tracker;
}

const signIn = ({ signIns }: Run, tracker: Tracker): Promise<string> =>
  cached(signIns, tracker, () => tracker.signIn());

/** Runs a step, and turns its failure into findings so that the other steps go on. */
async function attempt(run: Run, tracker: Tracker, label: string, step: () => Promise<unknown>): Promise<void> {
  try {
    await step();
  } catch (cause) {
    if (!(cause instanceof SpecwardenError)) throw cause;
    for (const finding of cause.findings) run.findings.push({ ...finding, message: `${label}: ${finding.message}` });
    run.down ??= await tracker.signIn().then(
      () => undefined,
      () => tracker,
    );
  }
}

/** Whether a service has all that new items for these parts need. */
async function isReady({ verified, findings }: Run, tracker: Tracker, parts: Part[]): Promise<boolean> {
  const own = parts.filter(({ remote }) => remote.tracker === tracker);
  const routes = own.map(routeOf);
  const key = JSON.stringify([tracker.place, unique(routes.map((route) => JSON.stringify(route))).sort()]);
  const missing = await cached(verified, key, () => tracker.verify(routes));
  findings.push(...missing.filter((each) => !findings.some(({ message }) => message === each.message)));
  return !missing.some(isError);
}

const trackersOf = (parts: Part[]): Tracker[] => unique(parts.map(({ remote }) => remote.tracker));

/** The missing items of an increment are created all together, or not at all. */
async function canCreate(run: Run, missing: Part[]): Promise<boolean> {
  if (run.options.mode === "pull" || run.down || missing.some(({ unroutable }) => unroutable)) return false;
  const ready = [];
  for (const tracker of trackersOf(missing)) ready.push(await isReady(run, tracker, missing));
  return ready.every(Boolean);
}

async function planCreate(work: IncrementSync, part: Part): Promise<void> {
  const area = await part.remote.tracker.destinationOf?.(part);
  const change = recordChange(work, part, "create", false);
  change.destination = area ?? change.destination;
}

async function syncIncrement(run: Run, chosen: LoadedIncrement): Promise<void> {
  const { repo, routing, options } = run;
  const project = await currentProject(repo);
  const increment = await reload(project, chosen);
  const links = await storedPlaces(project, increment);
  const parts = await partsOf(project, increment, routing);
  for (const tracker of trackersOf(parts)) await signIn(run, tracker);
  const work: IncrementSync = { ...run, project, increment, parts, links, items: new Map(), refused: new Set() };
  const forEachPart = async (step: (part: Part) => Promise<unknown>): Promise<void> => {
    for (const part of work.parts) {
      if (!run.down) await attempt(run, part.remote.tracker, labelOf(work, part.key), () => step(part));
    }
  };
  const missing = new Map<string, Part>();
  try {
    reportElsewhere(work);
    reportOrphans(work);
    await forEachPart(async (part) => {
      if (await findItem(work, part)) missing.set(part.key, part);
      else await reportRerouted(work, part);
    });
    // Pulling comes first, because a tick that comes in can finish a story, which then goes out in the same run.
    if (options.mode !== "push") await attempt(run, routing.home.tracker, increment.id, () => pull(work));
    const creates = await canCreate(run, [...missing.values()]);
    const heldTitles = partsWithTitleInConflict(work);
    await forEachPart(async (part) => {
      if (creates && missing.has(part.key)) await (options.dryRun ? planCreate : createItem)(work, part);
      await push(work, part, heldTitles.has(part.key));
    });
    if (options.mode !== "pull") await forEachPart((part) => attach(work, part));
  } finally {
    await saveLinks(work);
  }
}

async function syncAll(repo: Repository, tracker: Tracker, options: SyncOptions): Promise<SyncReport> {
  const routing = { home: { tracker, profile: options.profile }, router: options.router };
  const run: Run = { repo, routing, options, changes: [], findings: [], signIns: new Map(), verified: new Map() };
  const user = await signIn(run, tracker);
  const { increments, findings } = await chooseIncrements(await currentProject(repo), routing, options);
  run.findings = findings;
  if (options.mode === "status") await isReady(run, tracker, []);
  for (const [done, increment] of increments.entries()) {
    options.progress?.(done, increments.length);
    await attempt(run, tracker, increment.id, () => syncIncrement(run, increment));
    if (!run.down) continue;
    const message = `${run.down.place} stopped answering, with ${plural(increments.length - done, "increment")} to go.`;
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
