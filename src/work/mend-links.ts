import { lazy } from "../base/lib/collections.js";
import { readDocument, rewrite } from "../base/project/documents.js";
import { type Project, projectOf } from "../base/project/project.js";
import { type Edit, preview } from "../base/snapshot/edits.js";
import { retarget } from "../base/text/markdown/link-targets.js";
import { mayHoldLinks, relink } from "../base/text/markdown/links.js";
import { type DecisionRecord, loadRecord, toRecord } from "../documents/decisions/decisions.js";
import { recordNameOf } from "../documents/decisions/names.js";
import { brokenSeal } from "../documents/decisions/rules/seal/seal.js";
import { isGenerated } from "../living/files.js";

interface Mended {
  /** To be applied after the moves. */
  mends: Edit[];
  /** Sealed records that may not be mended, with the targets of the links that break in them. */
  sealed: { path: string; targets: string[] }[];
}

/** Updates the links in `paths` for `moves`, which `moved` describes. Only files that `mayBreak` accepts are parsed. */
export async function mendLinks(
  project: Project,
  paths: string[],
  moves: Edit[],
  moved: (path: string) => string,
  mayBreak: (path: string, text: string) => boolean,
): Promise<Mended> {
  const mended: Mended = { mends: [], sealed: [] };
  const after = lazy(async () => projectOf((await preview(project.files, moves)).files, project.config));
  for (const path of paths) {
    const file = project.ignores(path) ? undefined : await readDocument(project.files, path);
    if (!file || !mayHoldLinks(file.text) || !mayBreak(path, file.text) || isGenerated(file.text)) continue;

    const targets = new Set<string>();
    const text = await relink(file.text, (target) => {
      const changed = retarget(target, path, moved(path), moved);
      if (changed !== undefined) targets.add(target);
      return changed;
    });
    if (text === file.text) continue;
    const record = await loadRecord(project, path);
    const mayChange = !record?.sealed || (await sealAllows(project, await after(), record, moved(path), text));
    if (mayChange) mended.mends.push(rewrite({ ...file, path: moved(path) }, text));
    else mended.sealed.push({ path, targets: [...targets] });
  }
  return mended;
}

/** A link may follow a file that the guard recognises in its new place. */
async function sealAllows(
  before: Project,
  after: Project,
  was: DecisionRecord,
  path: string,
  text: string,
): Promise<boolean> {
  const name = recordNameOf(after, path);
  const now = name && toRecord(after, name, was.document.encode(text));
  return now !== undefined && !(await brokenSeal(was, now, after, before));
}
