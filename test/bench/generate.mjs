import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { openedAt } from "./documents.mjs";
import { arrival, lives } from "./history.mjs";
import { ENV, git, run } from "./processes.mjs";

/** At ten commits each, history stops growing at 10,000 commits. */
const LIVES = 1000;
/** The living docs first arrive this many lives before the end, so that the last 100 commits are ordinary ones. */
const RECENT = 12;

async function fastImport(dir, commands) {
  const stdio = ["pipe", "inherit", "inherit"];
  const child = spawn("git", ["-c", "pack.compression=1", "fast-import", "--quiet"], { cwd: dir, env: ENV, stdio });
  const [[code]] = await Promise.all([once(child, "close"), pipeline(commands, child.stdin)]);
  if (code !== 0) throw new Error(`git fast-import ended with ${code} in ${dir}`);
}

function commitAll(dir, message, seconds) {
  const date = `${seconds} +0000`;
  git(dir, "add", "--all");
  run(["git", "commit", "--quiet", "--no-verify", "--message", message], dir, {
    env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date },
  });
}

/** Makes a checked-out repository of `size` increments in `dir`. `sw` is the command line that starts Specwarden. */
export async function generate(dir, size, sw) {
  rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  git(dir, "init", "--quiet", "--initial-branch", "main");
  git(dir, "config", "user.name", "Shop team");
  git(dir, "config", "user.email", "dev@example.com");
  // A repack in the background would compete with what is being timed.
  git(dir, "config", "gc.auto", "0");
  git(dir, "config", "maintenance.auto", "false");
  run([...sw, "init", "--hooks", "git"], dir);
  commitAll(dir, "Set up Specwarden", openedAt(0));

  const older = Math.max(0, size - LIVES);
  if (older > 0) await fastImport(dir, arrival(older, size));
  for (const [first, last] of [
    [older + 1, size - RECENT],
    [size - RECENT + 1, size],
  ]) {
    await fastImport(dir, lives(first, last, size));
    git(dir, "update-ref", "-d", "refs/heads/topic");
    git(dir, "reset", "--quiet", "--hard");
    run([...sw, "sync"], dir);
    commitAll(dir, "Rebuild the living docs", openedAt(last) + 3300);
  }
  git(dir, "pack-refs", "--all");
}
