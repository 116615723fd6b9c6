import type { ObjectReader } from "../git/objects.js";
import { branchTips, worktrees } from "../git/refs.js";
import type { Repository } from "../git/repository.js";
import { TreeObject } from "../git/tree-object.js";
import { unique } from "../lib/collections.js";
import { SpecwardenError } from "../lib/findings.js";
import { childOf, type Snapshot } from "./snapshot.js";
import { worktreeSnapshot } from "./worktree.js";

interface Search {
  /** Whether to look inside a folder. */
  enters(folder: string): boolean;
  meet(folder: string, name: string, isFolder: boolean): void;
}

/**
 * Calls `search.meet` for the names below `top` in this tree, on every branch and in every worktree, committed or not.
 * A name may come more than once. No file is read.
 */
export async function searchEverywhere(repo: Repository, files: Snapshot, top: string, search: Search): Promise<void> {
  const pendingRefs = Promise.all([branchTips(repo), worktrees(repo)]);
  repo.objects.warmUp();
  const [tips, trees] = await pendingRefs;
  const commits = unique([...tips, ...trees.flatMap(({ head }) => head ?? [])]);
  const searchTree = treeSearcher(repo.objects, search);
  const elsewhere = [
    ...commits.map((commit) => searchTree(`${commit}:${childOf(top, "")}`, top)),
    ...trees
      .filter(({ root }) => root !== repo.root)
      .map(({ root }) => searchFiles(worktreeSnapshot(root), top, search)),
  ];
  await Promise.all([searchFiles(files, top, search), ...elsewhere.map((each) => each.catch(ignoreUnreadable))]);
}

/** A branch without the folder, a broken one or somebody else's locked worktree must not stop work here. */
function ignoreUnreadable(cause: unknown): void {
  if (!(cause instanceof SpecwardenError)) throw cause;
}

async function searchFiles(files: Snapshot, folder: string, search: Search): Promise<void> {
  for (const { name, kind } of await files.list(folder)) {
    search.meet(folder, name, kind === "folder");
    const path = childOf(folder, name);
    if (kind === "folder" && search.enters(path)) await searchFiles(files, path, search);
  }
}

/** Branches share most of their trees, so only the entries that the previous branch lacks are visited. */
function treeSearcher(objects: ObjectReader, search: Search): (tree: string, folder: string) => Promise<void> {
  const seen = new Set<string>();
  const latest = new Map<string, TreeObject>();
  return async function searchTree(id, folder) {
    if (seen.has(`${id} ${folder}`)) return;
    seen.add(`${id} ${folder}`);
    const tree = new TreeObject(await objects.read(id));
    const inner: Promise<void>[] = [];
    for (const entry of tree.unlike(latest.get(folder))) {
      const path = childOf(folder, entry.name);
      search.meet(folder, entry.name, entry.kind === "folder");
      if (entry.kind === "folder" && search.enters(path)) inner.push(searchTree(entry.id, path));
    }
    latest.set(folder, tree);
    await Promise.all(inner);
  };
}
