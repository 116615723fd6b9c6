import {
  closeSync,
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
} from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, refusal } from "../findings.js";
import { pathFrom } from "../paths.js";
import { isInside, parentOf } from "./snapshot.js";

/** What is at a path, without following a link; undefined if nothing is. */
export function look(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    if (codeOf(cause) === "ENOTDIR") return undefined;
    throw cause;
  }
}

/** The first symbolic link on the way from a folder to any of these paths within it. */
function linkAmong(folder: string, paths: string[]): string | undefined {
  const seen = new Set<string>();
  for (const path of paths) {
    for (let at = path; at !== "" && !seen.has(at); at = parentOf(at)) {
      seen.add(at);
      if (look(join(folder, at))?.isSymbolicLink()) return at;
    }
  }
  return undefined;
}

/** Refuses paths within `folder`, such as git's own, that pass through a symbolic link. It is named from `root`. */
export function assertNoLink(root: string, folder: string, paths: string[]): void {
  const link = linkAmong(folder, paths);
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

/** Renames, so that the target is whole or untouched, also where git's folder is on another device. */
export function place(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
  } catch (cause) {
    if (codeOf(cause) !== "EXDEV") throw cause;
    const beside = `${to}.specwarden-tmp`;
    try {
      copyFileSync(from, beside);
      renameSync(beside, to);
    } finally {
      rmSync(beside, { force: true });
    }
    rmSync(from);
  }
}

/** A second name for a file, which takes no space where the file system allows it. */
export function keep(file: string, as: string): void {
  rmSync(as, { force: true });
  try {
    linkSync(file, as);
  } catch {
    // A copy that is cut short must not pass for the file.
    copyFileSync(file, `${as}.part`);
    renameSync(`${as}.part`, as);
  }
}

/** Removes the folders above a path that hold nothing, as git does. */
export function prune(root: string, path: string): void {
  for (let at = parentOf(path); at !== ""; at = parentOf(at)) {
    try {
      rmdirSync(join(root, at));
    } catch (cause) {
      if (codeOf(cause) !== "ENOENT") return;
    }
  }
}

/** Opens a file for the length of `use`. */
export function withFile<T>(path: string, flags: "r" | "w" | "a" | "ax", use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}
