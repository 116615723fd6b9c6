import type { Repository } from "../../base/git/repository.js";
import { type Finding, SpecwardenError, warning } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import type { Project } from "../../base/project/project.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { incrementFolders } from "../../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement, loadIncrement } from "../../documents/increments/increments.js";
import { isUnderWay } from "../choose.js";
import { connect } from "../connect.js";
import { linksPath } from "../links.js";
import { ownProfile, profileFor, profilesOf, requireProfiles } from "../profiles.js";
import type { Environment, Profile } from "../tracker.js";
import type { Timing } from "../transport/transport.js";
import { type SyncReport, syncTracker } from "./sync.js";
import type { SyncOptions } from "./work.js";

interface Request extends Omit<SyncOptions, "profile" | "takes"> {
  /** The name of the only profile to use. */
  profile?: string;
}

export interface ProfileReport extends Omit<SyncReport, "findings"> {
  profile: string;
}

async function candidates(project: Project, ids: string[]): Promise<LoadedIncrement[]> {
  const found: LoadedIncrement[] = [];
  for (const id of ids) found.push(await findIncrement(project, id));
  for (const folder of ids.length > 0 ? [] : await incrementFolders(project)) {
    const counts = (await isUnderWay(project, folder)) || (await exists(project.files, linksPath(folder)));
    if (counts) found.push(await loadIncrement(project, folder));
  }
  return found;
}

/** Syncs each increment with the tracker of its profile. One tracker's failure does not stop the others. */
export async function syncProfiles(
  repo: Repository,
  request: Request,
  env: Environment,
  timing?: Timing,
): Promise<{ trackers: ProfileReport[]; findings: Finding[] }> {
  const project = await currentProject(repo);
  const { ids = [], profile: asked } = request;
  const usual = profileFor(project, undefined, asked);
  requireProfiles(project);
  // Unless an increment is named, --profile does not take it from its project's own tracker.
  const profileOf = (increment: LoadedIncrement): Profile | undefined =>
    (ids.length === 0 ? ownProfile(project, increment) : undefined) ?? profileFor(project, increment, asked);

  const findings: Finding[] = [];
  const profiles = new Map<string, Profile>();
  for (const increment of await candidates(project, ids)) {
    const profile = profileOf(increment);
    if (profile && (asked === undefined || profile.name === usual?.name)) profiles.set(profile.name, profile);
    if (profile) continue;
    const fix = "Set sync.activeProfile, give its project a profile, or pass --profile.";
    findings.push(
      warning("tracker-profile", `No profile is chosen for ${increment.id}.`, { path: increment.path, fix }),
    );
  }
  if (profiles.size === 0 && findings.length > 0) {
    throw new SpecwardenError(
      findings.map((finding) => ({ ...finding, severity: "error" })),
      2,
    );
  }
  // With nothing to sync, the sign-in is still worth checking.
  if (profiles.size === 0) for (const each of usual ? [usual] : profilesOf(project)) profiles.set(each.name, each);

  const trackers: ProfileReport[] = [];
  for (const profile of profiles.values()) {
    try {
      const takes: SyncOptions["takes"] = (increment) => profileOf(increment)?.name === profile.name;
      const tracker = await connect(profile, env, timing);
      const { findings: found, ...report } = await syncTracker(repo, tracker, { ...request, profile, takes });
      trackers.push({ profile: profile.name, ...report });
      for (const finding of found) findings.push(finding);
    } catch (cause) {
      if (!(cause instanceof SpecwardenError) || profiles.size === 1) throw cause;
      findings.push(...cause.findings);
    }
  }
  return { trackers, findings };
}
