import { readDocument, rewrite } from "../base/project/documents.js";
import type { Project } from "../base/project/project.js";
import type { Edit } from "../base/snapshot/edits.js";
import { retarget } from "../base/text/markdown/link-targets.js";
import { mayHoldLinks, relink } from "../base/text/markdown/links.js";
import { loadRecord } from "../documents/decisions/decisions.js";
import { isGenerated } from "../living/files.js";

interface Mended {
  /** To be applied after the moves. */
  mends: Edit[];
  /** Sealed records, with the targets of the links that break in them. */
  sealed: { path: string; targets: string[] }[];
}

/** Updates the links in `paths` for the moves that `moved` describes. Only files that `mayBreak` accepts are parsed. */
export async function mendLinks(
  project: Project,
  paths: string[],
  moved: (path: string) => string,
  mayBreak: (path: string, text: string) => boolean,
): Promise<Mended> {
  const mended: Mended = { mends: [], sealed: [] };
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
    if ((await loadRecord(project, path))?.sealed) mended.sealed.push({ path, targets: [...targets] });
    else mended.mends.push(rewrite({ ...file, path: moved(path) }, text));
  }
  return mended;
}
