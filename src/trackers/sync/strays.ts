// Warnings about items that are not where the spec would put them. None is moved, closed or copied.
import { SpecwardenError, shellQuote, warning } from "../../base/lib/findings.js";
import { inheritedLinks } from "../inherited-links.js";
import { linksPath } from "../links.js";
import type { Part } from "../parts.js";
import { type IncrementSync, labelOf, type Pair, pairOf } from "./work.js";

/** Says which of SpecWeave's links cannot be followed, before items are created in their stead. */
export function reportElsewhere({ routing: { home }, increment, links, findings }: IncrementSync): void {
  const { profile, tracker } = home;
  const names = profile ? inheritedLinks(increment.metadata, profile).elsewhere.map(({ name }) => name) : [];
  if (names.length === 0 || links.get(tracker.place)?.items.size) return;
  const message = `${increment.id} is linked to ${names.join(", ")}, outside ${tracker.place}. Those are not synced.`;
  const fix = "To sync them, use a profile for that repository or project.";
  findings.push(warning("tracker-elsewhere", message, { path: increment.metadataFile?.path, fix }));
}

/** Links to stories that the spec no longer has are kept, in case the story comes back. */
export function reportOrphans(work: IncrementSync): void {
  const keys = new Set(work.parts.map(({ key }) => key));
  for (const [place, { items }] of work.links) {
    // Another place with the increment's own item is a second tracker, which has its own run.
    if (place !== work.routing.home.tracker.place && items.has("")) continue;
    for (const [key, { name }] of items) {
      if (keys.has(key)) continue;
      const message = `${work.increment.id} no longer has ${key}. Its item, ${name}, is left as it is.`;
      const fix = `Close ${name} if it is not needed, and take "${key}" out of this file.`;
      work.findings.push(warning("tracker-story-gone", message, { path: linksPath(work.increment), fix }));
    }
  }
}

/** The project or area that the spec has come to name for an item. An item that a person moved is not reported. */
async function newDestination({ part, item, link }: Pair): Promise<string | undefined> {
  const { tracker } = part.remote;
  if (!item.location || !tracker.checkRoute || !(part.project ?? part.board ?? part.team)) return undefined;
  const wanted = await tracker.destinationOf?.(part).catch((cause: unknown) => {
    if (cause instanceof SpecwardenError) return undefined;
    throw cause;
  });
  if (wanted === undefined || wanted === link.destination) return undefined;
  return `${item.location}\\`.toLowerCase().startsWith(`${wanted}\\`.toLowerCase()) ? undefined : wanted;
}

export async function reportRerouted(work: IncrementSync, part: Part): Promise<void> {
  const pair = pairOf(work, part);
  const profile = part.rerouted?.name;
  const wanted = pair && (profile ? `the profile ${profile}` : await newDestination(pair));
  if (!wanted) return;
  const { name, location = part.remote.tracker.place } = pair.item;
  const message = `${labelOf(work, part.key)} now belongs to ${wanted}. Its item, ${name}, stays in ${location}.`;
  const path = linksPath(work.increment);
  work.findings.push(warning("tracker-rerouted", message, { path, fix: howToMove(work, pair) }));
}

function howToMove({ increment }: IncrementSync, { part, item }: Pair): string {
  if (!part.rerouted) return `To follow the spec, move ${item.name} there:  ${item.url}`;
  if (part.key !== "") return `For a new item there, close ${item.name} and take "${part.key}" out of this file.`;
  return `For a new item there:  sw tracker push ${shellQuote(increment.id)} --profile ${shellQuote(part.rerouted.name)}`;
}
