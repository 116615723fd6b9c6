import type { Repository } from "../git/repository.js";
import { searchEverywhere } from "../snapshot/everywhere.js";
import { INCREMENTS } from "./layout.js";
import type { Project } from "./project.js";

const SHELVES = new Set(["_backlog", "_archive", "_abandoned"].map((shelf) => `${INCREMENTS}/${shelf}`));

/** One above the highest on any shelf, branch or worktree. A folder holds its number even if its files are broken. */
export async function nextIncrementNumber(repo: Repository, project: Project): Promise<number> {
  let highest = 0;
  await searchEverywhere(repo, project.files, INCREMENTS, {
    enters: (folder) => SHELVES.has(folder),
    meet(_folder, name, isFolder) {
      const number = isFolder ? Number(/^\d+/.exec(name)?.[0]) : 0;
      if (number > highest && Number.isSafeInteger(number + 1)) highest = number;
    },
  });
  return highest + 1;
}
