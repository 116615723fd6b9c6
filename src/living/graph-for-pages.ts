import type { Project } from "../base/project/project.js";
import { decisionSource } from "../documents/decisions/artifacts.js";
import { incrementSource } from "../documents/increments/artifacts.js";
import { coarseGraphOf, type Graph } from "../graph/graph.js";
import { SOURCES } from "../graph/sources.js";
import { summarizeIncrements } from "./increment-summaries.js";

const EMPTY_GRAPH: Graph = {
  artifacts: [],
  edges: [],
  dangling: [],
  problems: [],
  outOf: () => [],
  into: () => [],
  named: () => [],
};

/** The graph, or an empty one if it would add nothing to the pages. Building it reads every increment again. */
export async function graphForPages(project: Project): Promise<Graph> {
  const others = SOURCES.filter((source) => source !== incrementSource && source !== decisionSource);
  const read = await Promise.all(others.map((source) => source(project)));
  if (read.some(({ artifacts }) => artifacts.length > 0)) return coarseGraphOf(project);
  return (await summarizeIncrements(project)).some(({ tied }) => tied) ? coarseGraphOf(project) : EMPTY_GRAPH;
}
