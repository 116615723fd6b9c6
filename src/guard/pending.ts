import { collect, unique } from "../collections.js";
import { type ChangedFile, worktreeChanges } from "../git/changes.js";
import { mergeHeads } from "../git/history.js";
import { trunkOf } from "../git/refs.js";
import type { Repository } from "../git/repository.js";
import { addableSnapshot, indexSnapshot } from "../snapshot/pending.js";
import { type Charge, type Comparison, compareCommits } from "./charges.js";
import { judgeCommit, standing } from "./judge.js";
import { commitTree, treeOf } from "./tree.js";

/** HEAD against the index. */
export function stagedComparison(repo: Repository, staged: ChangedFile[]): Comparison {
  const after = treeOf(indexSnapshot(repo, staged), repo.head);
  return { before: commitTree(repo, repo.head), after, paths: staged.map(({ path }) => path) };
}

/** HEAD against the working tree. */
export async function worktreeComparison(repo: Repository): Promise<Comparison> {
  const paths = await worktreeChanges(repo, repo.head);
  return { before: commitTree(repo, repo.head), after: treeOf(await addableSnapshot(repo, paths), repo.head), paths };
}

/** The same pending tree, against another commit than HEAD. */
async function against(repo: Repository, pending: Comparison, commit: string | undefined): Promise<Comparison> {
  const { before, paths } = await compareCommits(repo, commitTree(repo, commit), pending.before);
  return { before, after: pending.after, paths: unique([...paths, ...pending.paths]) };
}

/** What the next commit would do wrong, as a merge if one is under way. */
export async function judgePending(repo: Repository, pending: Comparison): Promise<Charge[]> {
  const others = await collect(mergeHeads(repo), (commit) => against(repo, pending, commit));
  const trunk = async (): Promise<Comparison> =>
    against(repo, pending, (await trunkOf(repo, "refs/remotes/origin/", "refs/heads/"))?.tip ?? repo.head);
  return standing(await judgeCommit(repo, [pending, ...others], { trunk }));
}
