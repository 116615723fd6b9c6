import { commitChanges } from "../base/git/changes.js";
import type { Repository } from "../base/git/repository.js";
import { type Finding, SpecwardenError } from "../base/lib/findings.js";
import { type Config, defaultConfig, loadConfig } from "../base/project/config/config.js";
import { type Project, projectOf } from "../base/project/project.js";
import { commitSnapshot } from "../base/snapshot/commit.js";
import type { Snapshot } from "../base/snapshot/snapshot.js";
import { walk } from "../base/snapshot/snapshot.js";

export interface Policy {
  config: Config;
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

async function readPolicy(files: Snapshot): Promise<Policy> {
  try {
    return { config: await loadConfig(files) };
  } catch (cause) {
    // A missing object must stop the guard; only a bad file falls back on the defaults.
    if (!(cause instanceof SpecwardenError) || !cause.findings.every(({ path }) => path)) throw cause;
    return { config: await defaultConfig(files), broken: cause.findings };
  }
}

export function treeOf(files: Snapshot, commit: string | undefined, knownPolicy?: Tree["policy"]): Tree {
  let policy: Promise<Policy> | undefined;
  let project: Project | undefined;
  return {
    files,
    commit,
    policy: knownPolicy ?? (() => (policy ??= readPolicy(files))),
    under(config) {
      if (project?.config !== config) project = projectOf(files, config);
      return project;
    },
  };
}

export const commitTree = (repo: Repository, commit: string | undefined): Tree =>
  treeOf(commitSnapshot(repo.objects, commit), commit);

/** Two trees, and the files in which they may differ. */
export interface Comparison {
  before: Tree;
  after: Tree;
  paths: string[];
  /** In a merge, the other parents. */
  others?: Tree[];
}

export async function compareCommits(repo: Repository, before: Tree, after: Tree): Promise<Comparison> {
  if (!before.commit || !after.commit) return { before, after, paths: await walk(after.files, "") };
  const [difference] = await commitChanges(repo, [[before.commit, after.commit]]);
  return { before, after, paths: difference?.paths ?? [] };
}
