import { type ChangedFile, worktreeChanges } from "../base/git/changes.js";
import { findCommit, mergeHeads, parentsOf } from "../base/git/history/commits.js";
import { findTrunkRef } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { collect, unique } from "../base/lib/collections.js";
import { addableSnapshot, indexSnapshot } from "../base/snapshot/pending.js";
import { type Charge, type Comparison, compareCommits } from "./charges.js";
import { type Court, judgeCommit, standing } from "./judge.js";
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

function courtFor(repo: Repository, pending: Comparison): Court {
  const trunk = async (): Promise<Comparison> =>
    against(repo, pending, (await findTrunkRef(repo, "refs/remotes/origin/", "refs/heads/"))?.tip ?? repo.head);
  return { trunk };
}

/** What the next commit would do wrong, as a merge if one is under way. */
export async function judgePending(repo: Repository, pending: Comparison): Promise<Charge[]> {
  const others = await collect(mergeHeads(repo), (commit) => against(repo, pending, commit));
  return standing(await judgeCommit(repo, [pending, ...others], courtFor(repo, pending)));
}

/** What a commit would do wrong in place of HEAD: it takes HEAD's parents, and what HEAD sealed stays sealed. */
export async function judgeAmendment(repo: Repository, pending: Comparison, head: string): Promise<Charge[]> {
  const parents = await parentsOf(repo, head);
  const known = await collect(parents, (parent) => findCommit(repo, parent));
  if (known.length < parents.length) return judgePending(repo, pending);
  const sides = await collect(parents.length > 0 ? parents : [undefined], (parent) => against(repo, pending, parent));
  const sealed = await judgeCommit(repo, [pending], { wanted: (rule) => rule === "decision-sealed" });
  return standing([...sealed, ...(await judgeCommit(repo, sides, courtFor(repo, pending)))]);
}
