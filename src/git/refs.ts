import type { Repository } from "./repository.js";
import { git, splitLines } from "./run.js";

/** The commit at the tip of every local and remote-tracking branch. */
export const branchTips = async (repo: Repository): Promise<string[]> =>
  splitLines(await git(repo.root, ["for-each-ref", "--format=%(objectname)", "refs/heads", "refs/remotes"]));

export interface Worktree {
  /** Absolute. The folder may have been deleted since. */
  root: string;
  /** None before its first commit. */
  head: string | undefined;
}

/** Every working tree of the repository, this one included. */
export async function worktrees(repo: Repository): Promise<Worktree[]> {
  const blocks = (await git(repo.root, ["worktree", "list", "--porcelain"])).split("\n\n");
  return blocks.flatMap((block) => {
    const root = /^worktree (.+)$/m.exec(block)?.[1];
    if (root === undefined || /^bare$/m.test(block)) return [];
    return { root, head: /^HEAD (?!0+$)([0-9a-f]+)$/m.exec(block)?.[1] };
  });
}
