import { dirname, join, resolve } from "node:path";
import { isLink } from "../lib/paths.js";
import type { Repository } from "./repository.js";
import { askGit, git, gitSync, tryGit } from "./run.js";

export interface Setting {
  /** `system`, `global`, `local`, `worktree` or `command`. */
  scope: string;
  value: string;
}

/** Every value that a path setting has, with `~` expanded. The last is the one in force. */
export async function pathSettings(repo: Repository, key: string): Promise<Setting[]> {
  const { stdout } = await tryGit(repo.root, ["config", "-z", "--show-scope", "--type=path", "--get-all", key]);
  return [...stdout.matchAll(/([^\0]*)\0([^\0]*)\0/g)].map(([, scope = "", value = ""]) => ({ scope, value }));
}

/** A value as the repository's own config file spells it. */
export const localSetting = (repo: Repository, key: string): Promise<string | undefined> =>
  askGit(repo.root, ["config", "--local", "--get", key]);

/** Sets a value in the repository's own config file, or removes it. */
export async function setLocalSetting(repo: Repository, key: string, value: string | undefined): Promise<void> {
  if (value === (await localSetting(repo, key))) return;
  const change = value === undefined ? ["--unset-all", key] : ["--replace-all", "--", key, value];
  await git(repo.root, ["config", "--local", ...change]);
}

/** The folder in which git looks for this worktree's hooks. */
export const hooksFolder = async (repo: Repository): Promise<string> =>
  resolve(repo.root, gitSync(repo.root, ["rev-parse", "--git-path", "hooks"]).replace(/\n$/, ""));

/** The list of what this clone alone ignores. Undefined if a symbolic link shares it with other repositories. */
export function ownExcludeFile({ commonDir }: Repository): string | undefined {
  const file = join(commonDir, "info", "exclude");
  return isLink(dirname(file)) || isLink(file) ? undefined : file;
}
