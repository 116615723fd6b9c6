import type { GitObject, ObjectReader } from "./objects.js";
import { type TreeEntry, TreeObject } from "./tree-object.js";

/** Twice this is held at most, so that memory stays flat on a long history. */
const GENERATION_BYTES = 12 * 1024 * 1024;

export interface RecentObjects {
  tree(name: string): Promise<TreeObject>;
  blob(id: string): Promise<Buffer>;
  /** The entries of a tree that lies at `folder`, where the tree before it was much the same. */
  entries(folder: string, tree: TreeObject): TreeEntry[];
}

function remembering<T>(objects: ObjectReader, make: (object: GitObject) => T): (name: string) => Promise<T> {
  let [young, old] = [new Map<string, Promise<T>>(), new Map<string, Promise<T>>()];
  let bytes = 0;
  const read = (name: string): Promise<T> =>
    objects.read(name).then((object) => {
      bytes += object.content.length;
      if (bytes > GENERATION_BYTES) [young, old, bytes] = [new Map(), young, 0];
      return make(object);
    });
  return (name) => {
    const found = young.get(name) ?? old.get(name) ?? read(name);
    young.set(name, found);
    return found;
  };
}

/** In a smaller folder there is little to spare. */
const LARGE_FOLDER = 50;

function lister(): RecentObjects["entries"] {
  const latest = new Map<string, TreeObject>();
  return (folder, tree) => {
    const entries = tree.entries(latest.get(folder));
    if (entries.length >= LARGE_FOLDER) latest.set(folder, tree);
    return entries;
  };
}

const byReader = new WeakMap<ObjectReader, RecentObjects>();

/** Neighbouring commits share nearly all their objects, so what one has read is kept for the next. */
export function recentObjects(objects: ObjectReader): RecentObjects {
  const recent = byReader.get(objects) ?? {
    tree: remembering(objects, (object) => new TreeObject(object)),
    blob: remembering(objects, ({ content }) => content),
    entries: lister(),
  };
  byReader.set(objects, recent);
  return recent;
}
