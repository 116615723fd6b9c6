import type { Artifact, ArtifactSummary } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { phaseNamed } from "./kinds.js";
import { planningOfKinds } from "./planning.js";
import { sourceIssueOf } from "./read.js";

export type PlanningWork = ArtifactSummary & Pick<Artifact, "sourceIssue">;

const UNDER_WAY = ["InProgress", "NeedsManualTest", "Active"];

/** The specs and spikes that someone is working on. */
export async function planningUnderWay(project: Project): Promise<PlanningWork[]> {
  const { documents } = await planningOfKinds(project, ["spec", "spike"]);
  return documents
    .filter(({ kind, status }) => UNDER_WAY.includes(phaseNamed(kind, status) ?? ""))
    .map((each) => {
      const { id, kind, title, status, path } = each;
      return { id, kind: kind.name, title, status, path, sourceIssue: sourceIssueOf(each.fields) };
    });
}
