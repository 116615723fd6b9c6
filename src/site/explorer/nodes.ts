import { cached, groupBy, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { shortenText } from "../../base/text/markdown/write.js";
import type { Graph } from "../../graph/graph.js";
import { stepsFrom } from "../../graph/walk.js";
import { FRONT_PAGE, type GraphNode, type GraphStep, hrefBetween } from "../page.js";
import type { Places } from "../sources/places.js";
import { LONGEST_TITLE } from "../sources/source.js";

/** Two artifacts can share an ID, but each node needs an address of its own. The second gets " (2)". */
export function uniqueIds(artifacts: Artifact[]): Map<Artifact, string> {
  const counts = new Map<string, number>();
  return new Map(
    artifacts.map((artifact) => {
      const count = (counts.get(artifact.id) ?? 0) + 1;
      counts.set(artifact.id, count);
      return [artifact, count > 1 ? `${artifact.id} (${count})` : artifact.id];
    }),
  );
}

interface Neighbour {
  artifact: Artifact;
  direction?: "up" | "down";
  words: string;
}

/** An ambiguous link is no edge of the graph, but the reader should hear of it at each of its possible ends. */
function ambiguousNeighbours({ dangling }: Graph): Map<Artifact, Neighbour[]> {
  const neighbours = new Map<Artifact, Neighbour[]>();
  for (const { from, candidates } of dangling) {
    for (const candidate of candidates) {
      cached(neighbours, from, () => []).push({ artifact: candidate, words: "ambiguous: may mean" });
      cached(neighbours, candidate, () => []).push({ artifact: from, words: "ambiguous: may be meant by" });
    }
  }
  return neighbours;
}

/** One step for an artifact, however many links lead to it. A mere "related" is dropped beside a link that says more. */
function mergeLinks(links: Neighbour[], id: string): GraphStep {
  const side = links.find(({ direction }) => direction)?.direction;
  const words = links.filter(({ direction }) => !side || direction).map((link) => link.words);
  return [side ?? "related", unique(words).join(", "), id];
}

export function graphNodes(graph: Graph, ids: Map<Artifact, string>, places: Places): GraphNode[] {
  const ambiguous = ambiguousNeighbours(graph);
  return graph.artifacts.map((artifact) => {
    const links: Neighbour[] = [...stepsFrom(graph, artifact), ...(ambiguous.get(artifact) ?? [])];
    const byNeighbour = groupBy(links, (link) => link.artifact);
    byNeighbour.delete(artifact);
    const place = places.ofArtifact(artifact);
    return {
      id: ids.get(artifact) ?? artifact.id,
      kind: artifact.kind,
      title: shortenText(artifact.title, LONGEST_TITLE),
      status: artifact.status,
      href: hrefBetween(FRONT_PAGE, place?.path ?? FRONT_PAGE, place?.anchor),
      steps: [...byNeighbour].map(([neighbour, some]) => mergeLinks(some, ids.get(neighbour) ?? neighbour.id)),
    };
  });
}
