import type { Artifact } from "../base/project/artifact.js";
import type { Project } from "../base/project/project.js";
import { isFinished, isRetired } from "../base/project/statuses.js";
import { allDecisions } from "../documents/decisions/decisions.js";
import { mayApply, standingOf } from "../documents/decisions/standing.js";
import type { Graph } from "./graph.js";

const UNDECIDED = /^(?:proposed|draft|open)$/i;

/** Whether a document still applies to the code. `resolved` does not tell: an accepted decision is resolved too. */
export interface Applicability {
  /** Replaced or given up. */
  retired(artifact: Artifact): boolean;
  /** Retired, or work that is finished. */
  closed(artifact: Artifact): boolean;
  /** Not retired and, if it is a decision, decided. */
  holds(artifact: Artifact): boolean;
}

export async function readApplicability(project: Project, graph: Graph): Promise<Applicability> {
  const records = new Map((await allDecisions(project)).map((each) => [each.path, each]));
  function replaced(artifact: Artifact): boolean {
    const record = records.get(artifact.path);
    if (record) return standingOf(record).supersededBy.length > 0;
    const successors = [
      ...graph.into(artifact).flatMap(({ type, from }) => (type === "supersedes" ? from : [])),
      ...graph.outOf(artifact).flatMap(({ type, to }) => (type === "superseded-by" ? to : [])),
    ];
    return successors.some(({ status }) => !UNDECIDED.test(status) && status !== "rejected");
  }
  const retired = (artifact: Artifact): boolean => isRetired(artifact.status) || replaced(artifact);
  return {
    retired,
    closed: (artifact) => artifact.closed === true || retired(artifact) || isFinished(artifact.status),
    holds(artifact) {
      if (artifact.kind !== "decision") return !retired(artifact);
      const record = records.get(artifact.path);
      return record ? mayApply(record) : !retired(artifact) && !UNDECIDED.test(artifact.status);
    },
  };
}
