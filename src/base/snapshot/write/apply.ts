import type { Repository } from "../../git/repository.js";
import { type Edit, preview } from "../edits.js";
import { digestOf, type RecordedSnapshot } from "./concurrent.js";
import { assertInside, removeEmptyParents } from "./disk.js";
import { applyStep, assertStagingIsNoLink, cleanUp, clearStaging, pathsOf, type Step, stage } from "./journal.js";

async function stepsFor(files: RecordedSnapshot, edits: Edit[]): Promise<Step[]> {
  const { replaced } = await preview({ ...files, read: files.reread }, edits);
  const steps: Step[] = [];
  for (const [index, edit] of edits.entries()) {
    const { kind, path } = edit;
    if (kind === "move") steps.push(edit);
    else {
      const before = digestOf(await replaced[index]?.());
      steps.push({ kind, path, before, after: kind === "remove" ? null : digestOf(edit.content) });
    }
  }
  return steps;
}

/**
 * Applies all the edits or none. They were planned on `files`: if one would replace a file that has changed since, this
 * throws `FileChanged`. If the process is killed on the way, `finishInterrupted` completes them.
 */
export async function applyEdits(repo: Repository, files: RecordedSnapshot, edits: Edit[]): Promise<void> {
  if (edits.length === 0) return;
  const steps = await stepsFor(files, edits);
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
