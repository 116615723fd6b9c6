import { type Dirent, existsSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../lib/collections.js";
import { isInside } from "./snapshot.js";

const USUAL_FOLDERS = ["apps", "libs", "packages", "repositories", "services"];
const MAX_DEPTH = 4;

const isSearched = (name: string): boolean => name !== "node_modules" && !name.startsWith(".");

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be read, such as a database's volume, holds nothing that could be worked on.
    return [];
  }
}

/** Whether a repository has its top at this path, inside the root, and no symbolic link leads there. */
export const isRepositoryAt = (root: string, path: string): boolean =>
  isInside(path) &&
  existsSync(join(root, path, ".git")) &&
  realpathSync(join(root, path)) === join(realpathSync(root), path);

/** Whether a clone could be put at this path without touching anything. */
export const isVacant = (root: string, path: string): boolean => {
  const folder = join(root, path);
  return !existsSync(folder) || (existsSync(`${folder}/.`) && entriesOf(folder).length === 0);
};

/** The git repositories in the usual places. The search does not go on inside one. */
export function nestedRepositories(root: string): string[] {
  const found: string[] = [];
  function search(path: string, depth: number): void {
    if (existsSync(`${root}/${path}/.git`)) found.push(path);
    else if (depth < MAX_DEPTH) {
      for (const entry of entriesOf(`${root}/${path}`)) {
        if (entry.isDirectory() && isSearched(entry.name)) search(`${path}/${entry.name}`, depth + 1);
      }
    }
  }
  for (const entry of entriesOf(root))
    if (entry.isDirectory() && USUAL_FOLDERS.includes(entry.name)) search(entry.name, 0);
  return found.sort(compareText);
}
