import { collect, groupBy } from "../collections.js";
import type { Finding } from "../findings.js";
import { kindOf, parentOf } from "../snapshot/snapshot.js";
import type { Artifact, Link } from "./artifact.js";
import { pickArtifact } from "./graph-find.js";
import { type Names, namesOf, pathsOf } from "./graph-names.js";
import { once, type Project } from "./project.js";
import { SOURCES } from "./sources.js";

export { summarizeArtifact } from "./artifact.js";

export interface Edge {
  from: Artifact;
  to: Artifact;
  type: string;
  line?: number;
  /** The file that states it, if that is not `from.path`. */
  path?: string;
}

export interface Graph {
  artifacts: Artifact[];
  edges: Edge[];
  /** Links whose target is neither an artifact nor a file. */
  dangling: { from: Artifact; link: Link }[];
  problems: Finding[];
  outOf(artifact: Artifact): Edge[];
  into(artifact: Artifact): Edge[];
  /** The artifacts that an ID or a path can mean. */
  named: Names;
}

export const graphOf = once(async (project): Promise<Graph> => {
  const read = await Promise.all(SOURCES.map((source) => source(project)));
  const artifacts = read.flatMap((each) => each.artifacts);
  const named = namesOf(artifacts);
  const edges: Edge[] = [];
  const loose: Graph["dangling"] = [];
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
  const [outgoing, incoming] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  return {
    artifacts,
    edges,
    dangling: await collect(loose, async (each) => ((await leadsElsewhere(project, each)) ? undefined : each)),
    problems: read.flatMap((each) => each.problems),
    outOf: (artifact) => outgoing.get(artifact) ?? [],
    into: (artifact) => incoming.get(artifact) ?? [],
    named,
  };
});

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

/** An address, or a file that is no artifact. */
async function leadsElsewhere(project: Project, { from, link }: Graph["dangling"][number]): Promise<boolean> {
  if (/^https?:\/\//i.test(link.target)) return true;
  if (!/[./]/.test(link.target) || link.target.length > 250 || /\p{Cc}|%00/u.test(link.target)) return false;
  const paths = pathsOf(link.target, parentOf(link.path ?? from.path));
  return (await collect(paths, (path) => kindOf(project.files, path))).length > 0;
}

/** The one artifact that a loosely typed ID or a path means. */
export const findArtifact = async (project: Project, typed: string): Promise<Artifact> =>
  pickArtifact(project, await graphOf(project), typed);
