import type { Artifact, Link } from "../base/project/artifact.js";
import { parentOf } from "../base/snapshot/snapshot.js";
import type { Names } from "./names.js";

export interface Edge {
  from: Artifact;
  to: Artifact;
  type: string;
  line?: number;
  /** The file that states it, if that is not `from.path`. */
  path?: string;
}

/** The links that some artifacts state, each once: as edges, or as `loose` if they should find an artifact and do not. */
export function followLinks(
  artifacts: Artifact[],
  named: Names,
): { edges: Edge[]; loose: { from: Artifact; link: Link }[] } {
  const edges: Edge[] = [];
  const loose: { from: Artifact; link: Link }[] = [];
  for (const from of artifacts) {
    const seen = new Map<string, Set<Artifact | string>>();
    for (const link of from.links) {
      const { type, line, path } = link;
      const to = targetOf(named, from, link);
      const targets = seen.get(type) ?? new Set();
      if (targets.has(to ?? link.target)) continue;
      seen.set(type, targets.add(to ?? link.target));
      if (to) edges.push({ from, to, type, line, path });
      else if (!link.optional) loose.push({ from, link });
    }
  }
  return { edges, loose };
}

/** Bounds the work for each link where one ID is used over and over. */
const MOST_CANDIDATES = 50;

/** Of several that share an ID, the nearest is meant. */
function targetOf(named: Names, from: Artifact, link: Link): Artifact | undefined {
  const folder = parentOf(link.path ?? from.path);
  // People add a remark to an ID: `0003-login (for its tokens)`.
  const [, id] = /^((?:[A-Z]{1,20}-|0)\d[\w.-]{0,200}):?\s/.exec(link.target) ?? [];
  const whole = named(link.target, folder);
  const found = (whole.length === 0 && id ? named(id, folder) : whole).slice(0, MOST_CANDIDATES);
  const others = found.filter((each) => each !== from);
  return others.find(({ path }) => parentOf(path) === folder) ?? others[0] ?? found[0];
}
