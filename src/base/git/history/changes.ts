import { type ChangedFile, changedFiles } from "../changes.js";
import type { Repository } from "../repository.js";
import { git, splitLines } from "../run.js";
import type { Commit } from "./commits.js";

/** A commit, and what it changed. */
export interface CommitChange extends Commit {
  /** The paths that differ from each parent. A root commit has one list. */
  changed: string[][];
  /** The paths that came or went, against its first parent. */
  moved: string[];
}

/** From one run of git. */
export async function readChanges(repo: Repository, commits: Commit[]): Promise<CommitChange[]> {
  const sidesOf = ({ parents }: Commit): (string | undefined)[] => (parents.length > 0 ? parents : [undefined]);
  const pairs = commits.flatMap((commit) =>
    sidesOf(commit).map((parent): [string | undefined, string] => [parent, commit.id]),
  );
  const diffs = (await changedFiles(repo, pairs)).values();
  return commits.map((commit) => {
    const sides: ChangedFile[][] = sidesOf(commit).map(() => diffs.next().value ?? []);
    const [first = []] = sides;
    return {
      ...commit,
      changed: sides.map((files) => files.map(({ path }) => path)),
      moved: first.filter(({ added, blob }) => added || !blob).map(({ path }) => path),
    };
  });
}

/** The commits of a first-parent line that changed something below some paths, newest first, each with its first parent. */
export async function firstParentLine(repo: Repository, tip: string, within: string[]): Promise<Commit[]> {
  const output = await git(repo.root, [
    "rev-list",
    "--first-parent",
    "--format=%P",
    tip,
    "--",
    ...within.map((path) => path || "."),
  ]);
  return [...output.matchAll(/^commit (\w+)(?:\n(?!commit )(\w+))?/gm)].map(([, id = "", parent]) => ({
    id,
    parents: parent ? [parent] : [],
  }));
}

/** The oldest commit, up to `tip`, that touched a path. */
export const firstToTouch = async (repo: Repository, tip: string, path: string): Promise<string | undefined> =>
  splitLines(await git(repo.root, ["rev-list", "--topo-order", tip, "--", path])).at(-1);

/** Of some commits, parents first, the last that touched a file or folder. As in git's log, a merge passes the blame on. */
export function lastToTouch(commits: CommitChange[], path = ""): string | undefined {
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const touches = (paths: string[]): boolean => paths.some((each) => each === path || each.startsWith(`${path}/`));
  for (let commit = commits.at(-1); commit; ) {
    const { id, parents, changed }: CommitChange = commit;
    const unchangedFrom = parents.filter((_, at) => !touches(changed[at] ?? []));
    if (unchangedFrom.length === 0) return id;
    commit = unchangedFrom.map((parent) => byId.get(parent)).find(Boolean);
  }
  return commits.at(-1)?.id;
}
