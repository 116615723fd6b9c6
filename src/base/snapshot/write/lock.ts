import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Repository } from "../../git/repository.js";
import { codeOf, refusal } from "../../lib/findings.js";
import { assertNoLink, removeEmptyParents } from "./disk.js";

const TIMEOUT_MS = 60_000;
/** A process on another machine cannot be checked, so its claim expires. */
const FOREIGN_CLAIM_MS = 5 * 60_000;

const folderOf = (repo: Repository, name = "locks"): string => join(repo.commonDir, "specwarden", name);
const hostId = (): string => hostname().replace(/\W/g, "");

/** A process's start time, on Linux. It tells the lock's owner from a later process with the same ID. */
function startTimeOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "latin1").split(") ").at(-1)?.split(" ") ?? [];
    return fields[0] === "Z" ? "dead" : (fields[19] ?? "");
  } catch {
    return "";
  }
}

function isStale(folder: string, claim: string): boolean {
  const [pid, startTime, host] = claim.split("-");
  if (host !== hostId()) {
    const since = statSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return Date.now() - since > FOREIGN_CLAIM_MS;
  }
  try {
    process.kill(Number(pid), 0);
  } catch (cause) {
    return codeOf(cause) !== "EPERM";
  }
  return startTimeOf(Number(pid)) !== startTime;
}

/** The claims of live processes, after removing those of dead ones. */
function liveClaims(folder: string): string[] {
  return readdirSync(folder).filter((claim) => {
    if (!isStale(folder, claim)) return true;
    rmSync(join(folder, claim), { force: true });
    return false;
  });
}

/** Whether a command is writing now. Stale claims are left in place. */
export function isLocked(repo: Repository): boolean {
  const folder = folderOf(repo);
  try {
    return readdirSync(folder).some((claim) => !isStale(folder, claim));
  } catch {
    return false;
  }
}

/** The files of claims whose owners are dead. */
export function staleClaims(repo: Repository): string[] {
  const folder = folderOf(repo);
  try {
    return readdirSync(folder).flatMap((claim) => (isStale(folder, claim) ? join(folder, claim) : []));
  } catch {
    return [];
  }
}

function writeClaim(folder: string, claim: string): void {
  for (let tries = 1; ; tries++) {
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, claim), "");
      return;
    } catch (cause) {
      // A command that has just finished removes the empty folder.
      if (codeOf(cause) !== "ENOENT" || tries === 100) throw cause;
    }
  }
}

/**
 * Runs `work` while no other command writes in any worktree of the repository. Each contender makes a file of its
 * own and wins if it then sees no other, so clearing away a dead owner can never remove a live one's claim.
 * Long work, which should hold up only its own kind, gives its lock another `name`.
 */
export async function withLock<T>(repo: Repository, work: () => Promise<T>, name = "locks"): Promise<T> {
  assertNoLink(repo.root, repo.commonDir, [`specwarden/${name}`]);
  const folder = folderOf(repo, name);
  const mine = [process.pid, startTimeOf(process.pid), hostId(), Math.random().toString(36).slice(2)].join("-");
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    let holder: string | undefined;
    try {
      writeClaim(folder, mine);
      holder = liveClaims(folder).find((claim) => claim !== mine);
      if (holder === undefined) return await work();
    } finally {
      rmSync(join(folder, mine), { force: true });
      removeEmptyParents(repo.commonDir, `specwarden/${name}/${mine}`);
    }
    if (Date.now() > deadline) {
      throw refusal("locked", `Another sw command (process ${holder.split("-")[0]}) has been writing for a minute.`, {
        fix: "Wait for it or end it, then run this again.",
      });
    }
    await sleep(10 + Math.random() * 60);
  }
}
