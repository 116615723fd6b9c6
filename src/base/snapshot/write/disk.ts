import { copyFileSync, linkSync, lstatSync, mkdirSync, rmdirSync, rmSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, refusal } from "../../lib/findings.js";
import { pathFrom } from "../../lib/paths.js";
import { renameWithRetry } from "../../lib/rename.js";
import { isInside, parentOf } from "../snapshot.js";

/** What is at a path, without following a link; undefined if nothing is. */
export function lstatIfExists(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    if (codeOf(cause) === "ENOTDIR") return undefined;
    throw cause;
  }
}

/** The first symbolic link on the way from a folder to any of these paths within it. */
function findSymlink(folder: string, paths: string[]): string | undefined {
  const seen = new Set<string>();
  for (const path of paths) {
    for (let at = path; at !== "" && !seen.has(at); at = parentOf(at)) {
      seen.add(at);
      if (lstatIfExists(join(folder, at))?.isSymbolicLink()) return at;
    }
  }
  return undefined;
}

/** Refuses paths within `folder` that pass through a symbolic link. The error names the link from `root`. */
export function assertNoLink(root: string, folder: string, paths: string[]): void {
  const link = findSymlink(folder, paths);
  if (link === undefined) return;
  throw refusal("unsafe-path", "This is a symbolic link, and nothing is written through one.", {
    path: pathFrom(root, join(folder, link)),
    fix: "Put a real file or folder in its place.",
  });
}

/** Refuses paths that would lead a write out of the working tree. */
export function assertInside(root: string, paths: string[]): void {
  const path = paths.find((each) => !isInside(each));
  if (path !== undefined) {
    const fix = "Use a path inside the working tree, relative to its root.";
    throw refusal("unsafe-path", "This path leads out of the working tree.", { path, fix });
  }
  assertNoLink(root, root, paths);
}

/** Moves a file atomically, also when git's folder is on another device. */
export function moveAtomically(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameWithRetry(from, to);
  } catch (cause) {
    if (codeOf(cause) !== "EXDEV") throw cause;
    const temporary = `${to}.specwarden-tmp`;
    try {
      copyFileSync(from, temporary);
      renameWithRetry(temporary, to);
    } finally {
      rmSync(temporary, { force: true });
    }
    rmSync(from);
  }
}

/** Backs a file up as a hard link, or as a copy where the file system has no links. */
export function backUp(file: string, as: string): void {
  rmSync(as, { force: true });
  try {
    linkSync(file, as);
  } catch {
    // Copied under another name first, so that a partial copy is never taken for the backup.
    copyFileSync(file, `${as}.part`);
    renameWithRetry(`${as}.part`, as);
  }
}

/** Removes the folders above a path that hold nothing, as git does. */
export function removeEmptyParents(root: string, path: string): void {
  for (let at = parentOf(path); at !== ""; at = parentOf(at)) {
    try {
      rmdirSync(join(root, at));
    } catch (cause) {
      if (codeOf(cause) !== "ENOENT") return;
    }
  }
}
