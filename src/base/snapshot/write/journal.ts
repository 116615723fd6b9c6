// The journal lists the steps of a write before the first is taken, so that another run can take the rest.

import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../../git/repository.js";
import { STAGING } from "../../lib/paths.js";
import { renameWithRetry } from "../../lib/rename.js";
import type { Edit } from "../edits.js";
import { digestOf, FileChanged } from "./concurrent.js";
import { assertNoLink, backUp, lstatIfExists, moveAtomically, removeEmptyParents } from "./disk.js";

/** An edit as the journal holds it. New content waits in the staging folder, under the step's index. */
export interface Step {
  kind: Edit["kind"];
  path: string;
  to?: string;
  /** Digests of the file before and after the step; null where there is no file. A move has none. */
  before?: string | null;
  after?: string | null;
}

export const stagingOf = (repo: Repository): string => join(repo.gitDir, STAGING);
export const journalOf = (repo: Repository): string => join(stagingOf(repo), "journal.json");
export const stagedAt = (repo: Repository, index: number): string => join(stagingOf(repo), String(index));
export const pathsOf = (steps: Step[]): string[] => steps.flatMap(({ path, to }) => (to ? [path, to] : [path]));

export const assertStagingIsNoLink = (repo: Repository): void => assertNoLink(repo.root, repo.gitDir, [STAGING]);

export function clearStaging(repo: Repository): void {
  // The journal goes first: without it, whatever else is left means nothing.
  rmSync(journalOf(repo), { force: true });
  rmSync(stagingOf(repo), { recursive: true, force: true });
  removeEmptyParents(repo.gitDir, STAGING);
}

/** Everything that needs disk space happens here, before the working tree is touched. */
export function stage(repo: Repository, edits: Edit[], steps: Step[]): void {
  mkdirSync(stagingOf(repo), { recursive: true });
  for (const [index, edit] of edits.entries()) {
    if (edit.kind === "move" || edit.kind === "remove") continue;
    writeFileSync(stagedAt(repo, index), edit.content, { mode: edit.executable ? 0o777 : 0o666 });
    const mode = lstatIfExists(join(repo.root, edit.path))?.mode;
    if (mode !== undefined) chmodSync(stagedAt(repo, index), edit.executable ? mode | 0o111 : mode);
  }
  writeFileSync(`${journalOf(repo)}.new`, JSON.stringify(steps));
  renameWithRetry(`${journalOf(repo)}.new`, journalOf(repo));
}

/** The digest of a file; null if there is none. */
export const digestAt = (file: string): string | null =>
  digestOf(lstatIfExists(file)?.isFile() ? readFileSync(file) : undefined);

/** Takes one step, and returns how to take it back. Neither overwrites what somebody else has written. */
export function applyStep(repo: Repository, { kind, path, to, before = null, after }: Step, index: number): () => void {
  const target = join(repo.root, path);
  if (to !== undefined) {
    if (lstatIfExists(join(repo.root, to))?.isFile()) throw new FileChanged(to);
    moveAtomically(target, join(repo.root, to));
    return () => moveAtomically(join(repo.root, to), target);
  }
  const staged = stagedAt(repo, index);
  const existed = lstatIfExists(target) !== undefined;
  if (existed) backUp(target, `${staged}.old`);
  if (digestAt(target) !== before) throw new FileChanged(path);
  if (kind === "remove") rmSync(target, { force: true });
  else moveAtomically(staged, target);
  return () => {
    if (digestAt(target) !== after) return;
    // Back into staging, so that a run killed while it rolls back can still be finished.
    if (kind !== "remove") backUp(target, staged);
    if (existed) moveAtomically(`${staged}.old`, target);
    else rmSync(target, { force: true });
  };
}

export function cleanUp(repo: Repository, steps: Step[]): void {
  for (const { kind, path } of steps) if (kind === "move" || kind === "remove") removeEmptyParents(repo.root, path);
  clearStaging(repo);
}

/** Undefined if a crash of the machine left the journal cut short. */
export function readJournal(repo: Repository): Step[] | undefined {
  const text = readFileSync(journalOf(repo), "utf8");
  try {
    return JSON.parse(text) as Step[];
  } catch {
    return undefined;
  }
}
