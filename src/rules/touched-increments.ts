import { collect } from "../collections.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders, isIncrement } from "../model/increment-folders.js";
import { loadIncrement } from "../model/increments.js";
import type { Project } from "../model/project.js";
import { type Pair, pairUp } from "./pairs.js";
import type { Change } from "./rule.js";

export const inIncrement = (path: string): boolean => incrementFolderOf(path) !== undefined;

export const numberKey = ({ number, suffix }: IncrementFolder): string => `${number}${suffix}`;

/** The increments that a change touches, each followed through archiving, renaming and renumbering. */
export async function touchedIncrements({
  before,
  after,
  paths,
}: Pick<Change, "before" | "after" | "paths">): Promise<Pair<IncrementFolder>[]> {
  const folders = new Map(paths.flatMap((path) => incrementFolderOf(path) ?? []).map((each) => [each.path, each]));
  const heldBy = (project: Project): Promise<IncrementFolder[]> =>
    collect(folders.values(), async (folder) => ((await isIncrement(project, folder)) ? folder : undefined));
  const [were, are] = await Promise.all([heldBy(before), heldBy(after)]);
  const named = async (folder: IncrementFolder, side: string): Promise<string> =>
    `${folder.slug}/${(await loadIncrement(side === "before" ? before : after, folder)).title}`;
  const collided = async (folder: IncrementFolder): Promise<boolean> =>
    (await incrementFolders(after)).some((other) => numberKey(other) === numberKey(folder));
  return pairUp(were, are, [
    ({ path }) => path,
    ({ id }) => id,
    named,
    // A title may repeat the number, and changes with it when a collision is resolved.
    async (folder, side) =>
      side === "after" || (await collided(folder)) ? (await named(folder, side)).replace(/\d+/g, "") : undefined,
    numberKey,
  ]);
}
