import { type Finding, warning } from "../base/lib/findings.js";
import { type Artifact, type ArtifactSummary, summarizeArtifact } from "../base/project/artifact.js";
import { linkType } from "../base/project/kinds.js";
import type { Project } from "../base/project/project.js";
import { findCycles } from "../graph/gaps/cycles.js";
import { ambiguousLink, danglingLinks, isHistory } from "../graph/gaps/links.js";
import type { Graph } from "../graph/graph.js";
import { type Direction, type Reached, stepsFrom, walk } from "../graph/walk.js";

const WIDE_IMPACT = 30;

/** An artifact's direct links. One that both ends state is listed once. */
export function linksOf(graph: Graph, artifact: Artifact): Reached[] {
  const seen = new Set<string>();
  return stepsFrom(graph, artifact).flatMap((step) => {
    const key = [step.words, step.artifact.id, step.artifact.path, step.artifact.line].join("\0");
    if (seen.has(key)) return [];
    seen.add(key);
    return { ...step, depth: 1 };
  });
}

export function traceOf(graph: Graph, artifact: Artifact): Record<Direction | "related", Reached[]> {
  const up = walk(graph, artifact, "up");
  const down = walk(graph, artifact, "down");
  const found = new Set([...up, ...down].map((step) => step.artifact));
  const related = linksOf(graph, artifact).filter((step) => !step.direction && !found.has(step.artifact));
  return { up, down, related };
}

export function wideImpact({ id, path, line }: Artifact, reached: Reached[]): Finding[] {
  if (reached.length <= WIDE_IMPACT) return [];
  const message = `${reached.length} artifacts depend on ${id}, which is more than ${WIDE_IMPACT}.`;
  return [warning("wide-impact", message, { path, line, fix: "Consider making the change in steps." })];
}

/** The broken links and the cycles among these artifacts, of which the first is the subject, as warnings: a command that shows does not fail. */
export async function findBrokenLinks(project: Project, graph: Graph, artifacts: Artifact[]): Promise<Finding[]> {
  const among = new Set(artifacts);
  // Skip a neighbour's broken "related" link: it does not affect the answer.
  const dangling = graph.dangling.filter(
    ({ from, link, candidates }) =>
      candidates.length === 0 && among.has(from) && (among.size === 1 || linkType(link.type).upstream !== "neither"),
  );
  // An ambiguous link is left out of the answer. One at the subject is named from either end, and in finished work too.
  const ambiguous = graph.dangling.filter(({ from, candidates }) => {
    const isAtSubject = [from, ...candidates].some((each) => each === artifacts[0]);
    return candidates.length > 0 && (isAtSubject || (among.has(from) && !isHistory(from)));
  });
  const found = await Promise.all([
    danglingLinks(project, { dangling }),
    findCycles(project, { ...graph, edges: graph.edges.filter(({ from, to }) => among.has(from) && among.has(to)) }),
  ]);
  return [...found.flat(), ...ambiguous.map(ambiguousLink)].map((each) => ({ ...each, severity: "warning" }));
}

interface StepSummary extends ArtifactSummary {
  direction: Direction | "related";
  depth: number;
  /** The ID from which it was reached. */
  via: string;
  type: string;
  /** Reads as "via RELATION id". */
  relation: string;
}

export const summarizeStep = ({ artifact, direction, depth, origin, edge, words }: Reached): StepSummary => ({
  ...summarizeArtifact(artifact),
  direction: direction ?? "related",
  depth,
  via: origin.id,
  type: edge.type,
  relation: words,
});
