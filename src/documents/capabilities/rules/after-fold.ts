import { collect } from "../../../base/lib/collections.js";
import type { Rule } from "../../../base/project/rule.js";
import { exists, parentOf } from "../../../base/snapshot/snapshot.js";
import { incrementFolderOf } from "../../increments/folders.js";
import { capabilityOfSpec } from "../paths.js";

function isDeltaPath(path: string): boolean {
  const folder = incrementFolderOf(path)?.path;
  return folder !== undefined && path.startsWith(`${folder}/specs/`);
}

export const deltaEdited: Rule = {
  name: "delta-edited",
  concerns: isDeltaPath,
  judge: async (change) => (await import("./after-fold-checks.js")).findEditedDeltas(change),
};

export const requirementDropped: Rule = {
  name: "requirement-dropped",
  concerns: (path) => isDeltaPath(path) || capabilityOfSpec(path) !== undefined,
  judge: async (change) => (await import("./after-fold-checks.js")).findDroppedRequirements(change),
};

export const deltaUnfolded: Rule = {
  name: "increment-unfinished",
  concerns: (path) => path.endsWith("/metadata.json") && incrementFolderOf(path) !== undefined,
  async judge(change) {
    const withDeltas = await collect(change.paths, (path) => exists(change.after.files, `${parentOf(path)}/specs`));
    return withDeltas.includes(true) ? (await import("./after-fold-checks.js")).findUnfoldedDeltas(change) : [];
  },
};
