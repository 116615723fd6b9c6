import { unique } from "../../../base/lib/collections.js";
import type { LayoutSetting } from "../../../base/project/config/config.js";
import type { Project } from "../../../base/project/project.js";
import { childOf, exists, isWithin, parentOf } from "../../../base/snapshot/snapshot.js";
import { homesOf } from "./folders.js";
import { LAYOUTS } from "./table.js";

/** A tool that is set up but has no work yet is known by these. */
const SIGNS: Record<LayoutSetting["layout"], string[]> = {
  openspec: ["openspec/changes", "openspec/specs", "openspec/config.yaml", "openspec/project.md"],
  "spec-kit": [".specify"],
  kiro: [".kiro/specs", ".kiro/steering"],
};

/** A document of each tool, at any depth. The first group is the tool's folder. */
const DOCUMENTS: Record<LayoutSetting["layout"], RegExp> = {
  openspec: /^((?:.*?\/)?openspec\/changes)\/[^/]+\/./,
  "spec-kit": /^((?:.*?\/)?specs)\/(?:[^/]+\/)?\d{3,}-[^/]+\/(?:spec|plan|tasks)\.md$/,
  kiro: /^((?:.*?\/)?\.kiro\/specs)\/[^/]+\/./,
};

const NOT_THE_PROJECTS =
  /(?:^|\/)(?:node_modules|vendor|third[-_]party|_*(?:templates?|fixtures?|tests?|testdata|examples?|samples?)_*)\//i;

async function homesInUse(project: Project, layout: LayoutSetting["layout"], documents: string[]): Promise<string[]> {
  const named = unique(documents.flatMap((path) => DOCUMENTS[layout].exec(path)?.[1] ?? []));
  const homes: string[] = [];
  for (const folder of named) {
    if (NOT_THE_PROJECTS.test(folder) || project.ignores(folder)) continue;
    // Many folders are called specs. Below the root, one is spec-kit's only beside its own settings.
    const needsSign = layout === "spec-kit" && folder !== "specs";
    if (!needsSign || (await exists(project.files, childOf(parentOf(folder), ".specify")))) homes.push(folder);
  }
  for (const sign of SIGNS[layout]) {
    if (!project.ignores(sign) && (await exists(project.files, sign)))
      return unique([LAYOUTS[layout].homes[0] ?? "", ...homes]);
  }
  return homes;
}

/** The layouts that a repository shows signs of. `documents` are the paths of its Markdown files. */
export async function detectLayouts(project: Project, documents: string[]): Promise<LayoutSetting[]> {
  const found: LayoutSetting[] = [];
  for (const layout of Object.keys(LAYOUTS) as LayoutSetting["layout"][]) {
    const homes = await homesInUse(project, layout, documents);
    const elsewhere = homes.filter((folder) => !LAYOUTS[layout].homes.includes(folder));
    if (homes.length > elsewhere.length) found.push({ layout });
    found.push(...elsewhere.map((folder) => ({ layout, folder })));
  }
  return found;
}

/** Those that the configuration does not cover yet. */
export const notConfigured = (project: Project, found: LayoutSetting[]): LayoutSetting[] =>
  found.filter(({ layout, folder }) =>
    homesOf(project).every(
      (home) => home.layout !== layout || (folder !== undefined && !isWithin(home.folder, folder)),
    ),
  );
