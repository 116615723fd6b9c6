import { lstatSync } from "node:fs";
import { isReusing } from "../reuse.js";
import { glance, type Snapshot } from "./snapshot.js";

/** The coarsest clock of a file system. Two writes within one tick can leave the same times behind. */
const TICK_MS = 2000;

/** It asks the disk rather than the watcher, whose events come late, and not at all for the output. */
export function stampOf(path: string): string | undefined {
  const now = Date.now();
  const { ctimeMs, mtimeMs, size, ino } = lstatSync(path);
  return now - Math.max(ctimeMs, mtimeMs) > TICK_MS ? [ctimeMs, mtimeMs, size, ino].join() : undefined;
}

/** Makes `read` give the very same value while a path is unchanged, so that what was made from it can be reused. */
export function whileUnchanged<T>(read: (path: string) => T, equal?: (a: T, b: T) => boolean): (path: string) => T {
  const kept = new Map<string, { stamp: string | undefined; value: T }>();
  return (path) => {
    if (!isReusing()) return read(path);
    const [stamp, last] = [stampOf(path), kept.get(path)];
    if (stamp !== undefined && stamp === last?.stamp) return last.value;
    const fresh = read(path);
    const value = last && equal?.(last.value, fresh) ? last.value : fresh;
    kept.set(path, { stamp, value });
    return value;
  };
}

/** By path, the stamp that it had before it was read. */
export type Stamps = [path: string, stamp: string | undefined][];

/** A view of `files` that keeps no bytes, and notes in `stamps` all that is looked at. */
export function noting(files: Snapshot, stamps: Stamps): Snapshot {
  const note = (path: string): string => {
    stamps.push([path, files.stamp?.(path)]);
    return path;
  };
  return { root: files.root, list: (folder) => files.list(note(folder)), read: (path) => glance(files, note(path)) };
}

export const stillHold = (files: Snapshot, stamps: Stamps): boolean =>
  stamps.every(([path, stamp]) => stamp !== undefined && stamp === files.stamp?.(path));
