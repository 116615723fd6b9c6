import type { Repository } from "../../base/git/repository.js";
import type { Project } from "../../base/project/project.js";
import { searchEverywhere } from "../../base/snapshot/everywhere.js";
import { parentOf } from "../../base/snapshot/snapshot.js";
import type { PlanningKind } from "./kinds.js";
import { allPlanning } from "./planning.js";
import { readPlanningName } from "./read.js";

/** One above the highest of its kind in any phase, on any branch or worktree. */
export async function nextPlanningNumber(repo: Repository, project: Project, kind: PlanningKind): Promise<number> {
  let highest = 0;
  const count = (holder: { kind: PlanningKind; number: number } | undefined): void => {
    if (holder?.kind === kind) highest = Math.max(highest, holder.number);
  };
  (await allPlanning(project)).documents.forEach(count);
  await searchEverywhere(repo, project.files, "docs", {
    enters: (folder) => kind.folders.includes(folder) || kind.folders.includes(parentOf(folder)),
    meet: (_folder, name) => count(readPlanningName(name)),
  });
  return highest + 1;
}
