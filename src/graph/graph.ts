import { collect, groupBy } from "../base/lib/collections.js";
import type { Finding } from "../base/lib/findings.js";
import type { Artifact, Source } from "../base/project/artifact.js";
import { once, type Project } from "../base/project/project.js";
import { kindOf, parentOf } from "../base/snapshot/snapshot.js";
import { pickArtifact } from "./find.js";
import { type Edge, followLinks, type LooseLink } from "./links.js";
import { looseKey, type Names, namesOf, pathsOf } from "./names.js";
import { type Parts, partsAmong } from "./parts.js";
import { SOURCES } from "./sources.js";

export { summarizeArtifact } from "../base/project/artifact.js";
export type { Edge };

export interface Graph {
  artifacts: Artifact[];
  edges: Edge[];
  /** Links whose target is neither an artifact nor a file, or could be any of several artifacts. */
  dangling: LooseLink[];
  problems: Finding[];
  outOf(artifact: Artifact): Edge[];
  into(artifact: Artifact): Edge[];
  /** The artifacts that an ID or a path can mean. */
  named: Names;
}

interface Nodes {
  artifacts: Artifact[];
  parts: Parts;
  named: Names;
  problems: Finding[];
}

async function readNodes(project: Project, sources: Source[]): Promise<Nodes> {
  const read = await Promise.all(sources.map((source) => source(project)));
  const artifacts = read.flatMap((each) => each.artifacts);
  const parts = partsAmong(artifacts);
  return { artifacts, parts, named: namesOf(artifacts, parts), problems: read.flatMap((each) => each.problems) };
}

const readSources = once((project) => readNodes(project, SOURCES));

export const graphOf = once(
  async (project): Promise<Graph> =>
    joined(project, { ...(await readSources(project)), artifacts: await allArtifacts(project) }),
);

/** A coarse graph of other sources than the usual ones. */
export const graphFrom = async (project: Project, sources: Source[]): Promise<Graph> =>
  joined(project, await readNodes(project, sources));

/**
 * The graph without the stories, criteria and tasks of increments, which are nearly all of it.
 * `named` still finds them, and a link to one is still an edge.
 */
export const coarseGraphOf = once(async (project): Promise<Graph> => joined(project, await readSources(project)));

/** The nodes of the graph, for whoever needs no link. */
export const allArtifacts = once(async (project): Promise<Artifact[]> => {
  const { artifacts, parts } = await readSources(project);
  return artifacts.flatMap((artifact) => [artifact].concat(parts.of(artifact)));
});

async function joined(project: Project, { artifacts, named, problems }: Nodes): Promise<Graph> {
  const { edges, loose } = followLinks(artifacts, named);
  let outgoing: Map<Artifact, Edge[]> | undefined;
  let incoming: Map<Artifact, Edge[]> | undefined;
  return {
    artifacts,
    edges,
    dangling: await danglingAmong(project, loose),
    problems,
    outOf(artifact) {
      outgoing ??= groupBy(edges, ({ from }) => from);
      return outgoing.get(artifact) ?? [];
    },
    into(artifact) {
      incoming ??= groupBy(edges, ({ to }) => to);
      return incoming.get(artifact) ?? [];
    },
    named,
  };
}

const danglingAmong = (project: Project, loose: Graph["dangling"]): Promise<Graph["dangling"]> =>
  collect(loose, async (each) => ((await leadsElsewhere(project, each)) ? undefined : each));

/** An address, or a file that is no artifact. */
async function leadsElsewhere(project: Project, { from, link, candidates }: LooseLink): Promise<boolean> {
  if (candidates.length > 0) return false;
  if (/^https?:\/\//i.test(link.target)) return true;
  if (!/[./]/.test(link.target) || link.target.length > 250 || /\p{Cc}|%00/u.test(link.target)) return false;
  const paths = pathsOf(link.target, parentOf(link.path ?? from.path));
  return (await collect(paths, (path) => kindOf(project.files, path))).length > 0;
}

/** The one artifact that a loosely typed ID or a path means. */
export async function findArtifact(project: Project, typed: string): Promise<Artifact> {
  const { named } = await readSources(project);
  const [only, other] = looseKey(typed) === "" ? [] : named(typed.trim());
  // Most are typed in full, and then the other parts need not be made.
  return only && !other ? only : pickArtifact(project, { artifacts: await allArtifacts(project), named }, typed);
}
