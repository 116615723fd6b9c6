import type { Finding } from "../findings.js";
import type { Repository } from "../git/repository.js";
import type { Plan } from "../model/plan.js";
import { openProject, type Project, projectOf } from "../model/project.js";
import { applyEdits } from "../snapshot/apply.js";
import { type Edit, preview } from "../snapshot/edits.js";
import { worktreeSnapshot } from "../snapshot/worktree.js";

export interface Performed<T> {
  result: T;
  edits: Edit[];
  findings: Finding[];
  /** The project as the edits leave it, or would leave it. */
  after: Project;
}

/** The project in the working tree, for a command that only reads. */
export async function perform<T>(
  repo: Repository,
  action: (project: Project) => Promise<Plan<T>>,
  { dryRun }: { dryRun?: boolean } = {},
): Promise<Performed<T>> {
  const project = await openProject(worktreeSnapshot(repo.root));
  const { edits, result, findings = [] } = await action(project);
  const after = projectOf((await preview(project.files, edits)).files, project.config);
  if (dryRun) return { result, edits, findings, after };
  applyEdits(repo, edits);
  return { result, edits, findings, after: projectOf(worktreeSnapshot(repo.root), project.config) };
}
