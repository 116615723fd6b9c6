import { type Graph, graphOf } from "../../model/graph.js";
import type { Project } from "../../model/project.js";
import { SOURCES } from "../../model/sources.js";
import { decisionSource } from "../../model/sources-decisions.js";
import { incrementSource } from "../../model/sources-increments.js";
import { digests } from "./digests.js";

const NOTHING: Graph = {
  artifacts: [],
  edges: [],
  dangling: [],
  problems: [],
  outOf: () => [],
  into: () => [],
  named: () => [],
};

/** The graph, or an empty one if it would add nothing to the pages. Building it costs a node for every task. */
export async function graphShown(project: Project): Promise<Graph> {
  const others = SOURCES.filter((source) => source !== incrementSource && source !== decisionSource);
  const read = await Promise.all(others.map((source) => source(project)));
  if (read.some(({ artifacts }) => artifacts.length > 0)) return graphOf(project);
  return (await digests(project)).some(({ tied }) => tied) ? graphOf(project) : NOTHING;
}
