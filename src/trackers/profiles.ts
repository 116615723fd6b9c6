import { isRecord } from "../base/lib/collections.js";
import { badInput } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import { oneLine } from "../base/text/text.js";
import { findProjectByName, projectsOf, suggestChoices } from "../documents/increments/projects/projects.js";
import type { Profile, Provider } from "./tracker.js";

const PROVIDERS = new Map<string, Provider>([
  ["github", "github"],
  ["jira", "jira"],
  ["ado", "ado"],
  ["azuredevops", "ado"],
]);

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

const nameIn = (value: unknown): string | undefined => (typeof value === "string" && value.trim()) || undefined;

const entriesOf = (project: Project): Record<string, unknown> => recordOf(recordOf(project.config.sync).profiles);

/** Entries for services that we do not know belong to other tools, and are passed over. */
export function profilesOf(project: Project): Profile[] {
  return Object.entries(entriesOf(project)).flatMap(([name, value]) => {
    const entry = recordOf(value);
    const written = nameIn(entry.provider) ?? nameIn(entry.platform) ?? "";
    const provider = PROVIDERS.get(written.toLowerCase().replace(/[ _-]/g, ""));
    return provider ? { name, provider, config: recordOf(entry.config) } : [];
  });
}

const findProfile = (profiles: Profile[], name: string): Profile | undefined =>
  profiles.find((each) => each.name === name) ??
  profiles.find((each) => each.name.toLowerCase() === name.toLowerCase());

/** Throws if there is none: falling back on another would put items in the wrong place. `by` is what named it. */
function requireProfile(project: Project, name: string, by = "--profile"): Profile {
  const profiles = profilesOf(project);
  const profile = findProfile(profiles, name);
  if (profile) return profile;
  const { path } = project.config;
  if (Object.hasOwn(entriesOf(project), name)) {
    const fix = `Set sync.profiles.${oneLine(name)}.provider to github, jira or ado.`;
    throw badInput("tracker-profile", `The profile "${oneLine(name)}" names no known provider.`, { path, fix });
  }
  const names = profiles.map((each) => oneLine(each.name));
  const fix = names.length > 0 ? suggestChoices(name, names, "profiles") : "Add it under sync.profiles.";
  throw badInput("tracker-profile", `${by} names "${oneLine(name)}", which is not a profile.`, { path, fix });
}

export function requireProfiles(project: Project): void {
  if (profilesOf(project).length > 0) return;
  const example = '"sync": {"profiles": {"main": {"provider": "github", "config": {"owner": "acme", "repo": "shop"}}}}';
  const fix = `Add a profile for github, jira or ado to the configuration:\n  ${example}`;
  throw badInput("tracker-profile", "No tracker is set up.", { path: project.config.path, fix });
}

type Placed = { project?: string; metadata?: Record<string, unknown> };

/** The profile that an increment was imported with, under SpecWeave's key for it. */
export function pinnedProfile(project: Project, metadata: Placed["metadata"]): Profile | undefined {
  const target = nameIn(recordOf(metadata?.syncTarget).profileId);
  return target === undefined ? undefined : findProfile(profilesOf(project), target);
}

/** Whether a profile is for the GitHub repository that a child is cloned from. */
function isForRepository({ provider, config }: Profile, url: string): boolean {
  const [, owner, repo] = /[:/]([^:/]+)\/([^/]+?)(?:\.git)?\/?$/.exec(url) ?? [];
  return provider === "github" && `${config.owner}/${config.repo}`.toLowerCase() === `${owner}/${repo}`.toLowerCase();
}

/** The profile that an increment was imported with, else that of its project. */
export function ownProfile(project: Project, { project: name, metadata }: Placed = {}): Profile | undefined {
  const pinned = pinnedProfile(project, metadata);
  if (pinned || name === undefined) return pinned;
  const known = findProjectByName(projectsOf(project), name);
  if (known?.profile) return requireProfile(project, known.profile, `The project ${known.id}`);
  const profiles = profilesOf(project);
  const url = known?.url;
  return findProfile(profiles, known?.id ?? name) ?? profiles.find((each) => url && isForRepository(each, url));
}

/** The profile that was asked for, else the increment's own, the active one, or the only one. */
export function profileFor(project: Project, increment?: Placed, asked?: string): Profile | undefined {
  if (asked !== undefined) return requireProfile(project, asked);
  const own = ownProfile(project, increment);
  if (own) return own;
  for (const key of ["activeProfile", "defaultProfile"]) {
    const name = nameIn(recordOf(project.config.sync)[key]);
    if (name) return requireProfile(project, name, `sync.${key}`);
  }
  const profiles = profilesOf(project);
  return profiles.length === 1 ? profiles[0] : undefined;
}
