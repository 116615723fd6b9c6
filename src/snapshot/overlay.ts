import { cached, compareText } from "../collections.js";
import { childOf, type Entry, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** By path: how to read the file's new content, or null where the file is gone. */
export type Replacements = Map<string, (() => Promise<Buffer | undefined>) | null>;

/** A tree with some files replaced. The index is HEAD seen this way, and so is the result of planned edits. */
export function overlay(base: Snapshot, replacements: Replacements): Snapshot {
  const touched = new Map<string, Set<string>>();
  for (const path of replacements.keys()) {
    for (let at = path; at !== ""; at = parentOf(at)) cached(touched, parentOf(at), () => new Set()).add(nameOf(at));
  }
  const listings = new Map<string, Promise<Entry[]>>();

  async function merge(folder: string, names: Set<string>): Promise<Entry[]> {
    const changed = [...names].map(async (name): Promise<Entry[]> => {
      const path = childOf(folder, name);
      if (replacements.get(path)) return [{ name, kind: "file" }];
      // As in git, a folder exists only while it holds something.
      return touched.has(path) && (await list(path)).length > 0 ? [{ name, kind: "folder" }] : [];
    });
    const [kept, ...added] = await Promise.all([base.list(folder), ...changed]);
    return [...kept.filter(({ name }) => !names.has(name)), ...added.flat()].sort((a, b) =>
      compareText(a.name, b.name),
    );
  }

  function list(folder: string): Promise<Entry[]> {
    const names = touched.get(folder);
    return names ? cached(listings, folder, () => merge(folder, names)) : base.list(folder);
  }

  return { list, read: async (path) => (replacements.has(path) ? replacements.get(path)?.() : base.read(path)) };
}
