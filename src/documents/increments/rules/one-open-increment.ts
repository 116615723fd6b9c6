import { collect, groupBy, unique } from "../../../base/lib/collections.js";
import { formatFixOptions } from "../../../base/lib/findings.js";
import { inBatches } from "../../../base/project/batches.js";
import { INCREMENTS } from "../../../base/project/paths.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { findWaiver, type StoredWaiver } from "../../../base/project/waivers.js";
import type { Entry } from "../../../base/snapshot/snapshot.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders, inOrder, isIncrement } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { incrementHolding } from "../layouts/folders.js";
import { incrementState, isPlainlyClosed } from "../state.js";
import { limitRemedies } from "./limit-remedies.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

/** Whose limit an increment counts against. Those that name no project or owner share one. */
async function scopeOf(project: Project, folder: IncrementFolder): Promise<string> {
  const { scope } = project.config.limits;
  return scope === "repo" ? "" : ((await loadIncrement(project, folder))[scope]?.toLowerCase() ?? "");
}

/** The increments that the change opens or hands over to another project or owner, with the waiver of each. */
async function findOpened(change: Change): Promise<Map<string, StoredWaiver | undefined>> {
  const opened = await inBatches(change, await touchedIncrements(change), async ({ before, after }, { was, now }) => {
    if (!now || !(await incrementState(after, now)).open) return undefined;
    const old = was && (await incrementState(before, was));
    if (was && old?.open && (await scopeOf(before, was)) === (await scopeOf(after, now))) return undefined;
    const isSpent = old !== undefined && old.status !== "backlog";
    return [now.path, await waiverOf(change, now, isSpent)] as const;
  });
  return new Map(opened);
}

async function waiverOf(change: Change, folder: IncrementFolder, isSpent: boolean): Promise<StoredWaiver | undefined> {
  const opens = ({ rule, content }: StoredWaiver): boolean => rule === "one-open-increment" && content === "open";
  const own = await findWaiver(change, (waiver) => opens(waiver) && waiver.subject === folder.id, isSpent);
  if (own) return own;
  // It may have been renamed or renumbered since its waiver was written, and the waiver cannot follow.
  const namesFormerSelf = (waiver: StoredWaiver): boolean => {
    const named = incrementFolderOf(`${INCREMENTS}/${waiver.subject}/`);
    return opens(waiver) && (named?.slug === folder.slug || named?.number === folder.number);
  };
  const former = await findWaiver(change, namesFormerSelf, true);
  return former && !(await incrementFolders(change.after)).some(({ id }) => id === former.subject) ? former : undefined;
}

/** Git's IDs of folders that hold a closed increment. Nothing but a folder's content decides that. */
const closed = new Set<string | undefined>();

async function openAmong(project: Project, entries: readonly Entry[]): Promise<IncrementFolder[]> {
  const unknown = entries.filter(({ kind, id }) => kind === "folder" && !closed.has(id));
  return collect(unknown, async ({ name, id }) => {
    const folder = incrementFolderOf(`${INCREMENTS}/${name}/`);
    if (!folder || project.ignores(folder.path)) return undefined;
    const isOpen = !(await isPlainlyClosed(project, folder)) && (await incrementState(project, folder)).open;
    if (isOpen) return (await isIncrement(project, folder)) ? folder : undefined;
    if (id) closed.add(id);
    return undefined;
  });
}

/** The open increments, by number. Along a history, a closed one is read only once. */
async function stillOpen(project: Project): Promise<IncrementFolder[]> {
  const open = await openAmong(project, await project.files.list(INCREMENTS));
  return open.sort(inOrder);
}

async function breach(
  change: Change,
  folder: IncrementFolder,
  scope: string,
  others: IncrementFolder[],
): Promise<RuleFinding> {
  const { limits } = change.after.config;
  const named = others.slice(0, 3).map(({ id }) => id);
  const rest = others.length > named.length ? ` and ${others.length - named.length} more` : "";
  const whose =
    limits.scope === "repo" ? "" : ` for ${scope ? `${limits.scope} ${scope}` : `work with no ${limits.scope}`}`;
  return {
    subject: folder.id,
    content: "open",
    path: folder.path,
    message:
      `${folder.id} cannot open while ${named.join(", ")}${rest} ${others.length === 1 ? "is" : "are"} open: ` +
      `the limit${whose} is ${limits.maxActiveIncrements}.`,
    fix: others[0] && formatFixOptions(...(await limitRemedies(change, folder, others[0]))),
  };
}

export const oneOpenIncrement: Rule = {
  name: "one-open-increment",
  hasTwoParties: true,
  concerns: inIncrement,
  async eventAhead(project, path) {
    const folder = await incrementHolding(project, path);
    const mayOpen = folder && (await isIncrement(project, folder)) && !(await incrementState(project, folder)).open;
    return mayOpen ? { subject: folder.id, content: "open" } : undefined;
  },
  async judge(change) {
    const { after } = change;
    const opened = await findOpened(change);
    if (opened.size === 0) return [];
    const open = await collect(await stillOpen(after), async (folder) => ({
      folder,
      scope: await scopeOf(after, folder),
    }));
    const limit = after.config.limits.maxActiveIncrements;
    if (open.length <= limit) return [];
    const scopes = groupBy(open, ({ scope }) => scope);
    const found = await collect(scopes, ([scope, members]) => {
      const folders = members.map(({ folder }) => folder);
      // Of several that open at once, the one too many is the one with a waiver, or else the latest.
      const latestFirst = folders.filter(({ path }) => opened.has(path)).reverse();
      const waived = latestFirst.filter(({ path }) => opened.get(path));
      const excess = new Set(unique([...waived, ...latestFirst]).slice(0, Math.max(0, folders.length - limit)));
      const others = folders.filter((folder) => !excess.has(folder));
      const tooMany = folders.filter((folder) => excess.has(folder));
      return collect(tooMany, async (folder) => ({
        ...(await breach(change, folder, scope, others)),
        waiver: opened.get(folder.path) ?? null,
      }));
    });
    return found.flat();
  },
};
