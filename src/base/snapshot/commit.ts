import { memoizedObjects } from "../git/object-memo.js";
import type { ObjectReader } from "../git/objects.js";
import type { TreeEntry, TreeObject } from "../git/tree-object.js";
import { cached } from "../lib/collections.js";
import { emptySnapshot, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** The tree of a commit, or the empty tree where there is no commit. */
export function commitSnapshot(objects: ObjectReader, commit: string | undefined): Snapshot {
  if (commit === undefined) return emptySnapshot;
  const recent = memoizedObjects(objects);
  const trees = new Map<string, Promise<TreeObject | undefined>>();

  async function entryAt(path: string): Promise<TreeEntry | undefined> {
    return (await treeAt(parentOf(path)))?.find(nameOf(path));
  }

  const treeAt = (folder: string): Promise<TreeObject | undefined> => cached(trees, folder, () => readTree(folder));

  async function readTree(folder: string): Promise<TreeObject | undefined> {
    if (folder === "") return recent.tree(`${commit}^{tree}`);
    const entry = await entryAt(folder);
    return entry?.kind === "folder" ? recent.tree(entry.id) : undefined;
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
