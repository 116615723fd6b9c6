import { readPlanningName } from "../formats/planning.js";
import type { PlanningKind } from "../formats/planning-kinds.js";
import type { Repository } from "../git/repository.js";
import { searchEverywhere } from "../snapshot/everywhere.js";
import { parentOf } from "../snapshot/snapshot.js";
import { allPlanning } from "./planning.js";
import type { Project } from "./project.js";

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
