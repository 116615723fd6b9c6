import type { Repository } from "../base/git/repository.js";
import { INCREMENTS } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import { searchEverywhere } from "../base/snapshot/everywhere.js";
import { childOf } from "../base/snapshot/snapshot.js";
import { recordNameOf } from "./decisions/names.js";
import { SWAIN_NAME } from "./decisions/read/file-name.js";

const INACTIVE_FOLDERS = new Set(["_backlog", "_archive", "_abandoned"].map((name) => `${INCREMENTS}/${name}`));

/** One above the highest on any branch or worktree. A folder holds its number even if its files are broken. */
export async function nextIncrementNumber(repo: Repository, project: Project): Promise<number> {
  let highest = 0;
  await searchEverywhere(repo, project.files, INCREMENTS, {
    enters: (folder) => INACTIVE_FOLDERS.has(folder),
    meet(_folder, name, isFolder) {
      const number = isFolder ? Number(/^\d+/.exec(name)?.[0]) : 0;
      if (number > highest && Number.isSafeInteger(number + 1)) highest = number;
    },
  });
  return highest + 1;
}

/** One above the highest in a decision folder, on any branch or worktree. Dated records hold no number. */
export async function nextDecisionNumber(repo: Repository, project: Project, folder: string): Promise<number> {
  const paths = new Set<string>();
  await searchEverywhere(repo, project.files, folder, {
    enters: () => true,
    meet(parent, name, isFolder) {
      if (!isFolder) paths.add(childOf(parent, name));
      else if (SWAIN_NAME.test(name)) paths.add(childOf(parent, `${name}.md`));
    },
  });
  const counted = { ...project, ignores: () => false };
  let highest = 0;
  for (const path of paths) {
    const name = recordNameOf(counted, path);
    if (name?.folder === folder) highest = Math.max(highest, name.number ?? 0);
  }
  return highest + 1;
}
