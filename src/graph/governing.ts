import { listFiles } from "../base/git/files.js";
import { logMatching } from "../base/git/history/log.js";
import type { Repository } from "../base/git/repository.js";
import { compareText, unique } from "../base/lib/collections.js";
import type { Decision } from "../base/lib/types.js";
import { coverageOf, firstCovered, matchesAmong } from "../base/project/covers.js";
import type { Project } from "../base/project/project.js";
import { listField } from "../base/text/front-matter.js";
import { allDecisions, type LinkedDecision } from "../documents/decisions/decisions.js";
import { mayApply, summarizeDecision } from "../documents/decisions/standing.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { incrementFinder, trailersIn } from "../documents/increments/trailers.js";

export interface GoverningDecision extends Decision {
  reason: string;
}

/** The decisions in force, each with the records whose `covers` it has: itself, or else what it replaces or amends. */
export function coverageOfDecisions(
  decisions: LinkedDecision[],
): { decision: LinkedDecision; sources: LinkedDecision[] }[] {
  return decisions.filter(mayApply).map((decision) => {
    const lineage = new Set([decision]);
    for (const each of lineage) {
      if (each.covers.length > 0) continue;
      for (const older of [...each.certain.supersedes, ...each.certain.amends]) lineage.add(older);
    }
    return { decision, sources: [...lineage].filter(({ covers }) => covers.length > 0) };
  });
}

/** The decisions in force over any of the sorted paths. */
export async function decisionsOver(project: Project, paths: string[]): Promise<GoverningDecision[]> {
  return coverageOfDecisions(await allDecisions(project)).flatMap(({ decision, sources }) => {
    for (const source of sources) {
      const found = firstCovered(source.covers, paths);
      const inherited = source === decision ? "" : `, taken over from ${source.id}`;
      if (found) return { ...summarizeDecision(decision), reason: `covers ${found.glob}${inherited}` };
    }
    return [];
  });
}

/** The decisions in force over an increment's code. Git is asked only if some decision covers anything. */
export async function governingDecisions(
  repo: Repository,
  project: Project,
  increment: LoadedIncrement,
): Promise<GoverningDecision[]> {
  if (!(await allDecisions(project)).some(({ covers }) => covers.length > 0)) return [];
  const paths = await Promise.all([coveredCode(repo, increment), committedCode(repo, project, increment)]);
  return decisionsOver(project, unique(paths.flat()).sort(compareText));
}

async function coveredCode(repo: Repository, { fields, metadata }: LoadedIncrement): Promise<string[]> {
  const { globs } = coverageOf([...listField(fields.covers), ...listField(metadata.covers)]);
  const files = globs.length > 0 ? await listFiles(repo) : [];
  return globs.flatMap((glob) => {
    const found = matchesAmong(glob, files);
    // Code that is yet to be written is governed too, so use the glob itself as a path.
    return found.length > 0 ? found : [glob.base, glob.text];
  });
}

async function committedCode(repo: Repository, project: Project, { number, path }: LoadedIncrement): Promise<string[]> {
  const find = await incrementFinder(project);
  return (await logMatching(repo, `increment ?:.*${number}`))
    .filter(({ message }) => trailersIn(message).some((name) => find(name).some((each) => each.path === path)))
    .flatMap(({ changes }) => changes.map((change) => change.path));
}
