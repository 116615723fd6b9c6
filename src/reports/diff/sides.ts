import { worktreeChanges } from "../../base/git/changes.js";
import { pendingBlobs } from "../../base/git/files.js";
import { isShallow, mergeBases, resolveCommit } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { findTrunk, forkPoint } from "../../base/git/trunk.js";
import { collect, compareText } from "../../base/lib/collections.js";
import { badInput, SpecwardenError } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { hasProject, type Project } from "../../base/project/project.js";
import { nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { compareRequest } from "../../guard/request.js";
import { commitTree, compareCommits, type Tree } from "../../guard/tree.js";

/** A change: from where its branch left the base, as a pull request shows it. Each side has its own configuration. */
export interface Sides {
  before: Project;
  after: Project;
  /** The files that differ, sorted. */
  paths: string[];
  /** The base with the change merged in, which also holds the decisions that the base has made since. */
  merged: Project;
  /** What to call the two sides. */
  base: string;
  tip: string;
}

const open = async (tree: Tree): Promise<Project> => tree.under((await tree.policy()).config);

function requireHistory(repo: Repository): void {
  if (!isShallow(repo)) return;
  const fix =
    "Fetch the rest:  git fetch --unshallow\nIn CI, check out with full history (fetch-depth: 0, or GIT_DEPTH: 0).";
  throw badInput("history-missing", "This shallow clone lacks the commit at which the change began.", { fix });
}

async function trunkAgainstWorktree(repo: Repository): Promise<Sides> {
  const after = await currentProject(repo);
  const trunk = await findTrunk(repo);
  const found = repo.head && (await forkPoint(repo, trunk, [repo.head]));
  if (!found && !trunk.isCheckedOut) requireHistory(repo);
  const fork = found ?? (trunk.isCheckedOut ? repo.head : undefined);
  const touched = await worktreeChanges(repo, fork);
  const before = await open(commitTree(repo, fork));
  // Git lists a file whose time has changed, whatever it holds.
  const blobs = await pendingBlobs(repo, touched);
  const paths = await collect(touched.sort(compareText), async (path) => {
    const old = (await before.files.list(parentOf(path))).find(({ name }) => name === nameOf(path));
    return old?.id === blobs.get(path) ? undefined : path;
  });
  return { before, after, paths, merged: after, base: trunk.name, tip: "the working tree" };
}

async function baseAgainstTip(repo: Repository, range: string): Promise<Sides> {
  // As in git, a side that is left out is HEAD.
  const [base = "", tip = "", extra] = range.split(/\.{2,3}/).map((name) => name || "HEAD");
  if (tip === "" || extra !== undefined) {
    throw badInput("usage", `"${range}" is not a range.`, { fix: "Write it as BASE..TIP, such as origin/main..HEAD." });
  }
  const baseCommit = await resolveCommit(repo, base);
  const tipCommit = await resolveCommit(repo, tip);
  const [fork] = await mergeBases(repo, baseCommit, tipCommit);
  if (!fork) requireHistory(repo);
  const tipTree = commitTree(repo, tipCommit);
  const { broken, config } = await tipTree.policy();
  if (broken) throw new SpecwardenError(broken, 2);
  // Two releases from before Specwarden can be compared, but not in a repository that has no project at all.
  if (config.path === undefined && !(await hasProject(tipTree.files))) await currentProject(repo);
  const { before, paths } = await compareCommits(repo, commitTree(repo, fork), tipTree);
  const after = await open(tipTree);
  const merged = fork === baseCommit ? after : await open((await compareRequest(repo, baseCommit, tipCommit)).after);
  return { before: await open(before), after, paths: paths.toSorted(compareText), merged, base, tip };
}

/** `BASE..TIP`, or by default the trunk against the working tree. */
export const openSides = (repo: Repository, range: string | undefined): Promise<Sides> =>
  range === undefined ? trunkAgainstWorktree(repo) : baseAgainstTip(repo, range);
