import { existsSync } from "node:fs";
import type { Repository } from "./repository.js";
import { git } from "./run.js";

/** As git gives it, with whatever its vendor adds: `2.39.3 (Apple Git-146)`. */
export const gitVersion = async (repo: Repository): Promise<string> =>
  (await git(repo.root, ["version"])).replace("git version", "").trim();

/** The worktrees whose folders are gone. A locked one is expected to be away at times. */
export async function lostWorktrees(repo: Repository): Promise<string[]> {
  const linked = (await git(repo.root, ["worktree", "list", "--porcelain"])).split("\n\n").slice(1);
  return linked.flatMap((block) => {
    const root = /^worktree (.+)$/m.exec(block)?.[1];
    return root === undefined || /^locked\b/m.test(block) || existsSync(root) ? [] : root;
  });
}
