import type { Repository } from "../git/repository.js";
import { assertInside, prune } from "./disk.js";
import type { Edit } from "./edits.js";
import { assertOwnStaging, clear, pathsOf, type Step, stage, take, tidy } from "./journal.js";

/** Applies all the edits or none. If the process is killed on the way, `finishInterrupted` completes them. */
export function applyEdits(repo: Repository, edits: Edit[]): void {
  if (edits.length === 0) return;
  const steps = edits.map((edit): Step => ({ kind: edit.kind, path: edit.path, ...("to" in edit && { to: edit.to }) }));
  assertInside(repo.root, pathsOf(steps));
  assertOwnStaging(repo);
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
