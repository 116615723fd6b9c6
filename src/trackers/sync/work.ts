import type { Repository } from "../../base/git/repository.js";
import { cached } from "../../base/lib/collections.js";
import { type Finding, refusal } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import { incrementFolderOf, incrementFolders, isIncrement } from "../../documents/increments/folders.js";
import { type LoadedIncrement, loadIncrement } from "../../documents/increments/increments.js";
import { perform } from "../../guard/perform.js";
import { type Link, type Links, noLinks, planLinks, sideOf } from "../links.js";
import type { Part, Routing } from "../parts.js";
import type { Router } from "../router.js";
import type { Item, Profile } from "../tracker.js";
import { type Comparison, compare, type Difference, type Preference } from "./compare.js";

export interface SyncOptions {
  /** `status` is a dry run of `sync` that always verifies the set-up. */
  mode?: "status" | "push" | "pull" | "sync";
  /** By default, the open and backlog increments, and closed ones with something left to send. */
  ids?: string[];
  /** Leaves some of those to another tracker. */
  takes?(increment: LoadedIncrement): Promise<boolean>;
  /** The tracker's profile. Without it, the links that SpecWeave left cannot be told from another place's. */
  profile?: Profile;
  /** Sends the stories of other projects to their own trackers. */
  router?: Router;
  prefer?: Preference;
  dryRun?: boolean;
  /** Creates an item even though an earlier create is unaccounted for, or the linked one has gone. */
  createAgain?: boolean;
  now?: Date;
  progress?(done: number, total: number): void;
}

/** One line of the plan. */
export interface Change extends Partial<Pick<Difference, "field" | "box" | "local" | "remote">> {
  increment: string;
  /** The story's ID; absent for the increment itself. */
  part?: string;
  action: "create" | "link" | "attach" | "refused" | Difference["way"];
  item?: string;
  url?: string;
  /** The repository, project or area that has the item, or would get it. */
  destination: string;
  applied: boolean;
}

/** The state of one increment during a sync. */
export interface IncrementSync {
  repo: Repository;
  routing: Routing;
  options: SyncOptions;
  project: Project;
  increment: LoadedIncrement;
  parts: Part[];
  /** By place. */
  links: Map<string, Links>;
  /** The linked items that could be read, by key. */
  items: Map<string, Item>;
  /** The fields that the rules kept from being pulled, by `fieldKey`. */
  refused: Set<string>;
  changes: Change[];
  findings: Finding[];
}

/** A part with its item. */
export interface Pair {
  part: Part;
  item: Item;
  link: Link;
}

export const fieldKey = (key: string, { field, box }: Difference): string => `${key} ${box ?? field}`;

export const labelOf = ({ increment }: IncrementSync, key: string): string =>
  key ? `${increment.id} ${key}` : increment.id;

/** The links of the place that has a part's item. */
export const linksOf = ({ links, increment }: IncrementSync, { remote }: Part): Links =>
  cached(links, remote.tracker.place, () => noLinks(increment));

export function recordChange(
  work: IncrementSync,
  { key, remote: { tracker } }: Part,
  action: Change["action"],
  applied: boolean,
  what?: Difference,
): Change {
  const { name: item, url, location } = work.items.get(key) ?? {};
  const { field, box, local, remote } = what ?? {};
  const where = { increment: work.increment.id, part: key || undefined, item, url };
  const destination = location ?? tracker.place;
  const change = { ...where, destination, action, field, box, local, remote, applied: applied && !work.options.dryRun };
  work.changes.push(change);
  return change;
}

export function pairOf(work: IncrementSync, part: Part): Pair | undefined {
  const item = work.items.get(part.key);
  const link = linksOf(work, part).items.get(part.key);
  return item && link && { part, item, link };
}

/** Compares a part with its item, and keeps in the link what they agree on. */
export function comparePair({ options }: IncrementSync, { part, item, link }: Pair): Comparison {
  const { tracker } = part.remote;
  const found = compare(sideOf(part), sideOf(item), link, (state) => tracker.nearest(state), options.prefer);
  Object.assign(link, found.base);
  // A feature only mirrors its increment, so nothing comes back from one.
  if (part.level !== "feature") return found;
  return { ...found, differences: found.differences.filter(({ way }) => way !== "pull") };
}

/** The increment as a later tree has it. Starting or closing it may have moved it to another shelf. */
export async function reload(project: Project, { id, path }: { id: string; path: string }): Promise<LoadedIncrement> {
  const same = incrementFolderOf(path);
  const folder =
    same && (await isIncrement(project, same))
      ? same
      : (await incrementFolders(project)).find((each) => each.id === id);
  if (folder) return loadIncrement(project, folder);
  throw refusal("tracker-moved", `${id} was renamed or removed during the sync.`, { fix: "Run the command again." });
}

export async function saveLinks(work: IncrementSync): Promise<void> {
  const { repo, options } = work;
  const links = new Map(work.parts.map((part) => [part.remote.tracker.place, linksOf(work, part)]));
  if (options.dryRun || (await planLinks(work.project, work.increment, links)).length === 0) return;
  const { after, findings } = await perform(repo, async (project) => ({
    edits: await planLinks(project, await reload(project, work.increment), links),
    result: undefined,
  }));
  work.project = after;
  work.findings.push(...findings);
}
