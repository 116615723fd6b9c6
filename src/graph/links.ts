import type { Artifact, Link } from "../base/project/artifact.js";
import { narrowByContext } from "../base/project/disambiguate.js";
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

/** A link that gives no edge. */
export interface LooseLink {
  from: Artifact;
  link: Link;
  /** None if its target is not there, and several if it is ambiguous. */
  candidates: Artifact[];
}

/** The links that some artifacts state, each once: as edges, or as `loose` if they do not find one artifact. */
export function followLinks(artifacts: Artifact[], named: Names): { edges: Edge[]; loose: LooseLink[] } {
  const edges: Edge[] = [];
  const loose: LooseLink[] = [];
  for (const from of artifacts) {
    const seen = new Map<string, Set<Artifact | string>>();
    for (const { link, candidates } of resolveLinks(named, from)) {
      const { type, line, path } = link;
      const to = candidates.length === 1 ? candidates[0] : undefined;
      const targets = seen.get(type) ?? new Set();
      if (targets.has(to ?? link.target)) continue;
      seen.set(type, targets.add(to ?? link.target));
      if (to) edges.push({ from, to, type, line, path });
      else if (!link.optional || candidates.length > 0) loose.push({ from, link, candidates });
    }
  }
  return { edges, loose };
}

/** People give a link or a title once, and from then on only the number. */
function resolveLinks(named: Names, from: Artifact): Omit<LooseLink, "from">[] {
  const resolved = from.links.map((link) => ({ link, candidates: candidatesOf(named, from, link) }));
  if (resolved.every(({ candidates }) => candidates.length < 2)) return resolved;
  const certain = new Set(resolved.flatMap(({ candidates }) => (candidates.length === 1 ? candidates : [])));
  return resolved.map(({ link, candidates }) => {
    // A record's own pointers have been narrowed as far as is safe.
    const known = link.among ? [] : candidates.filter((each) => certain.has(each));
    return { link, candidates: known.length === 1 ? known : candidates };
  });
}

/** Bounds the work for each link where one ID is used over and over. */
const MOST_CANDIDATES = 50;

function artifactsNamed(named: Names, { target, among }: Link, folder: string): Artifact[] {
  if (among) return among.flatMap((path) => named(path));
  const found = named(target, folder);
  // People add a remark to an ID: `0003-login (for its tokens)`.
  const [, id] = /^((?:[A-Z]{1,20}-|0)\d[\w.-]{0,200}):?\s/.exec(target) ?? [];
  return found.length === 0 && id ? named(id, folder) : found;
}

/** Of several that share an ID, the one that the text points to is meant, or else a neighbour. */
function candidatesOf(named: Names, from: Artifact, link: Link): Artifact[] {
  const folder = parentOf(link.path ?? from.path);
  const found = artifactsNamed(named, link, folder).slice(0, MOST_CANDIDATES);
  if (found.length < 2) return found;
  const others = found.filter((each) => each !== from);
  const meant = narrowByContext(others, link.context ?? link.target);
  const neighbours = meant.filter(({ path }) => parentOf(path) === folder);
  const left = neighbours.length > 0 ? neighbours : meant;
  // An ID that one file repeats is a fault of that file, and reported there.
  return left.every(({ path }) => path === left[0]?.path) ? left.slice(0, 1) : left;
}
