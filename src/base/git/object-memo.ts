import { cached } from "../lib/collections.js";
import type { GitObject, ObjectReader } from "./objects.js";
import { type TreeEntry, TreeObject } from "./tree-object.js";

/** The memo is emptied at this size, so that memory stays flat on a long history. */
const MOST_BYTES = 24 * 1024 * 1024;

const FEW_ENTRIES = 50;

export interface MemoizedObjects {
  tree(name: string): Promise<TreeObject>;
  /** The entries of a tree that stands for `folder`. Along a history it differs little from the last that did. */
  list(tree: TreeObject, folder: string): TreeEntry[];
  blob(id: string, limit?: number): Promise<Buffer>;
}

function memoize<T>(objects: ObjectReader, convert: (object: GitObject) => T): (name: string) => Promise<T> {
  const memo = new Map<string, Promise<T>>();
  let bytes = 0;
  async function read(name: string): Promise<T> {
    const object = await objects.read(name);
    bytes += object.content.length;
    if (bytes > MOST_BYTES) {
      memo.clear();
      bytes = 0;
    }
    return convert(object);
  }
  return (name) => cached(memo, name, () => read(name));
}

const byReader = new WeakMap<ObjectReader, MemoizedObjects>();

/** The objects that this run has read. Neighbouring commits share nearly all of theirs. */
export function memoizedObjects(objects: ObjectReader): MemoizedObjects {
  const known = byReader.get(objects);
  if (known) return known;
  const usualBlob = memoize(objects, ({ content }) => content);
  const lastListed = new Map<string, TreeObject>();
  const memoized: MemoizedObjects = {
    tree: memoize(objects, (object) => new TreeObject(object)),
    list(tree, folder) {
      const entries = tree.entries(lastListed.get(folder));
      if (entries.length > FEW_ENTRIES) lastListed.set(folder, tree);
      return entries;
    },
    blob: async (id, limit) => (limit === undefined ? usualBlob(id) : (await objects.read(id, limit)).content),
  };
  byReader.set(objects, memoized);
  return memoized;
}
