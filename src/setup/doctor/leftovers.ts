import { join } from "node:path";
import { lostWorktrees } from "../../base/git/installation.js";
import type { Repository } from "../../base/git/repository.js";
import { type Finding, formatFixOptions, plural, shellQuote, warning } from "../../base/lib/findings.js";
import { pathFrom } from "../../base/lib/paths.js";
import { lstatIfExists } from "../../base/snapshot/write/disk.js";
import { finishInterrupted, interruptedWrite } from "../../base/snapshot/write/interrupted.js";
import { staleClaims, withLock } from "../../base/snapshot/write/lock.js";
import type { Check, Repair } from "./check.js";

const INDEX_LOCK_MS = 10 * 60_000;

/** Git's lock names no owner, and a commit holds it while its editor is open, so it is never removed. */
function oldIndexLock(repo: Repository, now: Date): Finding[] {
  const file = join(repo.gitDir, "index.lock");
  const since = lstatIfExists(file)?.mtimeMs;
  if (since === undefined || now.getTime() - since < INDEX_LOCK_MS) return [];
  const fix = `If no git command is running:  rm ${shellQuote(file)}`;
  const path = pathFrom(repo.root, file);
  return [warning("lock-stale", "Git's index has been locked for over ten minutes.", { path, fix })];
}

export const locks: Check = async ({ repo, now }) => {
  const stale = staleClaims(repo);
  const repair = async (dryRun: boolean): Promise<Repair> => {
    // Taking the lock clears away the claims of dead processes.
    if (!dryRun) await withLock(repo, async () => {});
    return {
      message: `Removed ${plural(stale.length, "stale lock")}.`,
      steps: stale.map((path) => ({ kind: "remove", path })),
    };
  };
  const ours = stale.map((file) =>
    warning("lock-stale", "The sw command that held this lock has ended.", {
      path: pathFrom(repo.root, file),
      fix: "Remove it:  sw doctor --fix",
    }),
  );
  return {
    fine: "No lock is left over.",
    problems: [...ours, ...oldIndexLock(repo, now)],
    repair: stale.length > 0 ? repair : undefined,
  };
};

export const interrupted: Check = async ({ repo }) => ({
  fine: "No write is half made.",
  problems: interruptedWrite(repo),
  repair: async (dryRun) => ({
    message: "Settled the write of an interrupted command.",
    findings: dryRun ? [] : await withLock(repo, async () => finishInterrupted(repo)),
  }),
});

/** A worktree that was moved looks like one that was deleted, and pruning it would lose its index. */
export const worktrees: Check = async ({ repo }) => ({
  fine: "Every worktree is where git expects it.",
  problems: (await lostWorktrees(repo)).map((root) =>
    warning("worktree-stale", `The worktree ${root} is gone.`, {
      fix: formatFixOptions(
        ["If it was deleted", "git worktree prune"],
        ["If it was moved", "git worktree repair NEW-PATH"],
      ),
    }),
  ),
});
