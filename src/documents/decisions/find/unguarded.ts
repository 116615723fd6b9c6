import { collect } from "../../../base/lib/collections.js";
import type { Project } from "../../../base/project/project.js";
import { isWithin, parentOf } from "../../../base/snapshot/snapshot.js";
import { loadRecords } from "../decisions.js";
import { filesInDecisionFolders, hasOwnFolder } from "../names.js";
import { isFolderPage, isTemplateOrIndex, readDecisionName, SWAIN_NAME } from "../read/file-name.js";
import { RECORD_EXTENSION } from "../read/markup.js";
import { namedDecisionFolder } from "../recognize.js";

/** A file among the records that looks like one of them, and is not. */
export interface Unguarded {
  path: string;
  why: string;
  /** How to take it in. */
  fix: string;
}

const OTHER_MARKUP = /\.(?:txt|org|html?|docx?|tex|wiki)$/i;

export async function findUnguarded(project: Project): Promise<Unguarded[]> {
  const records = await loadRecords(project);
  const paths = new Set(records.map(({ path }) => path));
  const ownFolders = records.filter(({ path }) => hasOwnFolder(path)).map(({ path }) => parentOf(path));
  return collect(await filesInDecisionFolders(project), async (path): Promise<Unguarded | undefined> => {
    const isAttachment = ownFolders.some((folder) => isWithin(folder, path)) || SWAIN_NAME.test(parentOf(path));
    if (paths.has(path) || isAttachment || isFolderPage(path) || project.ignores(path) || isTemplateOrIndex(path))
      return undefined;
    const isNumbered = readDecisionName(path.replace(OTHER_MARKUP, "")).number !== undefined;
    if (OTHER_MARKUP.test(path) && isNumbered) {
      return {
        path,
        why: "a format that is not read",
        fix: "To take one in, convert it to Markdown, AsciiDoc or reStructuredText.",
      };
    }
    if (!RECORD_EXTENSION.test(path) || /(?:^|\/)[._]?templates?\//i.test(path)) return undefined;
    if (isNumbered)
      return { path, why: "no status", fix: 'To take one in, add a line such as "Status: accepted" below its title.' };
    // In a folder of other pages, an unnumbered one is nothing to remark on.
    if (namedDecisionFolder(parentOf(path)) === undefined) return undefined;
    const fix = 'To take one in, put a number in its name, or add a line such as "Status: accepted" below its title.';
    return { path, why: "no number or status", fix };
  });
}
