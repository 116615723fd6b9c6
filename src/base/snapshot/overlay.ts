import { cached, collect, compareText } from "../lib/collections.js";
import { childOf, type Entry, kindOf, nameOf, parentOf, type Snapshot } from "./snapshot.js";

/** By path: how to read the file's new content, "link" for a symbolic link, or null where the file is gone. */
export type Replacements = Map<string, Replacement>;

type Replacement = ((limit?: number) => Promise<Buffer | undefined>) | "link" | null;

/** Takes a path as another tree has it. */
export async function replacementFrom(files: Snapshot, path: string): Promise<Replacement> {
  const kind = await kindOf(files, path);
  if (kind === "file") return (limit) => files.read(path, limit);
  return kind === "other" ? "link" : null;
}

/** A tree with some files replaced. The index is HEAD seen this way, and so is the result of planned edits. */
export function overlay(base: Snapshot, replacements: Replacements): Snapshot {
  /** By folder: the names in it that are replaced, or that lead to a replaced file. */
  const touched = new Map<string, Set<string>>();
  const foldersWithNewContent = new Set<string>();
  for (const [path, content] of replacements) {
    for (let at = path; at !== ""; at = parentOf(at)) {
      cached(touched, parentOf(at), () => new Set()).add(nameOf(at));
      if (content) foldersWithNewContent.add(parentOf(at));
    }
  }
  const listings = new Map<string, Promise<Entry[]>>();

  async function touchedEntry(path: string): Promise<Entry | undefined> {
    const name = nameOf(path);
    const replacement = replacements.get(path);
    if (replacement) return { name, kind: replacement === "link" ? "other" : "file" };
    // As in git, a folder exists only while it holds something.
    const isFolder = foldersWithNewContent.has(path) || (touched.has(path) && (await list(path)).length > 0);
    return isFolder ? { name, kind: "folder" } : undefined;
  }

  async function mergeListing(folder: string, names: Set<string>): Promise<Entry[]> {
    const [original, changed] = await Promise.all([
      base.list(folder),
      collect(names, (name) => touchedEntry(childOf(folder, name))),
    ]);
    const kept = original.filter(({ name }) => !names.has(name));
    return [...kept, ...changed].sort((a, b) => compareText(a.name, b.name));
  }

  function list(folder: string): Promise<readonly Entry[]> {
    const names = touched.get(folder);
    return names ? cached(listings, folder, () => mergeListing(folder, names)) : base.list(folder);
  }

  return {
    root: base.root,
    list,
    async read(path, limit) {
      const replacement = replacements.get(path);
      if (replacement === undefined) return base.read(path, limit);
      return typeof replacement === "function" ? replacement(limit) : undefined;
    },
  };
}
