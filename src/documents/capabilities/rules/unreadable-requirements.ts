import { collect } from "../../../base/lib/collections.js";
import type { Finding } from "../../../base/lib/findings.js";
import { readDocument } from "../../../base/project/documents.js";
import type { Project } from "../../../base/project/project.js";
import type { Rule } from "../../../base/project/rule.js";
import { newProblems } from "../../../base/project/rule.js";
import { incrementFolderOf } from "../../increments/folders.js";
import { incrementState } from "../../increments/state.js";
import { capabilityOfSpec } from "../paths.js";

const CHANGE = /^((?:docs\/)?openspec\/changes\/(?!archive\/)[^/]+)\/specs\/.+\/spec\.md$/;

/** The increment or OpenSpec change whose delta a path is. */
function holderOf(path: string): string | undefined {
  const folder = path.endsWith("/spec.md") ? incrementFolderOf(path)?.path : undefined;
  return folder && path.startsWith(`${folder}/specs/`) ? folder : CHANGE.exec(path)?.[1];
}

async function problemsIn(project: Project, path: string): Promise<Finding[]> {
  const holder = holderOf(path);
  if (!holder) {
    const { toCapability } = await import("../capabilities.js");
    const file = await readDocument(project.files, path);
    return file ? toCapability(capabilityOfSpec(path) ?? "", file).problems : [];
  }
  const increment = incrementFolderOf(path);
  if (increment && !(await incrementState(project, increment)).open) return [];
  const { deltasIn } = await import("../deltas.js");
  return (await deltasIn(project, holder)).find(({ file }) => file.path === path)?.problems ?? [];
}

export const unreadableRequirements: Rule = {
  name: "unreadable",
  hint: true,
  concerns: (path) => capabilityOfSpec(path) !== undefined || holderOf(path) !== undefined,
  async judge({ before, after, paths }) {
    const found = await collect(paths, async (path) =>
      newProblems(await problemsIn(after, path), () => problemsIn(before, path)),
    );
    return found.flat();
  },
};
