import { isRecord } from "../base/lib/collections.js";
import { storiesIn } from "../documents/increments/read/local-ids.js";
import { liesIn, type Reference, referenceOf } from "./item-references.js";
import type { Profile, Provider } from "./tracker.js";

/** The items that SpecWeave linked to an increment, each by a number or key that `Tracker.read` takes. */
export interface InheritedLinks {
  increment?: string;
  /** By the story's ID as metadata.json spells it: compare with `idKey`. */
  stories: Record<string, string>;
  /** Further items in the profile's place, for a part that is linked already or that they do not name. */
  others: string[];
  /** Links into another repository or project, where the same number means another item. Never read these. */
  elsewhere: { story?: string; name: string }[];
}

interface Entry {
  value: unknown;
  story?: string;
  /** The object that holds it, which may say where all of its items are. */
  within?: unknown;
}

export function inheritedLinks(metadata: Record<string, unknown>, profile: Profile): InheritedLinks {
  const links: InheritedLinks = { stories: {}, others: [], elsewhere: [] };
  const found = entriesIn(metadata, profile.provider).flatMap(({ value, story, within }) => {
    const reference = referenceOf(profile.provider, value, within);
    return reference ? [{ reference, story }] : [];
  });
  // One item is often written twice, and only once with its URL.
  const foreign = new Set(found.flatMap(({ reference }) => (liesIn(reference, profile) ? [] : [reference.id])));
  const seen = new Set<string>();
  for (const { reference, story } of found) {
    const { id, place } = reference;
    if (place.length === 0 && foreign.has(id)) continue;
    const isHere = liesIn(reference, profile);
    const name = isHere ? id : nameOf(reference, profile.provider);
    if (seen.has(name)) continue;
    seen.add(name);
    if (!isHere) links.elsewhere.push({ ...(story && { story }), name });
    else if (story === undefined && links.increment === undefined) links.increment = id;
    else if (story !== undefined && links.stories[story] === undefined) links.stories[story] = id;
    else links.others.push(id);
  }
  return links;
}

const nameOf = ({ id, place }: Reference, provider: Provider): string =>
  provider === "jira" ? id : `${place.filter(Boolean).join("/")}#${id}`;

/** Stories come first, because an increment's own link is often a copy of its first story's. */
function entriesIn(metadata: Record<string, unknown>, provider: Provider): Entry[] {
  const holders = [isRecord(metadata.externalLinks) ? metadata.externalLinks[provider] : undefined, metadata[provider]];
  const listed = holders.filter(isRecord).flatMap(listedIn);
  const own = [...holders, provider === "github" ? metadata.github_issue : undefined].map((value) => ({ value }));
  const external = namesService(metadata.external_ref, provider) ? [{ value: metadata.external_ref }] : [];
  return listed
    .filter(({ story }) => story !== undefined)
    .concat(
      own,
      external,
      listed.filter(({ story }) => story === undefined),
    );
}

function listedIn(within: Record<string, unknown>): Entry[] {
  const { issues } = within;
  const storyIn = (text: unknown): string | undefined =>
    typeof text === "string" ? storiesIn(text.toUpperCase())[0] : undefined;
  if (isRecord(issues)) return Object.entries(issues).map(([key, value]) => ({ value, within, story: storyIn(key) }));
  return (Array.isArray(issues) ? issues : []).map((value: unknown) => ({
    value,
    within,
    story: isRecord(value) ? storyIn(value.userStory ?? value.userStoryId ?? value.story) : undefined,
  }));
}

/** `external_ref` serves every service, so a bare number there could be any one's. */
function namesService(value: unknown, provider: Provider): boolean {
  if (isRecord(value)) return (value.provider ?? value.platform) === provider || namesService(value.url, provider);
  if (typeof value !== "string") return false;
  const prefix = /^(github|jira|ado)[#:]/i.exec(value.trim())?.[1];
  if (prefix) return prefix.toLowerCase() === provider;
  const reference = referenceOf(provider, value);
  return reference !== undefined && reference.place.length > 0 && (provider !== "ado" || value.includes("://"));
}
