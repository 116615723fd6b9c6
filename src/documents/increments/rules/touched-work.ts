import { collect } from "../../../base/lib/collections.js";
import { type Pair, pairUp } from "../../../base/project/pairs.js";
import type { Project } from "../../../base/project/project.js";
import type { Change } from "../../../base/project/rule.js";
import { parentOf } from "../../../base/snapshot/snapshot.js";
import { loadSpec, loadTasks } from "../files.js";
import type { IncrementFolder } from "../folders.js";
import { homeOf, layoutFolderHolding } from "../layouts/folders.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

type Sides = Pick<Change, "before" | "after" | "paths">;

const inLayout = (path: string, project: Project): boolean => homeOf(project, path) !== undefined;

/** Whether a path lies in an increment of any layout. */
export const inWork = (path: string, project: Project): boolean => inIncrement(path) || inLayout(path, project);

/** Other tools' work that a change touches, each piece followed through archiving and renaming. */
export async function touchedInLayouts({ before, after, paths }: Sides): Promise<Pair<IncrementFolder>[]> {
  const parents = new Set(paths.filter((path) => inLayout(path, after)).map(parentOf));
  async function heldBy(project: Project): Promise<IncrementFolder[]> {
    const folders = await collect(parents, (path) => layoutFolderHolding(project, path));
    return [...new Map(folders.map((folder) => [folder.path, folder])).values()];
  }
  const sides = { before, after };
  const [were, are] = await Promise.all([heldBy(before), heldBy(after)]);
  return pairUp(were, are, [
    ({ path }) => path,
    ({ layout, id }) => `${layout}/${id}`,
    ({ layout, slug }) => `${layout}/${slug}`,
    // With no number to go by, a renamed one is known by its spec, or else by its first task.
    async (folder, side) => (await loadSpec(sides[side], folder)).file?.text || undefined,
    async (folder, side) => (await loadTasks(sides[side], folder)).tasks[0]?.title,
  ]);
}

/** The increments of every layout that a change touches. */
export const touchedWork = async (change: Sides): Promise<Pair<IncrementFolder>[]> => [
  ...(await touchedIncrements(change)),
  ...(await touchedInLayouts(change)),
];
