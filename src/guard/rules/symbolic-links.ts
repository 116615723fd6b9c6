import { collect } from "../../base/lib/collections.js";
import { CONFIG } from "../../base/project/paths.js";
import type { Rule } from "../../base/project/rule.js";
import { kindOf, nameOf } from "../../base/snapshot/snapshot.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import { SWAIN_NAME } from "../../documents/decisions/read/file-name.js";
import { incrementFolderOf } from "../../documents/increments/folders.js";
import { inIncrement } from "../../documents/increments/rules/touched-increments.js";

/** Nothing is read through a link, so a record or an increment that is one escapes every rule. */
export const symbolicLinks: Rule = {
  name: "unreadable",
  hint: true,
  concerns: (path, project) => path === CONFIG || inIncrement(path) || recordNameOf(project, path) !== undefined,
  judge: ({ before, after, paths }) =>
    collect(paths, async (path) => {
      const folder = incrementFolderOf(path);
      const matters = !folder || folder.path === path || /\/(?:spec\.md|tasks\.md|metadata\.json)$/.test(path);
      if (!matters || (await kindOf(after.files, path)) !== "other" || (await kindOf(before.files, path)) === "other")
        return undefined;
      // swain mirrors its hierarchy in links to records that lie elsewhere.
      if (SWAIN_NAME.test(nameOf(path))) return undefined;
      const role = folder ? "part of an increment" : "a record";
      const outcome = path === CONFIG ? "its settings are not read" : `it does not count as ${role} and is not guarded`;
      return {
        subject: `${path} is a link`,
        path,
        message: `This is a symbolic link, so ${outcome}.`,
        fix: "Put the file or folder itself here, and link to it from elsewhere.",
      };
    }),
};
