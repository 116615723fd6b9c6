import { cached, unique } from "../../collections.js";
import type { Artifact } from "../../model/artifact.js";
import type { Graph } from "../../model/graph.js";
import type { PageLink, SiteContent, SitePage } from "./page.js";
import type { Drafted, Places } from "./places.js";

export const pageLink = ({ path, draft }: Drafted): PageLink => ({ path, title: draft.title });

/** Each folder of records has numbers of its own, but a node of the site's graph needs an ID to itself. */
export function uniqueIds(artifacts: Artifact[]): Map<Artifact, string> {
  const counts = new Map<string, number>();
  return new Map(
    artifacts.map((artifact) => {
      const count = cached(counts, artifact.id, () => 0) + 1;
      counts.set(artifact.id, count);
      return [artifact, count > 1 ? `${artifact.id} (${count})` : artifact.id];
    }),
  );
}

export function siteGraph(graph: Graph, places: Places, ids: Map<Artifact, string>): SiteContent["graph"] {
  const nodes = graph.artifacts.flatMap((artifact) => {
    const { kind, title, status } = artifact;
    const page = places.ofArtifact(artifact)?.page.path;
    return page ? { id: ids.get(artifact) ?? artifact.id, kind, title, status, page } : [];
  });
  const shown = new Set(nodes.map(({ id }) => id));
  const edges = graph.edges
    .map(({ from, to, type }) => ({ from: ids.get(from) ?? "", to: ids.get(to) ?? "", type }))
    .filter(({ from, to }) => shown.has(from) && shown.has(to));
  return { nodes, edges };
}

/** What has replaced or changed an artifact. A proposal has done neither yet, and a rejected one never will. */
export function noticeOf(graph: Graph, places: Places, artifact: Artifact): SitePage["notice"] {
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
    const to = others.flatMap((other) => places.ofArtifact(other)?.page ?? []).map(pageLink);
    return to.length > 0 ? { label, to } : [];
  });
  return notice.length > 0 ? notice : undefined;
}
