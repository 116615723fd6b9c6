import { commitChanges } from "../../base/git/changes.js";
import type { Graph } from "../../base/git/history/ancestry.js";
import { type CommitChange, readChanges } from "../../base/git/history/changes.js";
import type { Commit } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { collect, groupBy, lazy, unique } from "../../base/lib/collections.js";
import { mayMatter } from "../../base/project/paths.js";
import { type Comparison, commitTree, mayChangePolicy } from "../tree.js";

/** A commit of the trunk's first-parent line, or a branch as a whole. */
export interface Landing {
  id: string;
  parent: string | undefined;
  /** With those that it merged, parents first. */
  commits: Commit[];
}

/** How many commits one run of git compares. It keeps memory flat on a long history. */
const STRETCH = 1000;

/** How many landings are read ahead, and how many files of each. */
const READ_AHEAD = 25;

/** Oldest first. */
export function landingsOf(graph: Graph, tip: string): Landing[] {
  const line: Commit[] = [];
  for (let commit = graph.get(tip); commit; commit = graph.get(commit.parents[0] ?? "")) line.push(commit);
  const landedBy = new Map<string, string>();
  for (const { id } of line.reverse()) {
    for (const waiting = [id]; waiting.length > 0; ) {
      const next = waiting.pop() ?? "";
      if (landedBy.has(next)) continue;
      landedBy.set(next, id);
      waiting.push(...(graph.get(next)?.parents ?? []));
    }
  }
  const groups = groupBy(graph.values(), ({ id }) => landedBy.get(id));
  return line.map(({ id, parents }) => ({ id, parent: parents[0], commits: groups.get(id) ?? [] }));
}

/** Reads what the merged commits of some landings changed, with one run of git. A plain commit has none. */
export async function readMerged(repo: Repository, landings: Landing[]): Promise<(landing: Landing) => CommitChange[]> {
  const merged = landings.flatMap(({ commits }) => (commits.length > 1 ? commits : []));
  const byId = new Map((await readChanges(repo, merged)).map((commit) => [commit.id, commit]));
  return ({ commits }) => commits.flatMap(({ id }) => byId.get(id) ?? []);
}

const changesOf = (repo: Repository, landings: Landing[]): Promise<string[][]> =>
  commitChanges(
    repo,
    landings.map(({ id, parent }) => [parent, id]),
  );

/** Asks for the files of many landings at once. One round trip to git for each takes longer than judging them. */
async function readAhead(repo: Repository, landings: Landing[], paths: string[][]): Promise<void> {
  await collect(landings.entries(), async ([at, { id, parent }]) => {
    const sides = [commitTree(repo, parent), commitTree(repo, id)];
    await collect(unique(paths[at] ?? []).slice(0, READ_AHEAD), (path) =>
      collect(sides, ({ files }) => files.read(path)),
    );
  });
}

/**
 * Each landing that may matter against the one before. One that leaves the settings alone does not read them again.
 * The files that `filesRead` names for a change are fetched ahead.
 */
export async function* comparisonsAlong(
  repo: Repository,
  landings: Landing[],
  filesRead: (changed: string[]) => string[],
  onProgress?: (done: number, total: number) => void,
): AsyncGenerator<[Landing, Comparison]> {
  let before = commitTree(repo, undefined);
  let next = changesOf(repo, landings.slice(0, STRETCH));
  for (let start = 0; start < landings.length; start += STRETCH) {
    const stretch = landings.slice(start, start + STRETCH);
    const changes = await next;
    // Git compares the next stretch while this one is judged. A failure is thrown where it is awaited.
    next = changesOf(repo, landings.slice(start + STRETCH, start + 2 * STRETCH));
    next.catch(() => undefined);
    const merged = lazy(() => readMerged(repo, stretch));
    for (const [at, landing] of stretch.entries()) {
      onProgress?.(start + at, landings.length);
      // Git fetches the files of the next few landings while these are judged. What fails then is read again.
      if (at % READ_AHEAD === 0) {
        const from = at === 0 ? 0 : at + READ_AHEAD;
        const end = at + 2 * READ_AHEAD;
        readAhead(repo, stretch.slice(from, end), changes.slice(from, end).map(filesRead)).catch(() => undefined);
      }
      const paths = changes[at] ?? [];
      const knownPolicy = (await mayChangePolicy(before, paths)) ? undefined : before.policy;
      const after = commitTree(repo, landing.id, knownPolicy);
      const between = landing.commits.length > 1 ? async () => (await merged())(landing) : undefined;
      if (paths.some(mayMatter)) yield [landing, { before, after, paths, between }];
      before = after;
    }
  }
}
