import { cached } from "../collections.js";
import type { ObjectReader } from "../git/objects.js";
import { recentObjects } from "../git/recent-objects.js";
import type { TreeObject } from "../git/tree-object.js";
import { emptySnapshot, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** The tree of a commit, or the empty tree where there is no commit. */
export function commitSnapshot(objects: ObjectReader, commit: string | undefined): Snapshot {
  if (commit === undefined) return emptySnapshot;
  const recent = recentObjects(objects);
  const trees = new Map<string, Promise<TreeObject | undefined>>();

  function treeAt(folder: string): Promise<TreeObject | undefined> {
    return cached(trees, folder, async () => {
      if (folder === "") return recent.tree(`${commit}^{tree}`);
      const entry = (await treeAt(parentOf(folder)))?.find(nameOf(folder));
      return entry?.kind === "folder" ? recent.tree(entry.id) : undefined;
    });
  }

  return {
    list: async (folder) => (await treeAt(folder))?.entries().slice() ?? [],
    listHolding: async (folder, digits) => (await treeAt(folder))?.holding(digits) ?? [],
    kind: async (path) => (await treeAt(parentOf(path)))?.find(nameOf(path))?.kind,
    async read(path) {
      const entry = (await treeAt(parentOf(path)))?.find(nameOf(path));
      return entry?.kind === "file" ? recent.blob(entry.id) : undefined;
    },
  };
}
