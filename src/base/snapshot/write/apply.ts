import type { Repository } from "../../git/repository.js";
import type { Edit } from "../edits.js";
import { assertInside, removeEmptyParents } from "./disk.js";
import { applyStep, assertStagingIsNoLink, cleanUp, clearStaging, pathsOf, type Step, stage } from "./journal.js";

/** Applies all the edits or none. If the process is killed on the way, `finishInterrupted` completes them. */
export function applyEdits(repo: Repository, edits: Edit[]): void {
  if (edits.length === 0) return;
  const steps = edits.map((edit): Step => ({ kind: edit.kind, path: edit.path, ...("to" in edit && { to: edit.to }) }));
  assertInside(repo.root, pathsOf(steps));
  assertStagingIsNoLink(repo);
  const undos: (() => void)[] = [];
  try {
    stage(repo, edits, steps);
    for (const [index, step] of steps.entries()) undos.push(applyStep(repo, step, index));
  } catch (cause) {
    for (const undo of undos.reverse()) undo();
    for (const path of pathsOf(steps)) removeEmptyParents(repo.root, path);
    clearStaging(repo);
    throw cause;
  }
  cleanUp(repo, steps);
}
