import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renameWithRetry } from "../../lib/rename.js";
import type { Client } from "./client.js";
import type { GitStatus } from "./status.js";

/** Returns a function that restores the index as it is now, with its partly staged files and its flags. */
function rememberIndex(gitDir: string): () => void {
  const index = join(gitDir, "index");
  const times = statSync(index, { throwIfNoEntry: false });
  if (!times) return () => rmSync(index, { force: true });
  const bytes = readFileSync(index);
  return () => {
    if (readFileSync(index).equals(bytes)) return;
    const lock = `${index}.lock`;
    writeFileSync(lock, bytes, { flag: "wx", mode: times.mode });
    // Git looks twice at files that are as new as the index, so a later time could hide an edit.
    utimesSync(lock, times.atime, times.mtime);
    renameWithRetry(lock, index);
  };
}

/** Commits all but nested repositories, with hooks running. False if the changes cancel out. */
export async function commitAll(git: Client, { gitDir, nested }: GitStatus, message: string): Promise<boolean> {
  const restoreIndex = rememberIndex(gitDir);
  try {
    await git("add", "--all", "--", ".", ...nested.map((path) => `:(exclude,literal)${path.slice(0, -1)}`));
    if ((await git("diff", "--cached", "--name-only", "--ignore-submodules=dirty")) === "") return false;
    await git("commit", "--quiet", `--message=${message}`);
    return true;
  } catch (cause) {
    restoreIndex();
    throw cause;
  }
}

/** The refspec is spelled out, so that no setting can make it force, or push another branch. */
export async function pushBranch(git: Client, remote: string, branch: string, setUpstream: boolean): Promise<void> {
  const ref = `refs/heads/${branch}`;
  const flags = ["--recurse-submodules=check", ...(setUpstream ? ["--set-upstream"] : [])];
  await git("push", ...flags, "--", remote, `${ref}:${ref}`);
}
