import type { Stats } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../../git/repository.js";
import { type Finding, warning } from "../../lib/findings.js";
import { isWithin } from "../snapshot.js";
import { assertInside, lstatIfExists } from "./disk.js";
import {
  applyStep,
  assertStagingIsNoLink,
  cleanUp,
  clearStaging,
  digestAt,
  journalOf,
  pathsOf,
  readJournal,
  type Step,
  stagedAt,
  stagingOf,
} from "./journal.js";
import { isLocked } from "./lock.js";

const interrupted = (outcome: string, fix?: string): Finding =>
  warning("interrupted", `An earlier sw command was interrupted${outcome}`, { fix });

/** A warning for commands that only read, while the edits of a killed command are half applied. */
export function interruptedWrite(repo: Repository): Finding[] {
  // The journal is checked twice, since a running command may finish between the first two questions.
  if (!lstatIfExists(journalOf(repo)) || isLocked(repo) || !lstatIfExists(journalOf(repo))) return [];
  return [interrupted(", so its changes may be half made.", "Complete it:  sw doctor --fix")];
}

interface Progress {
  /** Whether a step is still to take. Asked in turn, since one move can make way for the next. */
  isPending: (step: Step, index: number) => boolean;
  /** Whether the working tree shows none of the steps. */
  untouched: boolean;
  /** Whether a step was taken and has been reversed, as by `git stash` or `git clean`. */
  undone: boolean;
}

function progressOf(repo: Repository, steps: Step[]): Progress {
  const at = (path: string): Stats | undefined => lstatIfExists(join(repo.root, path));
  const holds = (path: string, digest: Step["before"]): boolean => digestAt(join(repo.root, path)) === digest;
  // Steps are taken in order. Repeating one from before the last placed file could remove or move that file.
  const lastPlaced = steps.findLastIndex(
    ({ kind }, index) => (kind === "create" || kind === "write") && !lstatIfExists(stagedAt(repo, index)),
  );
  const isPending = ({ kind, path, to }: Step, index: number): boolean => {
    if (index <= lastPlaced) return false;
    if (to !== undefined) return at(path) !== undefined && at(to) === undefined;
    return (kind === "remove" ? at(path) : lstatIfExists(stagedAt(repo, index))) !== undefined;
  };
  const leaving = steps.filter(({ kind }) => kind === "move" || kind === "remove");
  const isUndone = (step: Step, index: number): boolean => {
    // Past the last placed file, a move that is not pending may only be waiting for an earlier one.
    if (step.kind === "remove" || index > lastPlaced) return false;
    const made = step.to ?? step.path;
    if (!at(made)) return !leaving.some(({ path }) => isWithin(path, made));
    return step.before !== step.after && holds(made, step.before);
  };
  // Across devices a file is copied into place, so it may be there and still staged.
  const [first] = steps;
  const untouched = first !== undefined && isPending(first, 0) && !holds(first.path, first.after);
  return { isPending, untouched, undone: steps.some(isUndone) };
}

function resume(repo: Repository, steps: Step[]): Finding[] {
  const { isPending, untouched, undone } = progressOf(repo, steps);
  // The user may have gone on, even on another branch, and would not expect the old command to act now.
  if (untouched) return [interrupted(", and left no changes.")];
  if (undone) return [interrupted(" and then undone, so it was not completed.", "See what is left of it:  git status")];
  const findings = [interrupted(". Its changes are now complete.")];
  for (const [index, step] of steps.entries()) {
    if (!isPending(step, index)) continue;
    const { kind, path, before = null, after } = step;
    const now = digestAt(join(repo.root, path));
    if (kind === "move" || now === before) applyStep(repo, step, index);
    else if (now !== after)
      findings.push(warning("interrupted", "This changed since, so it was left as it is.", { path }));
  }
  return findings;
}

/** Completes the edits of a command that was killed. What the user has changed or undone since is left alone. */
export function finishInterrupted(repo: Repository): Finding[] {
  assertStagingIsNoLink(repo);
  if (!lstatIfExists(journalOf(repo))) {
    if (lstatIfExists(stagingOf(repo))) clearStaging(repo);
    return [];
  }
  const steps = readJournal(repo);
  if (!steps) {
    clearStaging(repo);
    return [interrupted(", and cannot be completed.", "See what it left:  git status")];
  }
  assertInside(repo.root, pathsOf(steps));
  const findings = resume(repo, steps);
  cleanUp(repo, steps);
  return findings;
}
