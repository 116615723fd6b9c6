import { openCache } from "../../base/project/cache.js";
import type { Project } from "../../base/project/project.js";
import { type LoadedIncrement, loadIncrement, readerOf } from "./increments.js";
import { allIncrementFolders } from "./layouts/folders.js";

const FEWEST_CACHED = 100;

/**
 * Maps every increment, in order. They are loaded one at a time and not kept, so that thousands fit in memory.
 * Whatever `map` reads through `reader` is not kept either. With `cacheName`, it has to return plain JSON that depends on
 * nothing else.
 */
export async function mapIncrements<T>(
  project: Project,
  map: (increment: LoadedIncrement, reader: Project) => T | Promise<T>,
  cacheName?: string,
): Promise<T[]> {
  const folders = await allIncrementFolders(project);
  const { cacheFolder } = project;
  const isWorthCaching = cacheName && cacheFolder && folders.length >= FEWEST_CACHED;
  const cache = isWorthCaching ? openCache<T>(project, cacheFolder, cacheName) : undefined;
  const results: T[] = [];
  for (const folder of folders) {
    const make = async (reader: Project): Promise<T> => map(await loadIncrement(reader, folder), reader);
    results.push(await (cache ? cache.get(JSON.stringify(folder), make) : make(readerOf(project))));
  }
  cache?.save();
  return results;
}
