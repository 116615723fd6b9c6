import { isReusing } from "../reuse.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { noting, type Stamps, stillHold } from "../snapshot/unchanged.js";
import { type IncrementFolder, incrementFolders } from "./increment-folders.js";
import { type LoadedIncrement, loadIncrement, readerOf } from "./increments.js";
import type { Project } from "./project.js";

/** Its result is plain data that holds on to no file, and depends only on the files that it reads, and on `given`. */
type Make<T> = (increment: LoadedIncrement, project: Project) => T | Promise<T>;

export interface Kept<T> {
  /** The increment's. */
  path: string;
  given: string;
  stamps: Stamps;
  made: T;
}

/** Where results wait for the next time, and how it is told that they still hold. */
export interface Keeper<T> {
  earlier: Map<string, Kept<T>>;
  holds(files: Snapshot, stamps: Stamps): boolean | Promise<boolean>;
  /** None if no new result will be kept. */
  noting?(files: Snapshot, stamps: Stamps): Snapshot;
  keep(results: Kept<T>[]): void;
}

/** Fewer are read in less time than a cache is worth. */
const FEWEST_CACHED = 100;

/**
 * Gives a function that makes something small of every increment, by number. They are read one at a time and let go,
 * so that thousands fit in memory. The results are kept in memory by a process that watches, and else in the
 * project's cache under `name`.
 */
export function eachIncrement<T>(
  name: string,
): (project: Project, make: Make<T>, givenFor?: (folder: IncrementFolder) => string) => Promise<T[]> {
  const byRoot = new Map<string | undefined, Map<string, Kept<T>>>();

  async function keeperFor({ files: { root }, cache }: Project, count: number): Promise<Keeper<T> | undefined> {
    const keep = (results: Kept<T>[]): void => void byRoot.set(root, new Map(results.map((each) => [each.path, each])));
    if (isReusing()) return { earlier: byRoot.get(root) ?? new Map(), holds: stillHold, noting, keep };
    return cache && count >= FEWEST_CACHED ? (await import("./increment-cache.js")).diskKeeper(cache, name) : undefined;
  }

  return async (project, make, givenFor) => {
    const { files } = project;
    const folders = await incrementFolders(project);
    const keeper = await keeperFor(project, folders.length);
    const results: Kept<T>[] = [];
    for (const folder of folders) {
      const given = givenFor?.(folder) ?? "";
      let result = keeper?.earlier.get(folder.path);
      if (result?.given !== given || !(await keeper?.holds(files, result.stamps))) {
        const stamps: Stamps = [];
        const reader = keeper?.noting ? { ...project, files: keeper.noting(files, stamps) } : readerOf(project);
        result = { path: folder.path, given, stamps, made: await make(await loadIncrement(reader, folder), reader) };
      }
      results.push(result);
    }
    keeper?.keep(results);
    return results.map(({ made }) => made);
  };
}
