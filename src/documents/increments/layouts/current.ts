import { collect, isRecord } from "../../../base/lib/collections.js";
import { readDocument } from "../../../base/project/documents.js";
import type { Project } from "../../../base/project/project.js";
import { nameOf, normalizePath } from "../../../base/snapshot/snapshot.js";
import { parseJson } from "../../../base/text/json.js";
import type { IncrementFolder } from "../folders.js";
import { incrementState } from "../state.js";
import { layoutFolders } from "./folders.js";

/** The feature that spec-kit's own scripts would work on. */
async function markedFeature({ files }: Project): Promise<string | undefined> {
  const file = await readDocument(files, ".specify/feature.json");
  const { value } = file ? parseJson(file.text) : {};
  const marked = process.env.SPECIFY_FEATURE_DIRECTORY || (isRecord(value) ? value.feature_directory : undefined);
  return typeof marked === "string" ? normalizePath(marked) : undefined;
}

const onlyOne = <T>(items: T[]): T | undefined => (items.length === 1 ? items[0] : undefined);

/** Other tools keep many pieces of work open. The one in hand is the one that the branch is named after, or is marked. */
export async function workInHand(project: Project): Promise<IncrementFolder | undefined> {
  const folders = (await layoutFolders(project)).filter(({ shelf }) => shelf === "");
  if (folders.length === 0) return undefined;
  const branch = nameOf((await project.branch?.()) ?? "");
  const marked = await markedFeature(project);
  const isMarked = ({ path }: IncrementFolder): boolean => marked === path || marked?.endsWith(`/${path}`) === true;
  return onlyOne(folders.filter(({ id }) => id === branch)) ?? folders.find(isMarked);
}

/** With nothing open: the only piece of work that is not started, or else the only one that there is. */
export async function onlyWork(project: Project): Promise<IncrementFolder | undefined> {
  const folders = (await layoutFolders(project)).filter(({ shelf }) => shelf === "");
  const waiting = await collect(folders, async (folder) =>
    (await incrementState(project, folder)).status === "backlog" ? folder : undefined,
  );
  return onlyOne(waiting) ?? onlyOne(folders);
}
