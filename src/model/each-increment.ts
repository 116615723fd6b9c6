import { isReusing } from "../reuse.js";
import { noting, type Stamps, stillHold } from "../snapshot/unchanged.js";
import { type IncrementFolder, incrementFolders } from "./increment-folders.js";
import { type LoadedIncrement, loadIncrement, readerOf } from "./increments.js";
import type { Project } from "./project.js";

/** Its result must not hold on to the increment, and may depend only on the files that it reads, and on `given`. */
type Make<T> = (increment: LoadedIncrement, project: Project) => T | Promise<T>;

interface Kept<T> {
  given: string;
  stamps: Stamps;
  made: T;
}

/**
 * Gives a function that makes something small of every increment, by number. They are read one at a time and let go,
 * so that thousands fit in memory. A process that watches keeps each result while its files are unchanged.
 */
export function eachIncrement<T>(): (
  project: Project,
  make: Make<T>,
  givenFor?: (folder: IncrementFolder) => string,
) => Promise<T[]> {
  const byRoot = new Map<string | undefined, Map<string, Kept<T>>>();
  return async (project, make, givenFor) => {
    const { files } = project;
    const [earlier, kept] = [byRoot.get(files.root), new Map<string, Kept<T>>()];
    for (const folder of await incrementFolders(project)) {
      const given = givenFor?.(folder) ?? "";
      let result = earlier?.get(folder.path);
      if (result?.given !== given || !stillHold(files, result.stamps)) {
        const stamps: Stamps = [];
        const reader = isReusing() ? { ...project, files: noting(files, stamps) } : readerOf(project);
        result = { given, stamps, made: await make(await loadIncrement(reader, folder), reader) };
      }
      kept.set(folder.path, result);
    }
    if (isReusing()) byRoot.set(files.root, kept);
    return Array.from(kept.values(), ({ made }) => made);
  };
}
