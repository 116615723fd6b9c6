import { join } from "node:path";
import { sha256 } from "../digest.js";
import { readCache, writeCache } from "../snapshot/cache-file.js";
import { type Entry, glance, type Snapshot } from "../snapshot/snapshot.js";
import type { Stamps } from "../snapshot/unchanged.js";
import type { Keeper, Kept } from "./each-increment.js";
import type { Cache } from "./project.js";

/** Once this share of a file is results that were replaced, it is written anew. */
const MOST_WASTE = 0.2;

const ofFile = (bytes: Buffer | undefined): string => (bytes ? sha256(bytes) : "none");

const ofFolder = (entries: Entry[]): string => `/${JSON.stringify(entries.map(({ name, kind }) => [name, kind]))}`;

function hashing(files: Snapshot, stamps: Stamps): Snapshot {
  function noted<T>(path: string, found: T, stampOf: (found: T) => string): T {
    stamps.push([path, stampOf(found)]);
    return found;
  }
  return {
    root: files.root,
    list: async (folder) => noted(folder, await files.list(folder), ofFolder),
    read: async (path) => noted(path, await glance(files, path), ofFile),
  };
}

async function hashesHold(files: Snapshot, stamps: Stamps): Promise<boolean> {
  for (const [path, stamp] of stamps) {
    const now = stamp?.startsWith("/") ? ofFolder(await files.list(path)) : ofFile(await glance(files, path));
    if (now !== stamp) return false;
  }
  return true;
}

/** Keeps results from one command to the next, each for as long as the bytes that it was made from are the same. */
export function diskKeeper<T>({ folder, writes }: Cache, name: string): Keeper<T> {
  const file = join(folder, name);
  const { values, whole } = readCache(file);
  const stored = values.length;
  const earlier = new Map((values as Kept<T>[]).map((result) => [result.path, result]));
  return {
    earlier,
    holds: hashesHold,
    noting: writes && hashing,
    keep(results) {
      const fresh = results.filter((result) => result !== earlier.get(result.path));
      const isTidy = whole && stored + fresh.length <= results.length / (1 - MOST_WASTE);
      writes?.push(() => (isTidy ? writeCache(file, fresh, "add") : writeCache(file, results, "replace")));
    },
  };
}
