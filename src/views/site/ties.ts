import { groupBy, unique } from "../../collections.js";
import type { Artifact } from "../../model/artifact.js";
import type { Graph } from "../../model/graph.js";
import { followLinks } from "../../model/graph-links.js";
import { looseKey } from "../../model/graph-names.js";
import { numberedEdges } from "../../model/graph-numbers.js";
import { unpackParts } from "../../model/graph-parts.js";
import type { PageLink, SiteGraph, SitePage } from "./page.js";
import type { Places } from "./places.js";
import { FRONT_PAGE } from "./sections.js";
import type { Source } from "./source.js";

type PageOf = (artifact: Artifact) => SitePage | undefined;

export const pageLink = ({ path, title }: SitePage): PageLink => ({ path, title });

/** Each folder of records has numbers of its own, but a node of the site's graph needs an ID to itself. */
export function idMaker(): (artifact: Artifact) => string {
  const counts = new Map<string, number>();
  return ({ id }) => {
    const count = (counts.get(id) ?? 0) + 1;
    counts.set(id, count);
    return count > 1 ? `${id} (${count})` : id;
  };
}

/** The whole graph, from the coarse one and the path of the page of each of its artifacts. */
export function siteGraph(graph: Graph, pages: (string | undefined)[]): SiteGraph | undefined {
  if (graph.artifacts.length === 0) return undefined;
  return {
    *nodes() {
      const idOf = idMaker();
      // A part's ID can only clash with one that has its prefix, so the others need not be remembered.
      const twins = groupBy(graph.artifacts, ({ parts }) => parts?.prefix);
      for (const [at, whole] of graph.artifacts.entries()) {
        const page = pages[at] ?? FRONT_PAGE;
        const partId = twins.get(whole.parts?.prefix)?.length === 1 ? idMaker() : idOf;
        for (const artifact of [whole].concat(unpackParts(whole))) {
          const { kind, title, status } = artifact;
          yield { id: (artifact === whole ? idOf : partId)(artifact), kind, title, status, page };
        }
      }
    },
    edges: () => numberedEdges(graph),
    size: graph.edges.length,
  };
}

export function* edgesBetweenPages(graph: Graph, { pageOf }: Places): Generator<[from: Source, to: Source]> {
  // A part's links stay in its increment, unless another of the same name has what that lacks.
  const byName = groupBy(
    graph.artifacts.filter(({ id, parts }) => parts?.prefix === id),
    ({ id }) => looseKey(id),
  );
  const twins = new Set([...byName.values()].filter(({ length }) => length > 1).flat());
  for (const artifact of graph.artifacts) {
    const parts = twins.has(artifact) ? unpackParts(artifact) : [];
    for (const edge of graph.outOf(artifact).concat(followLinks(parts, graph.named).edges)) {
      const [from, to] = [pageOf(edge.from), pageOf(edge.to)];
      if (from && to) yield [from, to];
    }
  }
}

/** What has replaced or changed an artifact. A proposal has done neither yet, and a rejected one never will. */
export function noticeOf(graph: Graph, pageOf: PageOf, artifact: Artifact): SitePage["notice"] {
  const by = (type: string): Artifact[] =>
    graph.into(artifact).flatMap((edge) => (edge.type === type ? edge.from : []));
  const named = graph.outOf(artifact).flatMap(({ type, to }) => (type === "superseded-by" ? to : []));
  const successors = unique([...by("supersedes"), ...named]);
  const isProposed = ({ status }: Artifact): boolean => status === "proposed";
  const stands = (other: Artifact): boolean => !isProposed(other) && other.status !== "rejected";
  const isSuperseded = artifact.status === "superseded";
  const notice = Object.entries({
    "Superseded by": successors.filter((other) => isSuperseded || stands(other)),
    "Amended by": by("amends").filter(stands),
    "Would be superseded by": isSuperseded ? [] : successors.filter(isProposed),
    "Would be amended by": by("amends").filter(isProposed),
  }).flatMap(([label, others]) => {
    const to = others.flatMap((other) => pageOf(other) ?? []).map(pageLink);
    return to.length > 0 ? { label, to } : [];
  });
  return notice.length > 0 ? notice : undefined;
}
