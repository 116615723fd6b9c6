// The entrances at which the result is not committed yet.

import { isAmending } from "../base/git/amending.js";
import { type ChangedFile, worktreeChanges } from "../base/git/changes.js";
import { type CommitChange, readChanges } from "../base/git/history/changes.js";
import { findCommit, listCommits, mergeHeads, parentsOf } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { baseOfCommit, findTrunk, forkPoint } from "../base/git/trunk.js";
import { collect, lazy, unique } from "../base/lib/collections.js";
import { type Finding, shellQuote } from "../base/lib/findings.js";
import { isWaiverPath } from "../base/project/waivers.js";
import { addableSnapshot, indexSnapshot } from "../base/snapshot/pending.js";
import {
  isSeal,
  type Judged,
  type JudgeOptions,
  judge,
  judgeWithHints,
  refuses,
  sealsOnBranches,
  toFindings,
} from "./judge.js";
import { RULES } from "./rules/index.js";
import { type Comparison, commitTree, compareCommits, type Tree, treeOf } from "./tree.js";

/** HEAD against the index. */
export function stagedComparison(repo: Repository, staged: ChangedFile[]): Comparison {
  const after = treeOf(indexSnapshot(repo, staged), repo.head);
  return { before: commitTree(repo, repo.head), after, paths: staged.map(({ path }) => path), pending: true };
}

/** HEAD against the working tree. */
export async function worktreeComparison(repo: Repository): Promise<Comparison> {
  const paths = await worktreeChanges(repo, repo.head);
  const after = treeOf(await addableSnapshot(repo, paths), repo.head);
  return { before: commitTree(repo, repo.head), after, paths, pending: true };
}

/** The same pending tree against another commit than HEAD. If it is a merge of `parents`, their commits lie between. */
async function against(
  repo: Repository,
  pending: Comparison,
  base: string | undefined,
  parents: string[] = [],
): Promise<Comparison> {
  async function pathsFrom(commit: string | undefined): Promise<string[]> {
    if (commit === repo.head) return pending.paths;
    return unique([...(await compareCommits(repo, commitTree(repo, commit), pending.before)).paths, ...pending.paths]);
  }
  async function between(): Promise<CommitChange[]> {
    const commits = await readChanges(repo, await listCommits(repo, parents, base ? [base] : []));
    return [...commits, { id: "", parents, changed: await collect(parents, pathsFrom), moved: [] }];
  }
  const before = base === repo.head ? pending.before : commitTree(repo, base);
  return { ...pending, before, paths: await pathsFrom(base), between: parents.length > 1 ? lazy(between) : undefined };
}

const sameRecord = (one: Judged, other: Judged): boolean =>
  one.rule === other.rule &&
  (one.record?.id === other.record?.id ||
    one.subject === other.subject ||
    (one.path === other.path && one.content === other.content));

/** Off the trunk, the seal holds a record as it was where the branch left the trunk. What the branch adds may change. */
async function releaseUnmerged(
  repo: Repository,
  pending: Comparison,
  base: Tree,
  parents: string[],
  found: Judged[],
  options: JudgeOptions,
): Promise<Judged[]> {
  const isBreak = (each: Judged): boolean => each.record !== undefined && !each.waiver;
  if (!found.some(isBreak)) return found;
  const config = options.config ?? (await base.policy()).config;
  const trunk = await findTrunk(repo);
  if (trunk.isCheckedOut || (sealsOnBranches(config) && parents.length < 2)) return found;
  const fork = (await forkPoint(repo, trunk, parents)) ?? trunk.remoteTip ?? trunk.localTip;
  if (fork === base.commit) return found;
  const sinceFork = await against(repo, pending, fork, parents);
  const standing = (await judge(repo, sinceFork, { config, wanted: isSeal })).filter(isBreak);
  return found.flatMap((each): Judged | [] => {
    if (!isBreak(each) || standing.some((other) => sameRecord(each, other))) return each;
    const message = `${each.record?.id} may still change, since ${trunk.name} does not hold this version of it yet.`;
    const { rule, subject, path } = each;
    return sealsOnBranches(config)
      ? []
      : { rule, severity: "warning", message, path, subject, content: "", warning: true };
  });
}

/** What a commit of the pending tree would do wrong. By default its parents are HEAD and what is being merged. */
export async function judgePending(
  repo: Repository,
  pending: Comparison,
  options: JudgeOptions = {},
  parents = [repo.head ?? [], mergeHeads(repo)].flat(),
): Promise<Judged[]> {
  const comparison = await against(repo, pending, await baseOfCommit(repo, parents), parents);
  const trunk = lazy(async () => {
    const { remoteTip, localTip, isCheckedOut } = await findTrunk(repo);
    return commitTree(repo, remoteTip ?? (isCheckedOut ? undefined : localTip)).under(
      (await comparison.before.policy()).config,
    );
  });
  const found = await judgeWithHints(repo, comparison, {
    plainCommit: parents.length < 2,
    history: { trunk },
    ...options,
  });
  return releaseUnmerged(repo, pending, comparison.before, parents, found, options);
}

/** What a commit would do wrong in place of HEAD: it takes HEAD's parents, and what HEAD sealed stays sealed. */
async function judgeAmendment(repo: Repository, pending: Comparison, head: string): Promise<Judged[]> {
  const parents = await parentsOf(repo, head);
  const known = await collect(parents, (parent) => findCommit(repo, parent));
  if (known.length < parents.length) return judgePending(repo, pending);
  const sealed = await judgePending(repo, pending, { wanted: ({ seal }) => seal !== undefined && !seal.amendable });
  const rest = await judgePending(repo, pending, {}, parents);
  return [...sealed, ...rest];
}

const MOST_PATHS = 4;

/** Says so where a rule refuses what is staged and has nothing against the working tree. */
async function withStagingHint(finding: Judged, staged: Comparison, worktree: Comparison): Promise<Judged> {
  const project = worktree.after.under((await staged.before.policy()).config);
  const unstaged = await collect(unique([...worktree.paths, ...staged.paths]), async (path) => {
    if (!RULES.some(({ name, concerns }) => name === finding.rule && concerns(path, project)) && !isWaiverPath(path))
      return undefined;
    const [inIndex, onDisk] = await Promise.all([staged.after.files.read(path), project.files.read(path)]);
    return (inIndex && onDisk ? inIndex.equals(onDisk) : inIndex === onDisk) ? undefined : path;
  });
  if (unstaged.length === 0) return finding;
  const stage =
    unstaged.length > MOST_PATHS
      ? "See what is left out:  git status"
      : `Stage the rest:  git add ${unstaged.map(shellQuote).join(" ")}`;
  const message = `${finding.message}\nThe working tree would pass, but some of its changes are not staged.`;
  // The commands that start from an edit in the working tree would find none.
  return { ...finding, message, fix: finding.fix && !finding.record ? `${stage}\n${finding.fix}` : stage };
}

/** pre-commit and pre-merge-commit. */
export async function checkCommit(repo: Repository, changed: ChangedFile[]): Promise<Finding[]> {
  const amended = repo.head && isAmending() ? repo.head : undefined;
  const judgeTree = (pending: Comparison): Promise<Judged[]> =>
    amended ? judgeAmendment(repo, pending, amended) : judgePending(repo, pending);
  const staged = stagedComparison(repo, changed);
  const found = await judgeTree(staged);
  if (!found.some(refuses)) return toFindings(found);
  const advised = worktreeComparison(repo).then(async (worktree) => {
    const broken = new Set((await judgeTree(worktree)).filter(refuses).map(({ rule }) => rule));
    return collect(found, async (each) =>
      refuses(each) && !broken.has(each.rule) ? withStagingHint(each, staged, worktree) : each,
    );
  });
  // A working tree that cannot be read has no say in the verdict.
  return toFindings(await advised.catch(() => found));
}
