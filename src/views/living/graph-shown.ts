import { coarseGraphOf, type Graph } from "../../model/graph.js";
import type { Project } from "../../model/project.js";
import { SOURCES } from "../../model/sources.js";
import { decisionSource } from "../../model/sources-decisions.js";
import { incrementSource } from "../../model/sources-increments.js";
import { summarizeIncrements } from "./digests.js";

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
