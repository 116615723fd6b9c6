import { compareText, isRecord } from "../base/lib/collections.js";
import { sha256 } from "../base/lib/digest.js";
import { badInput } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import { type Edit, write } from "../base/snapshot/edits.js";
import { parseJson } from "../base/text/json.js";
import { jsonText } from "../base/text/json-edit.js";
import { decode } from "../base/text/text.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import type { Item, Region, State } from "./tracker.js";

/** What one side held when the two last agreed. */
export interface Side {
  title?: string;
  state?: State;
  ticks?: Record<string, boolean>;
  /** A digest of the description and the list of boxes. */
  text?: string;
}

/** Each side is compared with its own past, since a service may not keep a value as it was sent. */
export interface Synced {
  local: Side;
  remote: Side;
}

/** A field that is missing from `local` and `remote` has never been agreed. */
export interface Link extends Synced, Pick<Item, "id" | "name" | "url"> {
  /** The ID of the item that it has been attached to. */
  parent?: string;
  /** The project or area that it was created in, where the service has several in one place. */
  destination?: string;
}

/** A create that may have arrived. */
export interface Pending {
  since: string;
  sent: Side;
}

/** What an increment's tracker.json says about one place. The key of the increment itself is "". */
export interface Links {
  /** What markers are made from. It is stored, so that they outlast a renumbering. */
  identity: string;
  items: Map<string, Link>;
  pending: Map<string, Pending>;
}

type Stored = { identity: string; items?: Record<string, Link>; pending?: Record<string, Pending> };

const FORMAT = 1;
const OWN_KEY = "increment";
const STATES: unknown[] = ["todo", "doing", "done", "dropped"];

export const linksPath = (increment: { path: string }): string => `${increment.path}/tracker.json`;

const digest = (value: unknown, length: number): string => sha256(JSON.stringify(value)).slice(0, length);

/** The same in every clone, so that one which lacks the link still finds the item. */
export const markerOf = (place: string, { identity }: Links, key: string): string =>
  `sw-${digest([place, identity, key], 20)}`;

/** The fields of an item, ours or theirs, as they are compared and stored. */
export const sideOf = ({ title, state, region }: { title: string; state: State; region?: Region }): Side => ({
  title,
  state,
  ticks: Object.fromEntries(region?.boxes.map(({ key, ticked }) => [key, ticked]) ?? []),
  text: region && digest([region.description, region.boxes.map(({ key, text }) => [key, text])], 16),
});

export const linkTo = ({ id, name, url }: Item, synced: Synced = { local: {}, remote: {} }): Link => ({
  id,
  name,
  url,
  ...synced,
});

const isText = (value: unknown): boolean => typeof value === "string";
const everyValue = (value: unknown, test: (entry: unknown) => boolean): boolean =>
  value === undefined || (isRecord(value) && Object.values(value).every(test));
const isSide = (side: unknown): boolean =>
  isRecord(side) &&
  [side.title ?? "", side.text ?? ""].every(isText) &&
  STATES.includes(side.state ?? "todo") &&
  everyValue(side.ticks, (tick) => typeof tick === "boolean");
const isLink = (link: unknown): boolean =>
  isRecord(link) && [link.id, link.name, link.url].every(isText) && isSide(link.local) && isSide(link.remote);
const isPending = (entry: unknown): boolean =>
  isRecord(entry) && !Number.isNaN(Date.parse(String(entry.since))) && isSide(entry.sent);
const isStored = (place: unknown): boolean =>
  isRecord(place) && isText(place.identity) && everyValue(place.items, isLink) && everyValue(place.pending, isPending);

/** A file that cannot be read is refused: taking it for empty would lose its links. */
async function readPlaces(project: Project, increment: { path: string }): Promise<Map<string, Stored>> {
  const path = linksPath(increment);
  const bytes = await project.files.read(path, Infinity);
  if (!bytes) return new Map();
  const { value, problem } = parseJson(decode(bytes).text);
  if (problem) throw badInput("tracker-links", problem.message, { path, line: problem.line, fix: problem.fix });
  if (isRecord(value) && Number(value.format) > FORMAT) {
    throw badInput("tracker-links", "A later version wrote these links.", { path, fix: "Update Specwarden." });
  }
  if (!isRecord(value) || value.format !== FORMAT || !everyValue(value.places, isStored)) {
    const fix = "Restore the file from git's history.";
    throw badInput("tracker-links", "This is not a list of links as sw tracker writes it.", { path, fix });
  }
  return new Map(Object.entries((value.places ?? {}) as Record<string, Stored>));
}

const toMap = <T>(stored: Record<string, T> = {}): Map<string, T> =>
  new Map(Object.entries(stored).map(([key, value]) => [key === OWN_KEY ? "" : key, value]));

function toRecord<T>(entries: Map<string, T>): Record<string, T> | undefined {
  const sorted = [...entries].sort(([a], [b]) => compareText(a, b));
  return sorted.length > 0 ? Object.fromEntries(sorted.map(([key, value]) => [key || OWN_KEY, value])) : undefined;
}

/** The links that an increment's folder holds, by place. */
export async function storedPlaces(project: Project, increment: { path: string }): Promise<Map<string, Links>> {
  const places = [...(await readPlaces(project, increment))];
  return new Map(
    places.map(([place, { identity, items, pending }]) => [
      place,
      { identity, items: toMap(items), pending: toMap(pending) },
    ]),
  );
}

/** Whether a part has an item there, or may have. */
export const holds = (links: Links | undefined, key: string): boolean =>
  links !== undefined && (links.items.has(key) || links.pending.has(key));

/** The time of creation tells apart the increments of two repositories that share a tracker and a folder's name. */
export const noLinks = ({ id, metadata }: Pick<LoadedIncrement, "id" | "metadata">): Links => ({
  identity: typeof metadata.created === "string" ? `${id} ${metadata.created}` : id,
  items: new Map(),
  pending: new Map(),
});

/** Keys in one order, so that two clones which agree write the same bytes. */
const tidySide = ({ title, state, ticks = {}, text }: Side): Side => ({
  title,
  state,
  ticks: toRecord(new Map(Object.entries(ticks))),
  text,
});

function tidy({ identity, items, pending }: Links): Stored {
  const tidied = [...items].map(([key, { id, name, url, parent, destination, local, remote }]): [string, Link] => [
    key,
    { id, name, url, parent, destination, local: tidySide(local), remote: tidySide(remote) },
  ]);
  return { identity, items: toRecord(new Map(tidied)), pending: toRecord(pending) };
}

/** The edit that stores the links of some places beside those of the others; none if the file already says so. */
export async function planLinks(
  project: Project,
  increment: { path: string },
  changed: Map<string, Links>,
): Promise<Edit[]> {
  const places = await readPlaces(project, increment);
  const before = jsonText(toRecord(places) ?? {});
  for (const [place, links] of changed) {
    if (places.has(place) || links.items.size + links.pending.size > 0) places.set(place, tidy(links));
  }
  if (jsonText(toRecord(places) ?? {}) === before) return [];
  return [write(linksPath(increment), jsonText({ format: FORMAT, places: toRecord(places) }))];
}
