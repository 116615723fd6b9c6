import { listFiles } from "../base/git/files.js";
import { logOfPath } from "../base/git/history/log.js";
import type { Repository } from "../base/git/repository.js";
import { groupBy } from "../base/lib/collections.js";
import { type Finding, plural, warning } from "../base/lib/findings.js";
import type { Artifact } from "../base/project/artifact.js";
import { firstCovered } from "../base/project/covers.js";
import type { Project } from "../base/project/project.js";
import { exists, isWithin } from "../base/snapshot/snapshot.js";
import { allCapabilities } from "../documents/capabilities/capabilities.js";
import { idKey } from "../documents/increments/read/local-ids.js";
import { incrementFinder, trailersIn } from "../documents/increments/trailers.js";
import { readApplicability } from "../graph/applicability.js";
import { decisionsOver } from "../graph/governing.js";
import { type Graph, graphOf } from "../graph/graph.js";
import { testsAmong } from "../work/test-plan/untested.js";
import { shallowWarning } from "./drift/drift.js";

type Reason = [artifact: Artifact, reason: string];

/** The link types that are followed one step further, and how each reads as a reason. */
const OUTWARD: Record<string, string> = {
  changes: "changed by",
  implements: "implemented by",
  satisfies: "satisfied by",
  decides: "decided by",
};

const ORDER = ["decision", "capability", "requirement", "criterion", "increment"];

/** The documents that explain a file or folder, each with its reasons. The path need not exist yet, or any longer. */
export async function why(
  repo: Repository,
  project: Project,
  path: string,
): Promise<{ behind: { artifact: Artifact; reasons: string[] }[]; findings: Finding[] }> {
  const [graph, files] = await Promise.all([graphOf(project), listFiles(repo)]);
  const within = files.filter((each) => isWithin(path, each));
  const paths = within.length > 0 ? within : [path];
  const { holds } = await readApplicability(project, graph);
  // Retired documents are left out, except abandoned work whose commits changed the file.
  const direct = [
    ...[...(await byCoverage(project, graph, paths)), ...(await byTests(project, graph, paths))].filter(([each]) =>
      holds(each),
    ),
    ...(await byCommits(repo, project, graph, path, paths[0] === path)),
  ];
  const known = new Set(direct.map(([artifact]) => artifact));
  const further = [...known]
    .flatMap((each) => linkedTo(graph, each))
    .filter(([each]) => holds(each) && !known.has(each));
  const rank = ({ kind }: Artifact): number => (ORDER.includes(kind) ? ORDER.indexOf(kind) : ORDER.length);
  const behind = [...groupBy([...direct, ...further], ([artifact]) => artifact)]
    .map(([artifact, entries]) => ({ artifact, reasons: [...new Set(entries.map(([, reason]) => reason))] }))
    .sort((a, b) => rank(a.artifact) - rank(b.artifact));
  const fix = "A path starts at the current folder.";
  const absent = (await exists(project.files, path))
    ? []
    : [warning("no-such-path", "There is no such file or folder now.", { path, fix })];
  return { behind, findings: [...absent, ...shallowWarning(repo)] };
}

async function byCoverage(project: Project, graph: Graph, paths: string[]): Promise<Reason[]> {
  const decisions = new Map((await decisionsOver(project, paths)).map(({ path, reason }) => [path, reason]));
  return graph.artifacts.flatMap((artifact): Reason[] => {
    const found = firstCovered(artifact.covers, paths);
    const reason = found ? `covers ${found.glob}` : artifact.kind === "decision" && decisions.get(artifact.path);
    return reason ? [[artifact, reason]] : [];
  });
}

async function byCommits(
  repo: Repository,
  project: Project,
  graph: Graph,
  path: string,
  isFile: boolean,
): Promise<Reason[]> {
  const [log, find] = await Promise.all([logOfPath(repo, path, isFile), incrementFinder(project)]);
  const named = log.flatMap(({ id, message }) =>
    trailersIn(message)
      .flatMap(find)
      .map((folder) => ({ id, folder })),
  );
  const byFolder = groupBy(named, ({ folder }) => folder.path);
  return graph.artifacts.flatMap((artifact): Reason[] => {
    const commits = artifact.kind === "increment" && byFolder.get(artifact.path);
    if (!commits) return [];
    const last = commits[0]?.id.slice(0, 10);
    const count = plural(commits.length, "commit");
    return [[artifact, commits.length === 1 ? `trailer of commit ${last}` : `trailer of ${count}, the last ${last}`]];
  });
}

async function byTests(project: Project, graph: Graph, paths: string[]): Promise<Reason[]> {
  const tests = await testsAmong(project, paths);
  if (tests.size === 0) return [];
  const criteria = new Map<string, string>();
  const scenarios = new Map<string, string>();
  for (const [path, named] of tests) {
    for (const { increment, key } of named.criteria)
      criteria.set(`${increment.specFile?.path}/${key}`, `named in ${path}`);
    for (const name of named.scenarios) scenarios.set(name, `its scenario "${name}" is named in ${path}`);
  }
  const requirements = new Map(
    (await allCapabilities(project))
      .flatMap((each) => each.requirements)
      .map((each) => [each.id, each.scenarios.map(({ name }) => scenarios.get(name)).find(Boolean)]),
  );
  return graph.artifacts.flatMap((artifact): Reason[] => {
    const { kind, id, path } = artifact;
    const reason =
      kind === "criterion" ? criteria.get(`${path}/${idKey(id.slice(id.lastIndexOf("/") + 1))}`) : requirements.get(id);
    return reason ? [[artifact, reason]] : [];
  });
}

/** One link further: a capability's requirements, what an increment changed or decided, a criterion's increment. */
function linkedTo(graph: Graph, artifact: Artifact): Reason[] {
  const { id, kind } = artifact;
  const outward = graph.outOf(artifact).flatMap(({ type, to }): Reason[] => {
    if (Object.hasOwn(OUTWARD, type)) return [[to, `${OUTWARD[type]} ${id}`]];
    if (kind === "criterion" && type === "parent") return [[incrementAbove(graph, to), `holds ${id}`]];
    return to.kind === "decision" && kind !== "decision" ? [[to, `linked from ${id}`]] : [];
  });
  const inward = graph.into(artifact).flatMap(({ type, from }): Reason[] => {
    if (kind === "capability" && type === "parent" && from.kind === "requirement") return [[from, `part of ${id}`]];
    return from.kind === "decision" && kind !== "decision" ? [[from, `linked to ${id}`]] : [];
  });
  return [...outward, ...inward];
}

const incrementAbove = (graph: Graph, part: Artifact): Artifact =>
  (part.kind === "story" && graph.outOf(part).find(({ type }) => type === "parent")?.to) || part;
