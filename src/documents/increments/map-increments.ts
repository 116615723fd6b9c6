import type { Project } from "../../base/project/project.js";
import { type LoadedIncrement, loadIncrement, readerOf } from "./increments.js";
import { allIncrementFolders } from "./layouts/folders.js";

/**
 * Maps every increment, in order. They are loaded one at a time and not kept, so that thousands fit in memory.
 * Whatever `map` reads through `reader` is not kept either.
 */
export async function mapIncrements<T>(
  project: Project,
  map: (increment: LoadedIncrement, reader: Project) => T | Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (const folder of await allIncrementFolders(project)) {
    const reader = readerOf(project);
    results.push(await map(await loadIncrement(reader, folder), reader));
  }
  return results;
}
