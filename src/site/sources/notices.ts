// The banner of a page whose artifact has been replaced or amended.
import { cached, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Applicability } from "../../graph/applicability.js";
import type { Graph } from "../../graph/graph.js";
import { type Notice, pageLink, type SitePage } from "../page.js";

const isProposed = ({ status }: Artifact): boolean => /^(?:proposed|draft|open)$/i.test(status);
const isDecided = (artifact: Artifact): boolean => !isProposed(artifact) && artifact.status !== "rejected";

export const SUPERSEDED_BY = "Superseded by";

type Line = [label: string, artifacts: Artifact[]];

export function noticeFinder(
  graph: Graph,
  { holds }: Applicability,
  pageOf: (artifact: Artifact) => SitePage | undefined,
): (artifact: Artifact) => Notice[] {
  const linkingBy = (artifact: Artifact, ...types: string[]): Artifact[] =>
    graph.into(artifact).flatMap(({ type, from }) => (types.includes(type) && from !== artifact ? from : []));

  const successors = new Map<Artifact, Artifact[]>();
  const successorsOf = (artifact: Artifact): Artifact[] =>
    cached(successors, artifact, () => {
      const named = graph.outOf(artifact).flatMap(({ type, to }) => (type === "superseded-by" ? to : []));
      return unique([...linkingBy(artifact, "supersedes", "proposed-successor"), ...named]);
    });

  /** Says where a chain of successors ends, unless the reader gets there by the first step anyway. */
  function endOfChain(artifact: Artifact, direct: Artifact[]): Line[] {
    const chain = new Set(direct);
    for (const each of chain) for (const next of successorsOf(each)) if (isDecided(next)) chain.add(next);
    const current = [...chain].filter(holds);
    const binding = current.filter(({ status }) => status !== "unknown");
    const isDecision = artifact.kind === "decision";
    if (binding.length > 0) {
      const isDirect = binding.every((each) => direct.includes(each));
      return isDirect ? [] : [[isDecision ? "In force now:" : "Current now:", binding]];
    }
    const unknown = [...chain].filter(({ status }) => status === "unknown");
    if (unknown.length > 0)
      return [["No successor is known to be in force. The status of the latest is unknown:", unknown]];
    return [[isDecision ? "No successor is in force." : "No successor is current.", []]];
  }

  return (artifact) => {
    const decided = successorsOf(artifact).filter(isDecided);
    const amendments = linkingBy(artifact, "amends", "proposed-amendment");
    const others: Line[] = [
      ["Amended by", amendments.filter(isDecided)],
      ["Proposed successor:", successorsOf(artifact).filter(isProposed)],
      ["Proposed amendment:", amendments.filter(isProposed)],
    ];
    const lines: Line[] = [];
    if (decided.length > 0) lines.push([SUPERSEDED_BY, decided], ...endOfChain(artifact, decided));
    else if (artifact.status === "superseded")
      lines.push(["Superseded. It no longer applies, and no successor is in force.", []]);
    lines.push(...others.filter(([, artifacts]) => artifacts.length > 0));
    return lines.map(([label, artifacts]) => ({
      label,
      to: artifacts.flatMap((each) => pageOf(each) ?? []).map(pageLink),
    }));
  };
}
