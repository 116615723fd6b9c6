import { unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Graph } from "../../graph/graph.js";
import type { PageLink, SiteGraph, SitePage } from "../page.js";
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

export function siteGraph(graph: Graph, pageOf: PageOf): SiteGraph | undefined {
  if (graph.artifacts.length === 0) return undefined;
  const idOf = idMaker();
  const nodes = graph.artifacts.map((artifact) => {
    const { kind, title, status } = artifact;
    return { id: idOf(artifact), kind, title, status, page: pageOf(artifact)?.path ?? FRONT_PAGE };
  });
  const numbers = new Map(graph.artifacts.map((artifact, at) => [artifact, at]));
  const edges = graph.edges.map(({ from, to, type }) => ({
    from: numbers.get(from) ?? 0,
    to: numbers.get(to) ?? 0,
    type,
  }));
  return { nodes: () => nodes, edges: () => edges, size: edges.length };
}

export function* edgesBetweenPages(graph: Graph, { pageOf }: Places): Generator<[from: Source, to: Source]> {
  for (const edge of graph.edges) {
    const from = pageOf(edge.from);
    const to = pageOf(edge.to);
    if (from && to) yield [from, to];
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
    "Would be superseded by": isSuperseded ? [] : [...successors.filter(isProposed), ...by("proposed-successor")],
    "Would be amended by": [...by("amends").filter(isProposed), ...by("proposed-amendment")],
  }).flatMap(([label, others]) => {
    const to = others.flatMap((other) => pageOf(other) ?? []).map(pageLink);
    return to.length > 0 ? { label, to } : [];
  });
  return notice.length > 0 ? notice : undefined;
}
