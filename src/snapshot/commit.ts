import { cached } from "../collections.js";
import type { Held } from "../git/changes.js";
import type { ObjectReader } from "../git/objects.js";
import { recentObjects } from "../git/recent-objects.js";
import type { TreeObject } from "../git/tree-object.js";
import { emptySnapshot, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** The tree of a commit, or the empty tree where there is no commit. What is `known` of it need not be looked up. */
export function commitSnapshot(objects: ObjectReader, commit: string | undefined, known?: Map<string, Held>): Snapshot {
  if (commit === undefined) return emptySnapshot;
  const recent = recentObjects(objects);
  const trees = new Map<string, Promise<TreeObject | undefined>>();

  const heldAt = async (path: string): Promise<Held> =>
    known?.has(path) ? known.get(path) : (await treeAt(parentOf(path)))?.find(nameOf(path));

  function treeAt(folder: string): Promise<TreeObject | undefined> {
    return cached(trees, folder, () =>
      folder === ""
        ? recent.tree(`${commit}^{tree}`)
        : heldAt(folder).then((held) => (held?.kind === "folder" ? recent.tree(held.id) : undefined)),
    );
  }

  return {
    list: async (folder) => (await treeAt(folder))?.entries() ?? [],
    read: (path) => heldAt(path).then((held) => (held?.kind === "file" ? recent.blob(held.id) : undefined)),
  };
}
