import type { Repository } from "../base/git/repository.js";
import { INCREMENTS } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import { searchEverywhere } from "../base/snapshot/everywhere.js";
import { childOf, isWithin } from "../base/snapshot/snapshot.js";
import { areTopics, decisionFolderOf, listedSeriesOf, recordNameOf } from "./decisions/names.js";
import { readDecisionName, SWAIN_NAME } from "./decisions/read/file-name.js";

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

/**
 * One above the highest in a folder's series, on any branch or worktree. Dated records hold no number, and each prefix
 * has numbers of its own. Subfolders among which no number repeats are taken for topics of one series.
 */
export async function nextDecisionNumber(
  repo: Repository,
  project: Project,
  folder: string,
  prefix = "",
): Promise<number> {
  const listed = listedSeriesOf(project, folder);
  const top = listed ?? decisionFolderOf(project, childOf(folder, "x")) ?? folder;
  const guarded = project.config.decisions.folders;
  const paths = new Set<string>();
  await searchEverywhere(repo, project.files, top, {
    enters: (path) => guarded.some((each) => isWithin(each, path) || isWithin(path, each)),
    meet(parent, name, isFolder) {
      if (!isFolder) paths.add(childOf(parent, name));
      else if (SWAIN_NAME.test(name)) paths.add(childOf(parent, `${name}.md`));
    },
  });
  const counted = { ...project, ignores: () => false };
  const names = [...paths]
    .flatMap((path) => recordNameOf(counted, path) ?? [])
    .filter(({ path, number }) => number !== undefined && readDecisionName(path).prefix === prefix);
  const oneSeries = listed === undefined && areTopics(names);
  const rivals = names.filter((name) => oneSeries || name.folder === (listed ?? folder));
  return rivals.reduce((highest, { number = 0 }) => Math.max(highest, number), 0) + 1;
}
