import type { Repository } from "../../../base/git/repository.js";
import { refusal } from "../../../base/lib/findings.js";
import { type Document, readDocument, rewrite } from "../../../base/project/documents.js";
import type { Project } from "../../../base/project/project.js";
import { commitSnapshot } from "../../../base/snapshot/commit.js";
import type { Edit } from "../../../base/snapshot/edits.js";
import { patchLines, splitLines } from "../../../base/text/text.js";
import { isSealed } from "../decisions.js";
import { type Need, needsIn } from "../needs.js";
import type { NeedsSettings } from "../settings.js";

/** A sealed decision that has been edited since the last commit. */
export interface EditedNeed {
  committed: Need;
  edited: Need;
  /** Gives the directive its committed text again. The rest of the file stays. */
  restore: Edit;
}

/** The lines of a directive, with all that is indented below it. */
function linesOf({ text }: Document, { at }: Need): string[] {
  const lines = splitLines(text);
  const column = lines[at]?.indexOf("..") ?? 0;
  let end = at + 1;
  for (let next = end; next < lines.length; next++) {
    const indent = lines[next]?.replaceAll("\t", " ".repeat(8)).search(/\S/) ?? -1;
    if (indent > column) end = next + 1;
    else if (indent >= 0) break;
  }
  return lines.slice(at, end);
}

export async function findEdit(
  repo: Repository,
  project: Project,
  settings: NeedsSettings,
  edited: Need,
): Promise<EditedNeed> {
  const { id, path, line } = edited;
  const file = await readDocument(project.files, path);
  const old = await readDocument(commitSnapshot(repo.objects, repo.head), path);
  const committed = old && needsIn(old, settings).find((need) => need.id === id);
  const refuse = (message: string, fix: string): Error => refusal("decision-invalid", message, { path, line, fix });
  if (!file || !old || !committed || !isSealed(committed, project)) {
    throw refuse(`${id} is not sealed yet, so its edit needs no successor.`, "Commit it as it is.");
  }
  const now = linesOf(file, edited);
  const before = linesOf(old, committed);
  if (now.join("\n") === before.join("\n")) throw refuse(`${id} has no uncommitted edit.`, "Leave --from-edit out.");
  if (needsIn(file, settings).some(({ parent }) => parent?.at === edited.at)) {
    throw refuse(`${id} has needs nested in it, which a successor cannot take over.`, "Move them out of it first.");
  }
  const restore = rewrite(file, patchLines(file.text, [{ at: edited.at, remove: now.length, insert: before }]));
  return { committed, edited, restore };
}
