import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Repository } from "../base/git/repository.js";
import { loadConfig } from "../base/project/config/config.js";
import { findConfigFile } from "../base/project/config/file.js";
import { hasProject, projectOf } from "../base/project/project.js";
import { checkoutSnapshot } from "../base/snapshot/checkout.js";
import { nestedRepositories } from "../base/snapshot/nested.js";
import { normalizePath, type Snapshot } from "../base/snapshot/snapshot.js";
import { worktreeSnapshot } from "../base/snapshot/worktree.js";
import { childrenOf } from "./children.js";

/** A configuration counts even without `.specweave/`. */
export const isProject = async (files: Snapshot): Promise<boolean> =>
  (await hasProject(files)) || (await findConfigFile(files)) !== undefined;

async function hasChildAt(root: string, path: string): Promise<boolean> {
  const files = worktreeSnapshot(root);
  if (!(await isProject(files))) return false;
  if (nestedRepositories(root).includes(path)) return true;
  return childrenOf(root, projectOf(files, await loadConfig(files))).some((child) => child.path === path);
}

/** The root of the project that has this repository as a child, unless it is a project itself. */
export async function parentRoot(repo: Repository): Promise<string | undefined> {
  // Git sets these for its hooks, which judge the repository that they run in.
  if (repo.bare || process.env.GIT_DIR || process.env.GIT_INDEX_FILE || process.env.GIT_WORK_TREE) return undefined;
  for (let below = repo.root; dirname(below) !== below; below = dirname(below)) {
    const root = dirname(below);
    if (!existsSync(join(root, ".git"))) continue;
    // An enclosing repository's broken configuration must not stop this one.
    if (!(await hasChildAt(root, normalizePath(relative(root, repo.root))).catch(() => false))) continue;
    return (await isProject(await checkoutSnapshot(repo))) ? undefined : root;
  }
  return undefined;
}
