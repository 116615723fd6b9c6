import { listField } from "../../formats/front-matter.js";
import { type Graph, graphOf } from "../../model/graph.js";
import { allIncrements, type LoadedIncrement } from "../../model/increments.js";
import { frontMatterLinks } from "../../model/kinds.js";
import type { Project } from "../../model/project.js";
import { SOURCES } from "../../model/sources.js";
import { decisionSource } from "../../model/sources-decisions.js";
import { incrementSource } from "../../model/sources-increments.js";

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
  if ((await allIncrements(project)).some(isTied)) return graphOf(project);
  const others = SOURCES.filter((source) => source !== incrementSource && source !== decisionSource);
  const read = await Promise.all(others.map((source) => source(project)));
  return read.some(({ artifacts }) => artifacts.length > 0) ? graphOf(project) : NOTHING;
}

const isTied = ({ fields, metadata }: LoadedIncrement): boolean =>
  [fields, metadata].some(
    (stated) => listField(stated.covers).length > 0 || frontMatterLinks(stated).some(({ type }) => type !== "related"),
  );
