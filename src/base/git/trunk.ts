import { collect, unique } from "../lib/collections.js";
import { findCommit, isAncestor } from "./history/commits.js";
import { branchName } from "./message.js";
import { findTrunkRef } from "./refs.js";
import type { Repository } from "./repository.js";
import { askGit, git, splitLines } from "./run.js";

/** The default branch, as this clone knows it. */
export interface Trunk {
  name: string;
  /** Its tip on the remote, as last fetched. */
  remoteTip?: string;
  localTip?: string;
  /** Whether HEAD is this branch. A detached HEAD is another branch. */
  isCheckedOut: boolean;
}

/** The remote's HEAD, else main, master or trunk, else the current branch. No remote is contacted. */
export async function findTrunk(repo: Repository): Promise<Trunk> {
  const [remotes, current] = await Promise.all([git(repo.root, ["remote"]).then(splitLines), branchName(repo)]);
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  const onRemote = remote ? await findTrunkRef(repo, `refs/remotes/${remote}/`) : undefined;
  const found = onRemote ?? (await findTrunkRef(repo, "refs/heads/"));
  const name = found?.name ?? current ?? "main";
  const isCheckedOut = !found || name === current;
  const localTip = isCheckedOut ? repo.head : await findCommit(repo, `refs/heads/${name}`);
  return { name, remoteTip: onRemote?.tip, localTip, isCheckedOut };
}

/** Of two commits, the one that is ahead. Where they have diverged, the first. */
async function laterOf(repo: Repository, one?: string, other?: string): Promise<string | undefined> {
  if (!one || !other || one === other) return one ?? other;
  return (await isAncestor(repo, one, other)) ? other : one;
}

/** The trunk's tip: the remote's, unless the local branch is ahead of it. */
export const trunkTip = (repo: Repository, trunk: Trunk): Promise<string | undefined> =>
  laterOf(repo, trunk.remoteTip, trunk.localTip);

/** The newest commit of the trunk that some commits contain. On the trunk itself, that is the remote's. */
export async function forkPoint(repo: Repository, trunk: Trunk, commits: string[]): Promise<string | undefined> {
  const tips = unique([trunk.remoteTip, trunk.isCheckedOut ? undefined : trunk.localTip]);
  const [onRemote, local] = await collect(
    tips,
    async (tip) => tip && askGit(repo.root, ["merge-base", tip, ...commits]),
  );
  return laterOf(repo, onRemote, local);
}

/** What a commit with these parents is compared with: the first, unless it is a merge that brings the trunk in. */
export async function baseOfCommit(repo: Repository, parents: string[]): Promise<string | undefined> {
  const [first] = parents;
  if (!first || parents.length === 1) return first;
  const fork = await forkPoint(repo, await findTrunk(repo), parents);
  return fork && !(await isAncestor(repo, fork, first)) ? fork : first;
}
