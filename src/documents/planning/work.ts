import type { Artifact, ArtifactSummary } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { foldersOfKinds, phaseNamed } from "./kinds.js";

export type PlanningWork = ArtifactSummary & Pick<Artifact, "sourceIssue">;

const KINDS = ["spec", "spike"];
const UNDER_WAY = ["InProgress", "NeedsManualTest", "Active"];

/** The specs and spikes that someone is working on. Most projects have none, and do not load their reader. */
export async function planningUnderWay(project: Project): Promise<PlanningWork[]> {
  const listings = await Promise.all(foldersOfKinds(KINDS).map((folder) => project.files.list(folder)));
  if (listings.flat().length === 0) return [];
  const { planningOfKinds } = await import("./planning.js");
  const { sourceIssueOf } = await import("./read.js");
  const { documents } = await planningOfKinds(project, KINDS);
  return documents
    .filter(({ kind, status }) => UNDER_WAY.includes(phaseNamed(kind, status) ?? ""))
    .map((each) => {
      const { id, kind, title, status, path } = each;
      return { id, kind: kind.name, title, status, path, sourceIssue: sourceIssueOf(each.fields) };
    });
}
