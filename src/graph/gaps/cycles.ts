import { groupBy } from "../../base/lib/collections.js";
import { findCyclicEdges, findShortestCycle } from "../../base/lib/cycles.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import { linkType } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import type { Edge, Graph } from "../graph.js";
import { isHistory } from "./links.js";

const MOST_NAMED = 12;

/** One finding for each group of artifacts that lead back to themselves. */
export async function findCycles(_: Project, graph: Graph): Promise<Finding[]> {
  const chains = groupBy(graph.edges, ({ type }) => linkType(type).chain);
  chains.delete(undefined);
  return [...chains].flatMap(([chain, edges]) =>
    findCyclicEdges(edges.map(pointUpstream)).flatMap((component) => {
      // Records that supersede each other all look retired, and that is the fault.
      const first = component.find(({ from }) => chain === "succession" || !isHistory(from));
      if (!first) return [];
      const members = findShortestCycle(first, component).map(({ from }) => from);
      return describe(members, first.edge);
    }),
  );
}

function pointUpstream(edge: Edge): { from: Artifact; to: Artifact; edge: Edge } {
  const { from, to, type } = edge;
  return linkType(type).upstream === "to" ? { from, to, edge } : { from: to, to: from, edge };
}

function describe(cycle: Artifact[], { type, from, path, line }: Edge): Finding {
  const ids = cycle.map(({ id }) => id);
  const shown = ids.length > MOST_NAMED ? [...ids.slice(0, MOST_NAMED), `${ids.length - MOST_NAMED} more`] : ids;
  return warning("cycle", `The ${type} links form a cycle: ${[...shown, ids[0]].join(" → ")}.`, {
    path: path ?? from.path,
    line: line ?? from.line,
    fix: "Remove one of these links.",
  });
}
