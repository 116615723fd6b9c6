// The whole graph for one reading, with only one increment's parts in memory at a time.
import { parentOf } from "../snapshot/snapshot.js";
import type { Artifact } from "./artifact.js";
import type { Graph } from "./graph.js";
import { followLinks } from "./graph-links.js";
import { namesOf } from "./graph-names.js";
import { partsAmong } from "./graph-parts.js";

/** Its ends count in the artifacts of the whole graph, where each increment is followed by its parts. */
export interface NumberedEdge {
  from: number;
  to: number;
  type: string;
}

/** The edges of the whole graph, in their order, from the coarse one. */
export function* numberedEdges({ artifacts }: Graph): Generator<NumberedEdge> {
  const numbers = new Map<Artifact | string, number>();
  let count = 0;
  for (const artifact of artifacts) {
    numbers.set(artifact, count++);
    if (artifact.parts) numbers.set(artifact.path, count);
    count += artifact.parts?.count ?? 0;
  }
  const numberOf = (artifact: Artifact): number =>
    numbers.get(artifact) ?? (numbers.get(parentOf(artifact.path)) ?? 0) + (artifact.ordinal ?? 0);
  const parts = partsAmong(artifacts);
  const named = namesOf(artifacts, parts);
  for (const artifact of artifacts) {
    const { edges } = followLinks([artifact].concat(parts.of(artifact)), named);
    for (const { from, to, type } of edges) yield { from: numberOf(from), to: numberOf(to), type };
    parts.forget();
  }
}
