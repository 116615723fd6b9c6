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
import { linkTo, noLinks, planLinks, sideOf, storedLinks } from "../links.js";
import type { Item, Profile } from "../tracker.js";
import { incrementFor, titleFor } from "./increment.js";

interface Named {
  item: string;
  url: string;
  title: string;
}

export interface Imports {
  imported: (Named & { increment: string; path: string })[];
  /** `increment` is null for an item that was synced from another branch, clone or repository. */
  skipped: (Named & { increment: string | null })[];
}

/** What a search found, and where. */
export interface Found {
  profile: Profile;
  place: string;
  items: Item[];
}

/** Adds a linked backlog increment for each open item that has none, in the order of the items' numbers. */
export async function planImport(project: Project, around: GitContext, found: Found): Promise<Plan<Imports>> {
  const { holderOf, findings } = await linkedItems(project, found);
  const result: Imports = { imported: [], skipped: [] };
  const edits: Edit[] = [];
  const [first, user] = await Promise.all([around.nextNumber(project), around.user()]);
  const counting = { ...around, user: async () => user, nextNumber: async () => first + result.imported.length };
  for (const item of openOnce(found.items)) {
    const named = { item: oneLine(item.name), url: oneLine(item.url), title: titleFor(item) };
    const holder = holderOf(item);
    if (holder !== undefined || item.marker !== undefined || item.region !== undefined) {
      result.skipped.push({ ...named, increment: holder ?? null });
      continue;
    }
    const fresh = await incrementFor(project, counting, found.profile, item);
    const links = noLinks(fresh);
    // The two sides count as agreed even where they differ, so that importing changes neither title nor state there.
    links.items.set("", linkTo(item, { local: sideOf({ title: named.title, state: "todo" }), remote: sideOf(item) }));
    edits.push(...createIncrement(fresh), ...(await planLinks(project, fresh, found.place, links)));
    result.imported.push({ ...named, increment: fresh.id, path: fresh.path });
  }
  return { edits, result, findings };
}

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
    for (const { id } of (await storedLinks(project, folder, place))?.items.values() ?? []) byId.set(id, folder.id);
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
