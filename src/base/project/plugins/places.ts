import { realpathSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { childOf, kindOf, type Snapshot } from "../../snapshot/snapshot.js";
import { worktreeSnapshot } from "../../snapshot/worktree.js";

/** A plugin's folder. Nothing is read through a symbolic link within `files`, so no path leads out of it. */
export interface PluginFolder {
  files: Snapshot;
  /** Relative to the repository's root; for a package, as it would be if it were installed there. */
  path: string;
  /** The folder on disk, if the tree is on disk. */
  folder: string | undefined;
}

export const isPackageName = (source: string): boolean => /^(?:@\w[\w.-]*\/)?\w[\w.-]*$/.test(source);

/** A relative path in its shortest form; undefined if it leaves the folder that it starts from. */
export function normalizeInside(path: string): string | undefined {
  const tidy = posix.normalize(path.replaceAll("\\", "/"));
  if (/^(?:\/|[a-z]:|\.\.(?:\/|$))/i.test(tidy)) return undefined;
  return tidy.replace(/\/$/, "").replace(/^\.$/, "");
}

/** Finds a package by its name, or a folder of the repository by its path from the root. */
export async function findPluginFolder(files: Snapshot, source: string): Promise<PluginFolder | undefined> {
  if (isPackageName(source)) {
    const folder = files.root && findPackage(files.root, source);
    return folder ? { files: worktreeSnapshot(folder), path: `node_modules/${source}`, folder } : undefined;
  }
  const path = normalizeInside(source);
  if (!path || (await kindOf(files, path)) !== "folder") return undefined;
  const below: Snapshot = {
    list: (folder) => files.list(folder === "" ? path : childOf(path, folder)),
    read: (file) => files.read(childOf(path, file)),
  };
  return { files: below, path, folder: files.root && join(files.root, path) };
}

/** Looks where Node would, but resolves no entry point. The package itself may be a link, as pnpm makes it. */
function findPackage(from: string, name: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(folder);
  return dirname(from) === from ? undefined : findPackage(dirname(from), name);
}
