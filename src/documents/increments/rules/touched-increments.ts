import { cached, collect, compareText, groupBy } from "../../../base/lib/collections.js";
import { type Pair, pairUp } from "../../../base/project/pairs.js";
import { INCREMENTS } from "../../../base/project/paths.js";
import { once, type Project } from "../../../base/project/project.js";
import type { Change } from "../../../base/project/rule.js";
import type { Entry } from "../../../base/snapshot/snapshot.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders, isIncrement } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { incrementState } from "../state.js";

export const inIncrement = (path: string): boolean => incrementFolderOf(path) !== undefined;

export const numberKey = ({ number, suffix }: IncrementFolder): string => `${number}${suffix}`;

const PLACES = ["", "/_backlog", "/_archive", "/_abandoned"].map((shelf) => INCREMENTS + shelf);

/** The increments on any shelf that have this one's number. No other is looked into. */
async function holdersOf(project: Project, wanted: IncrementFolder): Promise<IncrementFolder[]> {
  const withDigits = async (place: string): Promise<Entry[]> =>
    (await project.files.list(place)).filter(({ name }) => name.includes(String(wanted.number)));
  const found = await collect(PLACES, async (place) =>
    collect(await withDigits(place), async ({ name, kind }) => {
      const folder = kind === "folder" ? incrementFolderOf(`${place}/${name}/`) : undefined;
      if (!folder || numberKey(folder) !== numberKey(wanted)) return undefined;
      return (await isIncrement(project, folder)) ? folder : undefined;
    }),
  );
  return found.flat().sort((a, b) => compareText(a.path, b.path));
}

/** Beyond this many, one listing of every shelf is cheaper than a search for each. */
const MOST_SEARCHES = 16;

const byNumber = once(async (project) => groupBy(await incrementFolders(project), numberKey));

/** Finds who holds a number, for a caller that will ask about so many. */
export const holdersIn =
  (project: Project, questions: number) =>
  async (folder: IncrementFolder): Promise<IncrementFolder[]> =>
    questions > MOST_SEARCHES ? ((await byNumber(project)).get(numberKey(folder)) ?? []) : holdersOf(project, folder);

type Sides = Pick<Change, "before" | "after" | "paths">;
type Pairs = Promise<Pair<IncrementFolder>[]>;

/** Several rules ask about the same change. */
const pairsByChange = once(() => new WeakMap<Project, Map<string, Pairs>>());

/** The increments that a change touches, each followed through archiving, renaming and renumbering. */
export function touchedIncrements(change: Sides): Pairs {
  const known = cached(pairsByChange(change.after), change.before, () => new Map<string, Pairs>());
  const folders = foldersHolding(change.paths);
  return cached(known, [...folders.keys()].join("\0"), () => pairIncrements(change, folders));
}

/** By their paths. */
function foldersHolding(paths: string[]): Map<string, IncrementFolder> {
  const folders = new Map<string, IncrementFolder>();
  for (const path of paths) {
    const folder = incrementFolderOf(path);
    if (folder && !folders.has(folder.path)) folders.set(folder.path, folder);
  }
  return folders;
}

async function pairIncrements({ before, after }: Sides, folders: Map<string, IncrementFolder>): Pairs {
  const heldBy = (project: Project): Promise<IncrementFolder[]> =>
    collect(folders.values(), async (folder) => ((await isIncrement(project, folder)) ? folder : undefined));
  const [were, are] = await Promise.all([heldBy(before), heldBy(after)]);
  const titleOf = async (folder: IncrementFolder, side: string): Promise<string> =>
    (await loadIncrement(side === "before" ? before : after, folder)).title;
  const collided = async (folder: IncrementFolder): Promise<boolean> =>
    (await holdersIn(after, were.length)(folder)).length > 0;
  const sides = { before, after };
  const marksOf = async (folder: IncrementFolder, side: "before" | "after"): Promise<string[]> => {
    const { title, tasks } = await loadIncrement(sides[side], folder);
    return [folder.slug, title, ...tasks.map((task) => task.title)].filter(Boolean);
  };
  const pairs = await pairUp(were, are, [
    ({ path }) => path,
    ({ id }) => id,
    async (folder, side) => `${folder.slug}/${await titleOf(folder, side)}`,
    // A title may repeat the number, and changes with it when a collision is resolved.
    async (folder, side) =>
      side === "after" || (await collided(folder))
        ? `${folder.slug}/${(await titleOf(folder, side)).replace(/\d+/g, "")}`
        : undefined,
    // A new number and a new name at once leave the title and the tasks, or the moment at which it was made.
    async (folder, side) => (await marksOf(folder, side)).slice(1, 3).join("\n"),
    async (folder, side) => {
      const { created } = (await incrementState(sides[side], folder)).metadata;
      return typeof created === "string" && created.includes("T")
        ? `${created} ${(await marksOf(folder, side))[2]}`
        : undefined;
    },
    numberKey,
  ]);
  // Work that takes another's number and has nothing in common with it is another increment.
  const checked = await collect(pairs, async ({ was, now }): Promise<Pair<IncrementFolder>[]> => {
    if (!was || !now || was.slug === now.slug) return [{ was, now }];
    const old = new Set(await marksOf(was, "before"));
    return (await marksOf(now, "after")).some((mark) => old.has(mark)) ? [{ was, now }] : [{ was }, { now }];
  });
  return checked.flat();
}
