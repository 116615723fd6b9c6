import { commitChanges } from "../base/git/changes.js";
import type { CommitChange } from "../base/git/history/changes.js";
import type { Repository } from "../base/git/repository.js";
import { cached, lazy } from "../base/lib/collections.js";
import { type Finding, SpecwardenError } from "../base/lib/findings.js";
import { type Config, defaultConfig, loadConfig } from "../base/project/config/config.js";
import { HOME, isConfigPath } from "../base/project/paths.js";
import { hasProject, type Project, projectOf } from "../base/project/project.js";
import { commitSnapshot } from "../base/snapshot/commit.js";
import { isWithin, type Snapshot, walk } from "../base/snapshot/snapshot.js";

export interface Policy {
  config: Config;
  /** Whether the tree holds a project at all. */
  hasProject: boolean;
  /** Why the tree's configuration could not be read, in which case `config` holds the defaults. */
  broken?: Finding[];
}

/** One side of a comparison. */
export interface Tree {
  files: Snapshot;
  /** The commit that it is, or whose history it continues. */
  commit: string | undefined;
  policy(): Promise<Policy>;
  /** What one commit leaves is what the next one finds, so what was read under a configuration serves both. */
  under(config: Config): Project;
}

/** Two trees, and the files in which they may differ. */
export interface Comparison {
  before: Tree;
  after: Tree;
  paths: string[];
  /** Whether `after` is yet to be committed. */
  pending?: boolean;
  /** The commits that lead from one to the other, parents first. */
  between?(): Promise<CommitChange[]>;
}

async function readPolicy(files: Snapshot): Promise<Policy> {
  try {
    const config = await loadConfig(files);
    return { config, hasProject: config.path !== undefined || (await hasProject(files)) };
  } catch (cause) {
    // A missing object must stop the guard; only a bad file falls back on the defaults.
    if (!(cause instanceof SpecwardenError) || !cause.findings.every(({ path }) => path)) throw cause;
    return { config: await defaultConfig(files), hasProject: true, broken: cause.findings };
  }
}

export function treeOf(files: Snapshot, commit: string | undefined, knownPolicy?: Tree["policy"]): Tree {
  const projects = new Map<Config, Project>();
  return {
    files,
    commit,
    policy: knownPolicy ?? lazy(() => readPolicy(files)),
    under: (config) => cached(projects, config, () => projectOf(files, config)),
  };
}

export const commitTree = (repo: Repository, commit: string | undefined, knownPolicy?: Tree["policy"]): Tree =>
  treeOf(commitSnapshot(repo.objects, commit), commit, knownPolicy);

export async function compareCommits(repo: Repository, before: Tree, after: Tree): Promise<Comparison> {
  if (!before.commit || !after.commit) {
    return { before, after, paths: await walk((before.commit ? before : after).files, "") };
  }
  const [paths = []] = await commitChanges(repo, [[before.commit, after.commit]]);
  return { before, after, paths };
}

/** Whether a change of these paths can give the next tree other settings, or its first project. */
export async function mayChangePolicy(before: Tree, paths: string[]): Promise<boolean> {
  if (paths.some(isConfigPath)) return true;
  return paths.some((path) => isWithin(HOME, path)) && !(await before.policy()).hasProject;
}
