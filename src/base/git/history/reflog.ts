import type { Repository } from "../repository.js";
import { askGit, splitLines } from "../run.js";

/**
 * The commit that was checked out at a time, or the first that the reflog has. The reflog counts whole seconds, so a
 * move within the same second is taken to have come later.
 */
export async function headAt(repo: Repository, milliseconds: number): Promise<string | undefined> {
  const args = ["log", "--walk-reflogs", "--no-show-signature", "--date=unix", "--format=%H %gd", "HEAD", "--"];
  const moves = splitLines((await askGit(repo.root, args)) ?? "").map((row) => {
    const [, commit, second] = /^(\w+) .*\{(\d+)\}$/.exec(row) ?? [];
    return { commit, second: Number(second) };
  });
  const earlier = moves.find(({ second }) => second < Math.floor(milliseconds / 1000));
  return (earlier ?? moves.at(-1))?.commit;
}
