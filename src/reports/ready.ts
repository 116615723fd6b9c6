import { groupBy } from "../base/lib/collections.js";
import type { Artifact } from "../base/project/artifact.js";
import { KINDS, linkType, roleOf } from "../base/project/kinds.js";
import type { Graph } from "../graph/graph.js";
import { above, below } from "../graph/walk.js";

export interface Work {
  artifact: Artifact;
  /** Its own priority, or else its nearest ancestor's. */
  priority: number;
  /** The open artifacts that wait for it. */
  unblocks: Artifact[];
  blockedBy: Artifact[];
  /** What it depends on that is not there, and so cannot be known to be done. */
  missing: string[];
}

const MEDIUM = 2;

const depth = ({ kind }: Artifact): number => KINDS.findIndex(({ name }) => name === kind);

/** Highest priority first, then what unblocks the most, then the smallest kind of work. */
export function openWork(graph: Graph): { ready: Work[]; blocked: Work[] } {
  const priorityOf = inheritedPriority(graph);
  const missing = groupBy(
    graph.dangling.filter(({ link }) => linkType(link.type).chain === "dependency" && link.type !== "blocks"),
    ({ from }) => from,
  );
  const work = graph.artifacts
    .filter((each) => roleOf(each) === "work" && !each.resolved)
    .map((artifact) => ({
      artifact,
      priority: priorityOf(artifact),
      unblocks: below(graph, artifact, "dependency").filter(({ resolved }) => !resolved),
      blockedBy: above(graph, artifact, "dependency").filter(({ resolved }) => !resolved),
      missing: missing.get(artifact)?.map(({ link }) => link.target) ?? [],
    }))
    .sort(
      (a, b) =>
        b.priority - a.priority || b.unblocks.length - a.unblocks.length || depth(b.artifact) - depth(a.artifact),
    );
  const waits = (each: Work): boolean => each.blockedBy.length + each.missing.length > 0;
  return { ready: work.filter((each) => !waits(each)), blocked: work.filter(waits) };
}

/** Remembers the priority of each ancestor that it visits, so a long chain of parents is walked once. */
function inheritedPriority(graph: Graph): (artifact: Artifact) => number {
  const known = new Map<Artifact, number | undefined>();
  // A swain artifact may name its vision beside its epic, and the epic is the nearer.
  const parentOf = (child: Artifact): Artifact | undefined =>
    above(graph, child, "parent").sort((a, b) => depth(b) - depth(a))[0];
  return (artifact) => {
    const climbed = new Set<Artifact>();
    let at: Artifact | undefined = artifact;
    while (at && at.priority === undefined && !known.has(at) && !climbed.has(at)) {
      climbed.add(at);
      at = parentOf(at);
    }
    const weight = at && (at.priority ?? known.get(at));
    for (const each of climbed) known.set(each, weight);
    return weight ?? MEDIUM;
  };
}
