import { cached, collect, compareText } from "../collections.js";
import { childOf, type Entry, kindOf, listFolders, listHolding, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** By path: how to read the file's new content, or null where the file is gone. */
export type Replacements = Map<string, (() => Promise<Buffer | undefined>) | null>;

/** A tree with some files replaced. The index is HEAD seen this way, and so is the result of planned edits. */
export function overlay(base: Snapshot, replacements: Replacements): Snapshot {
  const touched = new Map<string, Set<string>>();
  const filled = new Set<string>();
  for (const [path, content] of replacements) {
    for (let at = path; at !== ""; at = parentOf(at)) {
      cached(touched, parentOf(at), () => new Set()).add(nameOf(at));
      if (content) filled.add(parentOf(at));
    }
  }
  const listings = new Map<string, Promise<Entry[]>>();

  async function kind(path: string): Promise<Entry["kind"] | undefined> {
    if (!touched.get(parentOf(path))?.has(nameOf(path))) return kindOf(base, path);
    if (replacements.get(path)) return "file";
    // As in git, a folder exists only while it holds something.
    return filled.has(path) || (touched.has(path) && (await list(path)).length > 0) ? "folder" : undefined;
  }

  async function merge(folder: string, listing: Promise<Entry[]>, digits = ""): Promise<Entry[]> {
    const names = touched.get(folder);
    if (!names) return listing;
    const changed = collect(names, async (name): Promise<Entry | undefined> => {
      const found = name.includes(digits) ? await kind(childOf(folder, name)) : undefined;
      return found && { name, kind: found };
    });
    const [kept, added] = await Promise.all([listing, changed]);
    return [...kept.filter(({ name }) => !names.has(name)), ...added].sort((a, b) => compareText(a.name, b.name));
  }

  function list(folder: string): Promise<Entry[]> {
    return touched.has(folder) ? cached(listings, folder, () => merge(folder, base.list(folder))) : base.list(folder);
  }

  return {
    root: base.root,
    list,
    listHolding: (folder, digits) => merge(folder, listHolding(base, folder, digits), digits),
    listFolders: async (folder) =>
      (await merge(folder, listFolders(base, folder))).filter((entry) => entry.kind === "folder"),
    kind,
    read: async (path) => (replacements.has(path) ? replacements.get(path)?.() : base.read(path)),
  };
}
