import { compareText, unique } from "../collections.js";
import { listField } from "../formats/front-matter.js";
import { listFiles } from "../git/files.js";
import { logMatching } from "../git/log.js";
import type { Repository } from "../git/repository.js";
import { coverageOf, firstCovered, matchesAmong } from "../model/covers.js";
import { allDecisions, inForce, type LinkedDecision, summarizeDecision } from "../model/decisions.js";
import type { LoadedIncrement } from "../model/increments.js";
import type { Project } from "../model/project.js";
import { incrementFinder, trailersIn } from "../model/trailers.js";
import type { Decision } from "../types.js";

export interface GoverningDecision extends Decision {
  reason: string;
}

/** The decisions in force over any of the sorted paths. One without `covers` inherits from what it replaces or amends. */
export async function decisionsOver(project: Project, paths: string[]): Promise<GoverningDecision[]> {
  const decisions = await allDecisions(project);
  const byPath = new Map(decisions.map((each) => [each.path, each]));
  function reasonFor(decision: LinkedDecision): string | undefined {
    const lineage = new Set([decision]);
    for (const each of lineage) {
      const found = firstCovered(each.covers, paths);
      if (found) return `covers ${found.glob}${each === decision ? "" : `, taken over from ${each.id}`}`;
      if (each.covers.length > 0) continue;
      for (const { path } of [...each.supersedes, ...each.amends]) lineage.add(byPath.get(path) ?? each);
    }
    return undefined;
  }
  return decisions.filter(inForce).flatMap((decision) => {
    const reason = reasonFor(decision);
    return reason ? { ...summarizeDecision(decision), reason } : [];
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
