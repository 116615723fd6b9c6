import { error, SpecwardenError, shellQuote, warning } from "../../base/lib/findings.js";
import { linksPath, linkTo, markerOf, type Side, sideOf } from "../links.js";
import { inheritedId, type Part, routeOf } from "../parts.js";
import type { Item } from "../tracker.js";
import { LostReply } from "../transport/transport.js";
import { earliestItemTime } from "./created.js";
import { type IncrementSync, labelOf, linksOf, recordChange, saveLinks } from "./work.js";

/** Searches have been seen minutes behind. After this long, an item that none finds was never created. */
const PENDING_HOURS = 24;

const nowOf = ({ options }: IncrementSync): Date => options.now ?? new Date();

const createAgainCommand = ({ increment }: IncrementSync): string =>
  `sw tracker push ${shellQuote(increment.id)} --create-again`;

/** Links an item. If it is one that we created, what we sent is the base, so that edits since then are seen. */
function linkItem(work: IncrementSync, part: Part, item: Item, read?: Side): void {
  const { key } = part;
  const links = linksOf(work, part);
  const { sent } = links.pending.get(key) ?? {};
  const remote = read ?? { ...sent, state: part.remote.tracker.nearest("todo"), text: sideOf(item).text };
  links.items.set(key, { ...linkTo(item, sent && { local: sent, remote }), destination: sent && item.location });
  links.pending.delete(key);
  work.items.set(key, item);
}

/** Looks for a part's item by its link, by a link that SpecWeave left, then by its marker. True if it needs creating. */
export async function findItem(work: IncrementSync, part: Part): Promise<boolean> {
  const { key, remote } = part;
  const { tracker } = remote;
  const links = linksOf(work, part);
  const link = links.items.get(key);
  const id = link?.id ?? (links.pending.has(key) ? undefined : inheritedId(work.increment, remote, key));
  const known = id === undefined ? undefined : await tracker.read(id);
  if (link && known) {
    Object.assign(link, { id: known.id, name: known.name, url: known.url });
    work.items.set(key, known);
    return false;
  }
  const item = known ?? (await tracker.find(markerOf(tracker.place, links, key), () => earliestItemTime(work)));
  // A search may still list an item that has been deleted.
  if (item && item.id !== link?.id) {
    linkItem(work, part, item);
    recordChange(work, part, "link", true);
    return false;
  }
  if (work.options.createAgain) return true;
  const path = linksPath(work.increment);
  const pending = links.pending.get(key);
  if (pending) {
    if (nowOf(work).getTime() - Date.parse(pending.since) >= PENDING_HOURS * 3_600_000) return true;
    work.findings.push(error("tracker-pending", pendingMessage(work, key), { path, fix: pendingFix(work) }));
  } else if (id !== undefined) {
    const message = `${link?.name ?? id}, the item of ${labelOf(work, key)}, is deleted or hidden from this token.`;
    const fix = `Nothing was removed here. Restore it there, or make a new one:  ${createAgainCommand(work)}`;
    work.findings.push(warning("tracker-item-gone", message, { ...(link && { path }), fix }));
  }
  return !pending && id === undefined;
}

const pendingMessage = (work: IncrementSync, key: string): string =>
  `The item for ${labelOf(work, key)} may have been created: no reply came, and a search does not show it yet.`;

const pendingFix = (work: IncrementSync): string =>
  `Run this again in a few minutes. If it is still missing after ${PENDING_HOURS} hours, it is created again.\n` +
  `If you are sure that it is not there:  ${createAgainCommand(work)}`;

/** Sends one create, with the intent on disk first, so that not even a killed run leads to a second. */
export async function createItem(work: IncrementSync, part: Part): Promise<void> {
  const { tracker } = part.remote;
  const links = linksOf(work, part);
  const { key, level, title, region } = part;
  const marker = markerOf(tracker.place, links, key);
  links.pending.set(key, { since: nowOf(work).toISOString(), sent: sideOf({ ...part, state: "todo" }) });
  try {
    await saveLinks(work);
  } catch (cause) {
    links.pending.delete(key);
    throw cause;
  }
  try {
    const item = await tracker.create({ marker, level, title, region, ...routeOf(part) });
    linkItem(work, part, item, sideOf(item));
  } catch (cause) {
    if (!(cause instanceof LostReply)) {
      // Only the service's refusal proves that nothing was created.
      if (cause instanceof SpecwardenError) links.pending.delete(key);
      throw cause;
    }
    const item = await tracker.find(marker, () => earliestItemTime(work));
    if (!item || item.id === links.items.get(key)?.id) {
      const message = `${pendingMessage(work, key)}\n${cause.message}`;
      work.findings.push(error("tracker-pending", message, { path: linksPath(work.increment), fix: pendingFix(work) }));
      return;
    }
    linkItem(work, part, item);
  }
  recordChange(work, part, "create", true);
}
