import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Finding, warning } from "../findings.js";
import type { Repository } from "../git/repository.js";
import { assertInside, keep, look, place, prune } from "./disk.js";
import type { Edit } from "./edits.js";
import { isLocked } from "./lock.js";
import { isWithin } from "./snapshot.js";

/** An edit as the journal holds it. New content waits in the staging folder, under the step's index. */
interface Step {
  kind: Edit["kind"];
  path: string;
  to?: string;
}

const stagingOf = (repo: Repository): string => join(repo.gitDir, "specwarden", "staging");
const journalOf = (repo: Repository): string => join(stagingOf(repo), "journal.json");
const stagedAt = (repo: Repository, index: number): string => join(stagingOf(repo), String(index));
const pathsOf = (steps: Step[]): string[] => steps.flatMap(({ path, to }) => (to ? [path, to] : [path]));

function clear(repo: Repository): void {
  // The journal goes first: without it, whatever else is left means nothing.
  rmSync(journalOf(repo), { force: true });
  rmSync(stagingOf(repo), { recursive: true, force: true });
  prune(repo.gitDir, "specwarden/staging");
}

/** Everything that needs disk space happens here, before the working tree is touched. */
function stage(repo: Repository, edits: Edit[], steps: Step[]): void {
  mkdirSync(stagingOf(repo), { recursive: true });
  for (const [index, edit] of edits.entries()) {
    if (edit.kind === "move" || edit.kind === "remove") continue;
    writeFileSync(stagedAt(repo, index), edit.content, { mode: edit.executable ? 0o777 : 0o666 });
    const mode = look(join(repo.root, edit.path))?.mode;
    if (mode !== undefined) chmodSync(stagedAt(repo, index), edit.executable ? mode | 0o111 : mode);
  }
  writeFileSync(`${journalOf(repo)}.new`, JSON.stringify(steps));
  renameSync(`${journalOf(repo)}.new`, journalOf(repo));
}

/** Takes one step, and returns how to take it back. */
function take(repo: Repository, { kind, path, to }: Step, index: number): () => void {
  const target = join(repo.root, path);
  if (to !== undefined) {
    place(target, join(repo.root, to));
    return () => place(join(repo.root, to), target);
  }
  const staged = stagedAt(repo, index);
  const existed = look(target) !== undefined;
  if (existed) keep(target, `${staged}.old`);
  if (kind === "remove") rmSync(target, { force: true });
  else place(staged, target);
  return () => {
    // Back into staging, so that a run killed while it rolls back can still be finished.
    if (kind !== "remove") keep(target, staged);
    if (existed) place(`${staged}.old`, target);
    else rmSync(target, { force: true });
  };
}

/** Applies all the edits or none. If the process is killed on the way, `finishInterrupted` completes them. */
export function applyEdits(repo: Repository, edits: Edit[]): void {
  if (edits.length === 0) return;
  const steps = edits.map((edit): Step => ({ kind: edit.kind, path: edit.path, ...("to" in edit && { to: edit.to }) }));
  assertInside(repo.root, pathsOf(steps));
  const undos: (() => void)[] = [];
  try {
    stage(repo, edits, steps);
    for (const [index, step] of steps.entries()) undos.push(take(repo, step, index));
  } catch (cause) {
    for (const undo of undos.reverse()) undo();
    for (const path of pathsOf(steps)) prune(repo.root, path);
    clear(repo);
    throw cause;
  }
  tidy(repo, steps);
}

function tidy(repo: Repository, steps: Step[]): void {
  for (const { kind, path } of steps) if (kind === "move" || kind === "remove") prune(repo.root, path);
  clear(repo);
}

/** A warning for commands that only read, while the edits of a killed command are half applied. */
export function interruptedWrite(repo: Repository): Finding[] {
  if (!look(journalOf(repo)) || isLocked(repo) || !look(journalOf(repo))) return [];
  const fix = "Run that command again. Any command that writes first completes it.";
  return [warning("interrupted", "An earlier sw command was interrupted, so its changes may be half made.", { fix })];
}

/** Undefined if a crash of the machine left the journal cut short. */
function readJournal(repo: Repository): Step[] | undefined {
  const text = readFileSync(journalOf(repo), "utf8");
  try {
    return JSON.parse(text) as Step[];
  } catch {
    return undefined;
  }
}

/** Completes the edits of a command that was killed. What the user has changed since is left alone. */
export function finishInterrupted(repo: Repository): Finding[] {
  const began = look(journalOf(repo))?.mtimeMs;
  if (began === undefined) {
    if (look(stagingOf(repo))) clear(repo);
    return [];
  }
  const steps = readJournal(repo);
  if (!steps) {
    clear(repo);
    const fix = "See what it left:  git status";
    return [warning("interrupted", "An earlier sw command was interrupted, and cannot be completed.", { fix })];
  }
  assertInside(repo.root, pathsOf(steps));
  const at = (path: string): ReturnType<typeof look> => look(join(repo.root, path));
  // Steps are taken in order. Repeating one from before the last placed file could remove or move that file.
  const placed = steps.findLastIndex(
    ({ kind }, index) => (kind === "create" || kind === "write") && !look(stagedAt(repo, index)),
  );
  const pending = ({ kind, path, to }: Step, index: number): boolean => {
    if (index <= placed) return false;
    if (to !== undefined) return at(path) !== undefined && at(to) === undefined;
    return (kind === "remove" ? at(path) : look(stagedAt(repo, index))) !== undefined;
  };
  const moves = steps.filter(({ kind }) => kind === "move");
  const sweptAway = (step: Step, index: number): boolean =>
    step.kind === "create" &&
    !pending(step, index) &&
    !at(step.path) &&
    !moves.some(({ path }) => isWithin(path, step.path));
  const findings: Finding[] = [];
  if (!steps.some(sweptAway)) {
    findings.push(warning("interrupted", "An earlier sw command was interrupted. Its changes are now complete."));
    for (const [index, step] of steps.entries()) {
      if (!pending(step, index)) continue;
      if (step.kind === "move" || (at(step.path)?.mtimeMs ?? 0) <= began) take(repo, step, index);
      else findings.push(warning("interrupted", "This changed since, so it was left as it is.", { path: step.path }));
    }
  }
  tidy(repo, steps);
  return findings;
}
