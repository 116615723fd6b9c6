import { posix } from "node:path";
import { collect, findByName } from "../lib/collections.js";

export interface Entry {
  name: string;
  /** Symbolic links and submodules are `other`: nothing is ever read through them. */
  kind: "file" | "folder" | "other";
  /** Git's object ID, where the entry is known to match it: equal IDs mean equal content. */
  id?: string;
}

/** A read-only tree: the working tree, the index or a commit. Paths are relative to the root, which is "". */
export interface Snapshot {
  /** The working tree's folder on disk, for finding installed packages. A commit has none. */
  root?: string;
  /** Sorted by name; empty if there is no such folder. */
  list(folder: string): Promise<readonly Entry[]>;
  /** Undefined if there is no such file. One over `limit` bytes, by default 10 MB, gives a placeholder: see `isOversized`. */
  read(path: string, limit?: number): Promise<Buffer | undefined>;
}

export const emptySnapshot: Snapshot = { list: async () => [], read: async () => undefined };

export const childOf = (folder: string, name: string): string => (folder === "" ? name : `${folder}/${name}`);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A path as somebody typed it, in its shortest form. */
export const normalizePath = (path: string): string => posix.normalize(path.replaceAll("\\", "/")).replace(/\/$/, "");

/** Whether a path names a place below the root, and outside git's own folder. */
export const isInside = (path: string): boolean =>
  !path.split(/[\\/]/).some((part) => /^(?:\.{0,2}|\.git|[a-z]:)$/i.test(part));

/** Whether `path` is `folder` or lies below it. */
export const isWithin = (folder: string, path: string): boolean =>
  folder === "" || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"));

export const kindOf = async (files: Snapshot, path: string): Promise<Entry["kind"] | undefined> =>
  findByName(await files.list(parentOf(path)), nameOf(path))?.kind;

export const exists = async (files: Snapshot, path: string): Promise<boolean> =>
  path === "" || (await kindOf(files, path)) !== undefined;

/** The path of every file below a folder, in order. */
export async function walk(files: Snapshot, folder: string, withLinks = false): Promise<string[]> {
  const entries = await files.list(folder);
  const folders = entries.filter(({ kind }) => kind === "folder");
  const below = new Map(
    await collect(folders, async ({ name }) => [name, await walk(files, childOf(folder, name), withLinks)] as const),
  );
  return entries.flatMap(({ name, kind }) =>
    kind === "file" || (withLinks && kind === "other") ? childOf(folder, name) : (below.get(name) ?? []),
  );
}
