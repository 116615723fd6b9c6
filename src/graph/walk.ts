import type { Artifact } from "../base/project/artifact.js";
import { linkType } from "../base/project/kinds.js";
import type { Edge, Graph } from "./graph.js";

export type Direction = "up" | "down";

/** An edge, seen from one of its ends. */
export interface Step {
  edge: Edge;
  origin: Artifact;
  artifact: Artifact;
  /** Undefined where neither end rests on the other. */
  direction: Direction | undefined;
  /** Reads as "origin WORDS artifact". */
  words: string;
}

/** An artifact's links, outgoing and incoming. */
export function stepsFrom(graph: Graph, origin: Artifact): Step[] {
  const step = (edge: Edge, end: "from" | "to"): Step => {
    const { upstream, forwards, backwards } = linkType(edge.type);
    const towards = upstream === end ? "up" : "down";
    const direction = upstream === "neither" ? undefined : towards;
    return { edge, origin, artifact: edge[end], direction, words: end === "to" ? forwards : backwards };
  };
  return [...graph.outOf(origin).map((edge) => step(edge, "to")), ...graph.into(origin).map((e) => step(e, "from"))];
}

export type Reached = Step & { depth: number };

/** Everything reachable in one direction, breadth first. */
export function walk(
  graph: Graph,
  start: Artifact,
  direction: Direction,
  follows: (step: Step) => boolean = () => true,
): Reached[] {
  const depths = new Map([[start, 0]]);
  const reached: Reached[] = [];
  // A map's iterator also visits what is added on the way.
  for (const [origin, depth] of depths) {
    for (const step of stepsFrom(graph, origin)) {
      if (step.direction !== direction || depths.has(step.artifact) || !follows(step)) continue;
      depths.set(step.artifact, depth + 1);
      reached.push({ ...step, depth: depth + 1 });
    }
  }
  return reached;
}

/** What an artifact rests on directly, by links of one chain: "parent", "dependency" or "succession". */
export const above = (graph: Graph, artifact: Artifact, chain: string): Artifact[] =>
  along(graph, artifact, chain, "up");

export const below = (graph: Graph, artifact: Artifact, chain: string): Artifact[] =>
  along(graph, artifact, chain, "down");

const along = (graph: Graph, artifact: Artifact, chain: string, direction: Direction): Artifact[] => [
  ...new Set(
    stepsFrom(graph, artifact)
      .filter((step) => step.direction === direction && linkType(step.edge.type).chain === chain)
      .map((step) => step.artifact),
  ),
];
