import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { preview } from "../base/snapshot/edits.js";
import { leftToTrunk } from "../living/where.js";

/** Plans a further step on the tree that `first` would leave. The two make one plan, applied whole or not at all. */
export async function andThen<A, B>(
  project: Project,
  first: Plan<A>,
  step: (after: Project, result: A) => Promise<Plan<B>>,
): Promise<Plan<B>> {
  const { files } = await preview(project.files, first.edits);
  const second = await step({ ...project, files }, first.result);
  return {
    edits: first.edits.concat(second.edits),
    result: second.result,
    findings: (first.findings ?? []).concat(second.findings ?? []),
    folded: second.folded ?? first.folded,
    routing: second.routing ?? first.routing,
    waive: second.waive ?? first.waive,
  };
}

/** The same plan, with the living docs rebuilt for the tree that it leaves, unless they are left to the trunk. */
export async function withLivingDocs<T>(project: Project, plan: Plan<T>): Promise<Plan<T>> {
  if (await leftToTrunk(project)) return plan;
  const { planSync } = await import("../living/sync.js");
  return { ...(await andThen(project, plan, (after) => planSync(after))), result: plan.result };
}

/** Closing an increment rebuilds the living docs, unless the configuration leaves that to CI. */
export const syncedOnDone = async <T>(project: Project, plan: Plan<T>): Promise<Plan<T>> =>
  project.config.living.onDone ? withLivingDocs(project, plan) : plan;
