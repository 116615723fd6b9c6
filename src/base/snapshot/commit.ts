import { memoizedObjects } from "../git/object-memo.js";
import type { ObjectReader } from "../git/objects.js";
import type { TreeEntry, TreeObject } from "../git/tree-object.js";
import { emptySnapshot, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** The tree of a commit, or the empty tree where there is no commit. */
export function commitSnapshot(objects: ObjectReader, commit: string | undefined): Snapshot {
  if (commit === undefined) return emptySnapshot;
  const recent = memoizedObjects(objects);
  // Only the IDs are kept. An audit holds on to thousands of snapshots, and a tree can be half a megabyte.
  const treeIds = new Map<string, string | undefined>([["", `${commit}^{tree}`]]);

  async function entryAt(path: string): Promise<TreeEntry | undefined> {
    return (await treeAt(parentOf(path)))?.find(nameOf(path));
  }

  async function treeAt(folder: string): Promise<TreeObject | undefined> {
    if (!treeIds.has(folder)) {
      const entry = await entryAt(folder);
      treeIds.set(folder, entry?.kind === "folder" ? entry.id : undefined);
    }
    const id = treeIds.get(folder);
    return id === undefined ? undefined : recent.tree(id);
  }

  return {
    async list(folder) {
      const tree = await treeAt(folder);
      return tree ? recent.list(tree, folder) : [];
    },
    async read(path, limit) {
      const entry = await entryAt(path);
      return entry?.kind === "file" ? recent.blob(entry.id, limit) : undefined;
    },
  };
}
