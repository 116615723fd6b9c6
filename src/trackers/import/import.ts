import { type Finding, warning } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { oneLine } from "../../base/text/text.js";
import { incrementFolders } from "../../documents/increments/folders.js";
import { incrementState } from "../../documents/increments/state.js";
import type { GitContext } from "../../work/git-context.js";
import { createIncrement } from "../../work/open/inc.js";
import { inheritedLinks } from "../inherited-links.js";
import { type Link, linkTo, noLinks, planLinks, sideOf, storedPlaces } from "../links.js";
import type { Item, Profile } from "../tracker.js";
import { incrementFor, titleFor } from "./increment.js";

interface Named {
  item: string;
  url: string;
  title: string;
}

export interface Imports {
  imported: (Named & { increment: string; path: string; stories: Named[] })[];
  /** `increment` is null for an item that was synced from another branch, clone or repository. */
  skipped: (Named & { increment: string | null })[];
}

/** What a search found, and where. */
export interface Found {
  profile: Profile;
  place: string;
  items: Item[];
  /** The stories below each item that has any, by its ID. */
  children?: Map<string, Item[]>;
}

/** Adds a linked backlog increment for each open item that has none, in the order of the items' numbers. */
export async function planImport(project: Project, around: GitContext, found: Found): Promise<Plan<Imports>> {
  const { holderOf, findings } = await linkedItems(project, found);
  const result: Imports = { imported: [], skipped: [] };
  const edits: Edit[] = [];
  const [first, user] = await Promise.all([around.nextNumber(project), around.user()]);
  const counting = { ...around, user: async () => user, nextNumber: async () => first + result.imported.length };
  const isSynced = (item: Item): boolean =>
    holderOf(item) !== undefined || item.marker !== undefined || item.region !== undefined;
  const storiesOf = (item: Item): Item[] =>
    isSynced(item) ? [] : (found.children?.get(item.id) ?? []).filter((child) => !isSynced(child));
  const items = openOnce(found.items);
  const storyIds = new Set(items.flatMap(storiesOf).map(({ id }) => id));
  for (const item of items.filter(({ id }) => !storyIds.has(id))) {
    if (isSynced(item)) {
      result.skipped.push({ ...describe(item), increment: holderOf(item) ?? null });
      continue;
    }
    const stories = new Map(storiesOf(item).map((story, at) => [`US-${String(at + 1).padStart(3, "0")}`, story]));
    const fresh = await incrementFor(project, counting, found.profile, item, stories);
    const links = noLinks(fresh);
    links.items.set("", linkAsAgreed(item));
    for (const [key, story] of stories) links.items.set(key, { ...linkAsAgreed(story), parent: item.id });
    edits.push(...createIncrement(fresh), ...(await planLinks(project, fresh, new Map([[found.place, links]]))));
    result.imported.push({
      ...describe(item),
      increment: fresh.id,
      path: fresh.path,
      stories: [...stories.values()].map(describe),
    });
  }
  return { edits, result, findings };
}

const describe = (item: Item): Named => ({ item: oneLine(item.name), url: oneLine(item.url), title: titleFor(item) });

/** The two sides count as agreed even where they differ, so that importing changes neither title nor state there. */
const linkAsAgreed = (item: Item): Link =>
  linkTo(item, { local: sideOf({ title: titleFor(item), state: "todo" }), remote: sideOf(item) });

const { compare } = new Intl.Collator("en", { numeric: true });

/** An item that changes during a search can come on two pages, and a search may lag behind a close. */
const openOnce = (items: Item[]): Item[] =>
  [...new Map(items.map((item) => [item.id, item])).values()]
    .filter(({ state }) => state === "todo" || state === "doing")
    .sort((a, b) => compare(a.name, b.name));

async function linkedItems(
  project: Project,
  { profile, place }: Found,
): Promise<{ holderOf(item: Item): string | undefined; findings: Finding[] }> {
  const byId = new Map<string, string>();
  const byNumber = new Map<string, string>();
  const findings: Finding[] = [];
  for (const folder of await incrementFolders(project)) {
    for (const { id } of (await storedPlaces(project, folder)).get(place)?.items.values() ?? [])
      byId.set(id, folder.id);
    const { metadata, metadataProblem } = await incrementState(project, folder);
    const { increment, stories, others } = inheritedLinks(metadata, profile);
    for (const number of others.concat(increment ?? [], Object.values(stories))) byNumber.set(number, folder.id);
    if (metadataProblem) {
      const { path, line, fix } = metadataProblem;
      const message = "This file cannot be read, so an item that only it links to would be imported again.";
      findings.push(warning("unreadable", message, { path, line, fix }));
    }
  }
  return { holderOf: ({ id, name }) => byId.get(id) ?? byNumber.get(name.replace(/^.*#/, "")), findings };
}
