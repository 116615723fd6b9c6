import type { Repository } from "../../base/git/repository.js";
import { type Finding, SpecwardenError, warning } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import type { Project } from "../../base/project/project.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { requireOwnLayout } from "../../documents/increments/actions/status.js";
import { incrementFolders } from "../../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement, loadIncrement } from "../../documents/increments/increments.js";
import { chooseIncrements, isUnderWay } from "../choose.js";
import { linksPath } from "../links.js";
import { partsOf } from "../parts.js";
import { profileFor, profilesOf, requireProfiles } from "../profiles.js";
import { Router } from "../router.js";
import type { Environment, Profile } from "../tracker.js";
import type { Timing } from "../transport/transport.js";
import { type SyncReport, syncTracker } from "./sync.js";
import type { SyncOptions } from "./work.js";

interface Request extends Omit<SyncOptions, "profile" | "takes" | "router"> {
  /** The name of the only profile to use. */
  profile?: string;
}

export interface ProfileReport extends Omit<SyncReport, "findings"> {
  profile: string;
}

async function candidates(project: Project, ids: string[]): Promise<LoadedIncrement[]> {
  const found: LoadedIncrement[] = [];
  for (const id of ids) found.push(await findIncrement(project, id));
  for (const increment of found) requireOwnLayout(increment, "synced", "Only increments under .specweave/ are synced.");
  for (const folder of ids.length > 0 ? [] : await incrementFolders(project)) {
    const counts = (await isUnderWay(project, folder)) || (await exists(project.files, linksPath(folder)));
    if (counts) found.push(await loadIncrement(project, folder));
  }
  return found;
}

/** The parts that would need a new item and have nowhere to go. */
async function findUnroutable(
  project: Project,
  router: Router,
  options: SyncOptions,
  profile: Profile,
): Promise<Finding[]> {
  const routing = { home: router.remoteOf(profile), router };
  const findings: Finding[] = [];
  for (const increment of (await chooseIncrements(project, routing, options)).increments) {
    // Any other fault, such as a missing token, is reported by the increment's own sync.
    const parts = await partsOf(project, increment, routing).catch((cause: unknown) => {
      if (cause instanceof SpecwardenError) return [];
      throw cause;
    });
    for (const { key, unroutable } of parts) {
      if (!unroutable) continue;
      const line = increment.stories.find(({ id }) => id === key.replace(/@.*/s, ""))?.line;
      const message = `${increment.id} ${key}`.trim().concat(`: ${unroutable.message}`);
      findings.push({ ...unroutable, message, path: increment.specFile?.path, line });
    }
  }
  return findings;
}

/** The profiles that have something to sync. It adds a warning to `findings` for each increment that has none. */
async function profilesInUse(
  project: Project,
  router: Router,
  request: Request,
  findings: Finding[],
): Promise<Profile[]> {
  const { ids = [], profile: asked } = request;
  const usual = profileFor(project, undefined, asked);
  const profiles = new Map<string, Profile>();
  for (const increment of await candidates(project, ids)) {
    const profile = await router.profileOf(increment, ids.length > 0);
    if (profile && (asked === undefined || profile.name === usual?.name)) profiles.set(profile.name, profile);
    if (profile) continue;
    const fix = "Set sync.activeProfile, give its project a profile, or pass --profile.";
    findings.push(
      warning("tracker-profile", `No profile is chosen for ${increment.id}.`, { path: increment.path, fix }),
    );
  }
  if (profiles.size > 0) return [...profiles.values()];
  const errors = findings.map((finding): Finding => ({ ...finding, severity: "error" }));
  if (errors.length > 0) throw new SpecwardenError(errors, 2);
  // With nothing to sync, the sign-in is still worth checking.
  return usual ? [usual] : profilesOf(project);
}

/** Syncs each increment with the tracker of its profile. One tracker's failure does not stop the others. */
export async function syncProfiles(
  repo: Repository,
  request: Request,
  env: Environment,
  timing?: Timing,
): Promise<{ trackers: ProfileReport[]; findings: Finding[] }> {
  const project = await currentProject(repo);
  profileFor(project, undefined, request.profile);
  requireProfiles(project);
  const router = await Router.open(project, request.profile, env, timing);
  const findings: Finding[] = [];
  const profiles = await profilesInUse(project, router, request, findings);
  const isNamed = (request.ids ?? []).length > 0;
  const optionsFor = (profile: Profile): SyncOptions => ({
    ...request,
    profile,
    router,
    takes: async (increment) => (await router.profileOf(increment, isNamed))?.name === profile.name,
  });

  const unroutable: Finding[] = [];
  for (const profile of request.mode === "pull" ? [] : profiles.filter((each) => router.canOpen(each))) {
    unroutable.push(...(await findUnroutable(project, router, optionsFor(profile), profile)));
  }
  if (unroutable.length > 0 && request.mode !== "status") throw new SpecwardenError(unroutable, 2);
  findings.push(...unroutable);

  const trackers: ProfileReport[] = [];
  for (const profile of profiles) {
    try {
      const { tracker } = router.remoteOf(profile);
      const { findings: found, ...report } = await syncTracker(repo, tracker, optionsFor(profile));
      trackers.push({ profile: profile.name, ...report });
      for (const finding of found) findings.push(finding);
    } catch (cause) {
      if (!(cause instanceof SpecwardenError) || profiles.length === 1) throw cause;
      findings.push(...cause.findings);
    }
  }
  return { trackers, findings };
}
