import type { Source } from "../base/project/artifact.js";
import type { Project } from "../base/project/project.js";
import { decisionSource } from "../documents/decisions/artifacts.js";
import { incrementSource, withDeltaLinks } from "../documents/increments/artifacts.js";
import { coarseGraphOf, type Graph, graphFrom } from "../graph/graph.js";
import type { LooseLink } from "../graph/links.js";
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

/** Such as `0007/T-001`, and not the path of a file. */
const mayNamePart = ({ link }: LooseLink): boolean =>
  link.target.includes("/") && !/\.[a-z]{2,8}(?:#|$)/.test(link.target);

/**
 * The graph, or an empty one if it would add nothing to the pages. Its increments come from their summaries, so that
 * none is read twice. They have no parts, and so the whole graph is read after all where a link may lead to one.
 */
export async function graphForPages(project: Project): Promise<Graph> {
  const summaries = await summarizeIncrements(project);
  const others = SOURCES.filter((source) => source !== incrementSource && source !== decisionSource);
  const read = await Promise.all(others.map((source) => source(project)));
  if (read.every(({ artifacts }) => artifacts.length === 0) && !summaries.some(({ tied }) => tied)) return EMPTY_GRAPH;

  const increments = summaries.map(({ artifact }) => artifact);
  const summarized: Source = async () => ({ artifacts: await withDeltaLinks(project, increments), problems: [] });
  const sources = SOURCES.map((source) => (source === incrementSource ? summarized : source));
  const graph = await graphFrom(project, sources);
  return graph.dangling.some(mayNamePart) ? coarseGraphOf(project) : graph;
}
