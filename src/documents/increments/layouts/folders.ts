import { collect } from "../../../base/lib/collections.js";
import type { LayoutSetting } from "../../../base/project/config/config.js";
import { once, type Project } from "../../../base/project/project.js";
import { type Entry, isWithin, kindOf, nameOf } from "../../../base/snapshot/snapshot.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders } from "../folders.js";
import type { Layout } from "./layout.js";
import { LAYOUTS } from "./table.js";

/** A folder in which another tool keeps its work. */
export type Home = LayoutSetting & { folder: string };

const ARCHIVE = /^[_.]?archived?$/i;

/** How far below its home a piece of work is looked for. */
const DEEPEST = 5;

/** The folders that the configuration names, or that its layouts imply. */
export const homesOf = ({ config }: Pick<Project, "config">): Home[] =>
  config.layouts.flatMap((setting) =>
    (setting.folder ? [setting.folder] : LAYOUTS[setting.layout].homes).map((folder) => ({ ...setting, folder })),
  );

export const homeOf = (project: Project, path: string): Home | undefined =>
  homesOf(project).find(({ folder }) => isWithin(folder, path));

/** Whether a folder is one piece of work. If not, it may be a group of them. */
function isWork(layout: Layout, entries: readonly Entry[]): boolean {
  const markers = [...layout.specFiles, layout.planFile, "tasks.md", ...layout.markers];
  if (entries.some(({ name }) => markers.includes(name))) return true;
  // OpenSpec lists every folder as a change, whatever its files are called.
  const visible = entries.filter(({ name }) => !name.startsWith("."));
  return layout.closedBy === "archive" && visible.length > 0 && visible.every(({ kind }) => kind === "file");
}

/** The work in a home or, given `holding`, only the piece that holds that path. */
async function search(project: Project, home: Home, holding?: string): Promise<IncrementFolder[]> {
  const layout = LAYOUTS[home.layout];
  const isFurtherHome =
    !layout.homes.includes(home.folder) &&
    project.config.layouts.filter((each) => each.layout === home.layout).length > 1;

  async function searchIn(parent: string, depth: number, archived: boolean): Promise<IncrementFolder[]> {
    const found = await collect(await project.files.list(parent), async ({ name, kind }) => {
      const path = `${parent}/${name}`;
      if (kind !== "folder" || (holding && !isWithin(path, holding)) || project.ignores(path)) return undefined;
      const isArchive = layout.closedBy === "archive" ? depth === 1 && name === "archive" : ARCHIVE.test(name);
      if (name.startsWith(".") && !isArchive) return undefined;
      // Elsewhere than in OpenSpec, a feature may well be called "archive".
      const isReserved = isArchive && layout.closedBy === "archive";
      if (!isReserved && isWork(layout, await project.files.list(path))) {
        const isNested = depth > (archived && layout.closedBy === "archive" ? 2 : 1);
        return [{ ...toFolder(home, path, archived), goesByPath: isNested || isFurtherHome }];
      }
      return depth < DEEPEST ? searchIn(path, depth + 1, archived || isArchive) : undefined;
    });
    return found.flat();
  }

  return searchIn(await rootOf(project, home), 1, false);
}

/** A configured `openspec` is taken for `openspec/changes`, and `.kiro` for `.kiro/specs`. */
async function rootOf({ files }: Project, { layout, folder }: Home): Promise<string> {
  const usualName = nameOf(LAYOUTS[layout].homes[0] ?? "");
  const inner = `${folder}/${usualName}`;
  return nameOf(folder) !== usualName && (await kindOf(files, inner)) === "folder" ? inner : folder;
}

/** The folder of the layout's work that a path lies in. */
export async function homeFolderOf(project: Project, path: string): Promise<string | undefined> {
  const home = homeOf(project, path);
  return home && rootOf(project, home);
}

function toFolder({ layout }: Home, path: string, archived: boolean): IncrementFolder {
  const id = nameOf(path);
  return { id, ...LAYOUTS[layout].splitName(id), suffix: "", path, shelf: archived ? "_archive" : "", layout };
}

/** Other tools' work, in the order of the configuration and then by name. No file is read. */
export const layoutFolders = once(async (project): Promise<IncrementFolder[]> => {
  const found = (await collect(homesOf(project), (home) => search(project, home))).flat();
  return [...new Map(found.map((folder) => [folder.path, folder])).values()];
});

/** The increments under `.specweave/`, by number, and then other tools' work. */
export const allIncrementFolders = once(
  async (project): Promise<IncrementFolder[]> => [
    ...(await incrementFolders(project)),
    ...(await layoutFolders(project)),
  ],
);

/** The piece of another tool's work that a path is, or lies in. */
export const layoutFolderHolding = once(
  async (project, path: string): Promise<IncrementFolder | undefined> => {
    const homes = homesOf(project).filter(({ folder }) => isWithin(folder, path));
    return (await collect(homes, (home) => search(project, home, path))).flat()[0];
  },
  (path) => path,
);

/** The increment, of any layout, that a path is or lies in. */
export const incrementHolding = async (project: Project, path: string): Promise<IncrementFolder | undefined> =>
  incrementFolderOf(path) ?? layoutFolderHolding(project, path);
