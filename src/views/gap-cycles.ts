import { groupBy } from "../collections.js";
import { type Finding, warning } from "../findings.js";
import type { Artifact } from "../model/artifact.js";
import type { Edge, Graph } from "../model/graph.js";
import { linkType } from "../model/kinds.js";
import type { Project } from "../model/project.js";
import { isHistory } from "./gap-links.js";

/** An edge, turned so that it points upstream. */
interface Arc {
  lower: Artifact;
  upper: Artifact;
  edge: Edge;
}

const MOST_NAMED = 12;

/** One finding for each knot of artifacts that lead back to themselves. */
export async function cycles(_: Project, graph: Graph): Promise<Finding[]> {
  const chains = groupBy(graph.edges, ({ type }) => linkType(type).chain);
  chains.delete(undefined);
  return [...chains].flatMap(([chain, edges]) => {
    const arcs = edges.map(
      (edge): Arc =>
        linkType(edge.type).upstream === "to"
          ? { lower: edge.from, upper: edge.to, edge }
          : { lower: edge.to, upper: edge.from, edge },
    );
    return knotsIn(arcs).flatMap((knot) => {
      // Records that supersede each other all look retired, and that is the fault.
      const first = knot.find(({ lower }) => chain === "succession" || !isHistory(lower));
      return first ? describe(cycleThrough(first, knot), first.edge) : [];
    });
  });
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

/** The arcs inside each strongly connected component, by Kosaraju's two passes. Neither recurses. */
function knotsIn(arcs: Arc[]): Arc[][] {
  const downwards = groupBy(arcs, ({ upper }) => upper);
  const rootOf = new Map<Artifact, Artifact>();
  for (const root of finishingOrder(arcs).reverse()) {
    const queue = [root];
    for (const each of queue) {
      if (rootOf.has(each)) continue;
      rootOf.set(each, root);
      for (const { lower } of downwards.get(each) ?? []) queue.push(lower);
    }
  }
  const inside = arcs.filter(({ lower, upper }) => rootOf.get(lower) === rootOf.get(upper));
  return [...groupBy(inside, ({ lower }) => rootOf.get(lower)).values()];
}

function finishingOrder(arcs: Arc[]): Artifact[] {
  const unfollowed = groupBy(arcs, ({ lower }) => lower);
  const seen = new Set<Artifact>();
  const finished: Artifact[] = [];
  for (const start of unfollowed.keys()) {
    const stack = seen.has(start) ? [] : [start];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      seen.add(top);
      const next = unfollowed.get(top)?.pop()?.upper;
      if (!next) finished.push(stack.pop() ?? top);
      else if (!seen.has(next)) stack.push(next);
    }
  }
  return finished;
}

/** The shortest cycle that starts with this arc. */
function cycleThrough({ lower, upper }: Arc, knot: Arc[]): Artifact[] {
  const upwards = groupBy(knot, (arc) => arc.lower);
  const reachedFrom = new Map<Artifact, Artifact | undefined>([[upper, undefined]]);
  for (const each of reachedFrom.keys())
    for (const arc of upwards.get(each) ?? []) if (!reachedFrom.has(arc.upper)) reachedFrom.set(arc.upper, each);
  const back: Artifact[] = [];
  for (let at = reachedFrom.get(lower); at; at = reachedFrom.get(at)) back.push(at);
  return [lower, ...back.reverse()];
}
