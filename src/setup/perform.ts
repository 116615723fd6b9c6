import type { Repository } from "../git/repository.js";
import type { Performed } from "../guard/perform.js";
import { loadConfig } from "../model/config.js";
import type { Plan } from "../model/plan.js";
import { type Project, projectOf } from "../model/project.js";
import { applyEdits } from "../snapshot/apply.js";
import { preview } from "../snapshot/edits.js";
import { worktreeSnapshot } from "../snapshot/worktree.js";

/** Applies a plan where there may be no project yet. */
export async function perform<T>(
  repo: Repository,
  action: (project: Project) => Promise<Plan<T>>,
  { dryRun }: { dryRun?: boolean; opening: "any" },
): Promise<Omit<Performed<T>, "after">> {
  const files = worktreeSnapshot(repo.root);
  const { edits, result, findings = [] } = await action(projectOf(files, await loadConfig(files)));
  await preview(files, edits);
  if (!dryRun) await applyEdits(repo, edits);
  return { result, edits, findings };
}
