import type { Rule } from "../../../base/project/rule.js";
import { incrementFolderOf } from "../../increments/folders.js";

/** Only a change to a delta is judged: a spec that moves on makes deltas stale, and that is no fault of its own. */
export const deltaConflict: Rule = {
  name: "delta-conflict",
  concerns(path) {
    const folder = path.endsWith("/spec.md") ? incrementFolderOf(path) : undefined;
    return folder !== undefined && path.startsWith(`${folder.path}/specs/`);
  },
  judge: async (change) => (await import("./conflicts-introduced.js")).conflictsIntroduced(change),
};
