import { posix } from "node:path";
import { collect } from "../collections.js";

export interface Entry {
  name: string;
  /** Symbolic links and submodules are `other`: nothing is ever read through them. */
  kind: "file" | "folder" | "other";
  /** Where git holds it as it is: equal IDs mean equal content. */
  id?: string;
}

/** A read-only tree: the working tree, the index or a commit. Paths are relative to the root, which is "". */
export interface Snapshot {
  /** Where the working tree lies on disk, for what is installed beside it. A commit has no such place. */
  root?: string;
  /** Sorted by name; empty if there is no such folder. */
  list(folder: string): Promise<Entry[]>;
  /** Undefined if there is no such file. */
  read(path: string): Promise<Buffer | undefined>;
  /** Short cuts for `kindOf`, `listHolding` and `listFolders`, where listing a folder is dear. */
  kind?(path: string): Promise<Entry["kind"] | undefined>;
  listHolding?(folder: string, digits: string): Promise<Entry[]>;
  listFolders?(folder: string): Promise<Entry[]>;
}

export const emptySnapshot: Snapshot = { list: async () => [], read: async () => undefined };

export const childOf = (folder: string, name: string): string => (folder === "" ? name : `${folder}/${name}`);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A path as somebody typed it, in its shortest form. */
export const tidyPath = (path: string): string => posix.normalize(path.replaceAll("\\", "/")).replace(/\/$/, "");

/** Whether a path names a place below the root, and outside git's own folder. */
export const isInside = (path: string): boolean =>
  !path.split(/[\\/]/).some((part) => /^(?:\.{0,2}|\.git|[a-z]:)$/i.test(part));

/** Whether `path` is `folder` or lies below it. */
export const isWithin = (folder: string, path: string): boolean =>
  folder === "" || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"));

export async function kindOf(files: Snapshot, path: string): Promise<Entry["kind"] | undefined> {
  if (files.kind) return files.kind(path);
  const name = nameOf(path);
  return (await files.list(parentOf(path))).find((entry) => entry.name === name)?.kind;
}

/** The entries of a folder whose names contain some digits. */
export const listHolding = async (files: Snapshot, folder: string, digits: string): Promise<Entry[]> =>
  files.listHolding?.(folder, digits) ?? (await files.list(folder)).filter(({ name }) => name.includes(digits));

export const listFolders = async (files: Snapshot, folder: string): Promise<Entry[]> =>
  files.listFolders?.(folder) ?? (await files.list(folder)).filter(({ kind }) => kind === "folder");

export const exists = async (files: Snapshot, path: string): Promise<boolean> =>
  path === "" || (await kindOf(files, path)) !== undefined;

/** The path of every file below a folder, in order. */
export async function walk(files: Snapshot, folder: string): Promise<string[]> {
  const entries = await files.list(folder);
  const folders = entries.filter(({ kind }) => kind === "folder");
  const below = (await collect(folders, ({ name }) => walk(files, childOf(folder, name)))).values();
  return entries.flatMap(({ name, kind }) => {
    if (kind === "folder") return below.next().value ?? [];
    return kind === "file" ? childOf(folder, name) : [];
  });
}

/** The files below a folder whose names contain some digits. */
export async function walkHolding(files: Snapshot, folder: string, digits: string): Promise<string[]> {
  const [here, folders] = await Promise.all([listHolding(files, folder, digits), listFolders(files, folder)]);
  const below = await collect(folders, ({ name }) => walkHolding(files, childOf(folder, name), digits));
  return here.flatMap(({ name, kind }) => (kind === "file" ? childOf(folder, name) : [])).concat(below.flat());
}
