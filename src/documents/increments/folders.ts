// The increments under .specweave/. Other tools' work is found by layouts/folders.ts.

import { collect, compareText } from "../../base/lib/collections.js";
import type { LayoutName } from "../../base/lib/types.js";
import { INCREMENTS } from "../../base/project/paths.js";
import { once, type Project } from "../../base/project/project.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";

/** The folders that hold increments: `increments/` itself, and three inside it. */
const SHELVES = ["", "_backlog", "_archive", "_abandoned"] as const;

export interface IncrementFolder {
  /** The folder's name. */
  id: string;
  /** 0 where another tool gives its folders none. */
  number: number;
  /** As in `0004G-x`, which does not collide with `0004-y`. */
  suffix: string;
  /** Empty if the folder is named by number only. */
  slug: string;
  path: string;
  shelf: (typeof SHELVES)[number];
  layout: LayoutName;
  /** Set where its name may not be the only one: in a group of another tool's work, or in a part of a monorepo. */
  goesByPath?: boolean;
}

/** What to call it in a command. */
export const handleOf = ({ id, path, goesByPath }: IncrementFolder): string => (goesByPath ? path : id);

const NAME = /^(\d{1,15})([A-Za-z]{1,2}|\.\d{1,3}|)(?:[-_. ](.*))?$/s;

const pathOf = (shelf: string): string => (shelf === "" ? INCREMENTS : `${INCREMENTS}/${shelf}`);

function folderNamed(shelf: IncrementFolder["shelf"], id: string): IncrementFolder | undefined {
  const { 1: digits, 2: suffix = "", 3: slug = "" } = NAME.exec(id) ?? [];
  if (!digits) return undefined;
  return { id, number: Number(digits), suffix, slug, path: `${pathOf(shelf)}/${id}`, shelf, layout: "specweave" };
}

const INCREMENT_PATH = new RegExp(
  `^${INCREMENTS.replace(".", "\\.")}/(?:(${SHELVES.filter(Boolean).join("|")})/)?([^/]*)(/?)`,
);

/** The increment that a path is, or lies in, going by names alone. */
export function incrementFolderOf(path: string): IncrementFolder | undefined {
  const { 1: shelf = "", 2: id = "", 3: slash } = INCREMENT_PATH.exec(path) ?? [];
  // A note such as `_backlog/0009-idea.md` is a file beside the increments.
  if (!slash && /\.(?:md|json|txt|ya?ml)$/i.test(id)) return undefined;
  return folderNamed(shelf as IncrementFolder["shelf"], id);
}

/** Moving an increment away can leave ignored logs or a `.DS_Store` behind, and those are no increment. */
async function holdsWork(files: Snapshot, folder: string, skip?: string): Promise<boolean> {
  const entries = (await files.list(folder)).filter(({ name }) => !name.startsWith(".") && name !== skip);
  if (entries.some(({ kind }) => kind !== "folder")) return true;
  for (const { name } of entries) if (await holdsWork(files, `${folder}/${name}`)) return true;
  return false;
}

/** Whether a folder so named really is an increment of this project. */
export const isIncrement = async (project: Project, { path }: IncrementFolder): Promise<boolean> =>
  !project.ignores(path) && holdsWork(project.files, path, "logs");

export const inOrder = (a: IncrementFolder, b: IncrementFolder): number =>
  a.number - b.number || compareText(a.suffix, b.suffix) || compareText(a.path, b.path);

/** The folders of a shelf that are named like increments, by number. */
export const numberedFoldersOn = once(
  async (project, shelf: IncrementFolder["shelf"]): Promise<IncrementFolder[]> =>
    (await project.files.list(pathOf(shelf)))
      .map(({ name, kind }) => (kind === "folder" ? folderNamed(shelf, name) : undefined))
      .filter((folder) => folder !== undefined)
      .sort(inOrder),
  (shelf) => shelf,
);

/** The increments of one shelf, by number. */
export const incrementsOn = once(
  async (project, shelf: IncrementFolder["shelf"]): Promise<IncrementFolder[]> =>
    collect(await numberedFoldersOn(project, shelf), async (folder) =>
      (await isIncrement(project, folder)) ? folder : undefined,
    ),
  (shelf) => shelf,
);

/** The increments of some shelves, by number. No file is read. */
const incrementsOnShelves = async (
  project: Project,
  shelves: readonly IncrementFolder["shelf"][],
): Promise<IncrementFolder[]> =>
  (await Promise.all(shelves.map((shelf) => incrementsOn(project, shelf)))).flat().sort(inOrder);

/** The increments of every shelf, by number. No file is read. */
export const incrementFolders = once((project) => incrementsOnShelves(project, SHELVES));
