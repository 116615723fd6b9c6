import { lstatSync, type Stats } from "node:fs";
import { isReusing } from "../reuse.js";

/** The coarsest clock of a file system. Two writes within one tick can leave the same times behind. */
const TICK_MS = 2000;

const isSame = (a: Stats, b: Stats): boolean =>
  a.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;

/**
 * Makes `read` give the very same value while a path is unchanged, so that what was made from it can be reused.
 * It asks the disk rather than the watcher, whose events come late, and not at all for the output.
 */
export function whileUnchanged<T>(read: (path: string) => T, equal?: (a: T, b: T) => boolean): (path: string) => T {
  const kept = new Map<string, { stats: Stats; settled: boolean; value: T }>();
  return (path) => {
    if (!isReusing()) return read(path);
    const [now, stats, last] = [Date.now(), lstatSync(path), kept.get(path)];
    if (last?.settled && isSame(last.stats, stats)) return last.value;
    const fresh = read(path);
    const value = last && equal?.(last.value, fresh) ? last.value : fresh;
    kept.set(path, { stats, settled: now - Math.max(stats.ctimeMs, stats.mtimeMs) > TICK_MS, value });
    return value;
  };
}
