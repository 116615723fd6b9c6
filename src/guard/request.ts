import { renamesBetween } from "../base/git/changes.js";
import { type CommitChange, readChanges } from "../base/git/history/changes.js";
import { listCommits, mergeBases } from "../base/git/history/commits.js";
import { mergeText } from "../base/git/merge-text.js";
import type { Repository } from "../base/git/repository.js";
import { lazy, unique } from "../base/lib/collections.js";
import { mayMatter } from "../base/project/paths.js";
import { overlay, type Replacements, replacementFrom } from "../base/snapshot/overlay.js";
import { type Comparison, commitTree, compareCommits, treeOf } from "./tree.js";

/** What merging a request would make of its base. */
export interface RequestResult extends Comparison {
  /** The paths that keep the base's text, because both sides changed them and git could not merge that. */
  conflicts: string[];
  /** Whether the base has commits that the request lacks. */
  isBehind: boolean;
}

/** A three-way merge of one file. Undefined stands for an absent file, and false for a conflict. */
async function mergeFile(original?: Buffer, ours?: Buffer, theirs?: Buffer): Promise<Buffer | undefined | false> {
  const same = (one?: Buffer, other?: Buffer): boolean => (one && other ? one.equals(other) : one === other);
  if (same(ours, original)) return theirs;
  if (same(theirs, original) || same(theirs, ours)) return ours;
  if (!original || !ours || !theirs) return false;
  // Latin-1 takes any bytes there and back.
  const merged = await mergeText(original.toString("latin1"), ours.toString("latin1"), theirs.toString("latin1"));
  return merged !== undefined && Buffer.from(merged, "latin1");
}

/** `base`, and `base` with the changes that `tip` made since they parted. Nothing is written to the repository. */
export async function compareRequest(repo: Repository, base: string, tip: string): Promise<RequestResult> {
  const before = commitTree(repo, base);
  const theirs = commitTree(repo, tip);
  const commits = lazy(async () => readChanges(repo, await listCommits(repo, tip, [base])));
  const [forkCommit] = await mergeBases(repo, base, tip);
  if (forkCommit === base)
    return { ...(await compareCommits(repo, before, theirs)), between: commits, conflicts: [], isBehind: false };

  const fork = commitTree(repo, forkCommit);
  const { paths } = await compareCommits(repo, fork, theirs);
  const changedByBase = new Set((await compareCommits(repo, fork, before)).paths);
  const contested = paths.filter((path) => changedByBase.has(path) && mayMatter(path));
  const replacements: Replacements = new Map();
  for (const path of paths) replacements.set(path, await replacementFrom(theirs.files, path));

  const findRenames = async (side: string): Promise<Map<string, string>> =>
    forkCommit && contested.length > 0 ? renamesBetween(repo, forkCommit, side) : new Map();
  const [ourRenames, theirRenames] = await Promise.all([findRenames(base), findRenames(tip)]);
  const conflicts: string[] = [];
  for (const path of contested) {
    const ourPath = ourRenames.get(path) ?? path;
    const theirPath = theirRenames.get(path) ?? path;
    replacements.delete(path);
    replacements.delete(theirPath);
    const versions = await Promise.all([
      fork.files.read(path),
      before.files.read(ourPath),
      theirs.files.read(theirPath),
    ]);
    const merged = await mergeFile(...versions);
    if (merged === false) conflicts.push(ourPath);
    else {
      replacements.set(ourPath, null);
      if (merged) replacements.set(ourPath === path ? theirPath : ourPath, async () => merged);
    }
  }
  const after = treeOf(overlay(before.files, replacements), tip);
  // The merge is a step too: it can rename or rewrite what the branch sealed.
  const fromTip = unique([...changedByBase, ...contested.map((path) => theirRenames.get(path) ?? path)]);
  const merge = { id: "", parents: [tip, base], changed: [fromTip], moved: [] };
  const between = async (): Promise<CommitChange[]> => [...(await commits()), merge];
  return { before, after, paths: [...replacements.keys()], between, conflicts, isBehind: true };
}
