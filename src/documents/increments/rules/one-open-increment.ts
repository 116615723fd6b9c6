import { collect, compareText, groupBy } from "../../../base/lib/collections.js";
import { formatFixOptions, shellQuote } from "../../../base/lib/findings.js";
import { inBatches } from "../../../base/project/batches.js";
import { INCREMENTS } from "../../../base/project/paths.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { isWaiverPath, validWaivers } from "../../../base/project/waivers.js";
import type { Entry } from "../../../base/snapshot/snapshot.js";
import { type IncrementFolder, incrementFolderOf, isIncrement } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { incrementState, isPlainlyClosed } from "../state.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

/** Whose limit an increment counts against. Those that name no project or owner share one. */
export async function scopeOf(project: Project, folder: IncrementFolder): Promise<string> {
  const { scope } = project.config.limits;
  return scope === "repo" ? "" : ((await loadIncrement(project, folder))[scope]?.toLowerCase() ?? "");
}

/** The paths of the increments that the change opens, or hands over to another project or owner. */
async function openedPaths(change: Change): Promise<Set<string>> {
  const paths = await inBatches(change, await touchedIncrements(change), async ({ before, after }, { was, now }) => {
    if (!now || !(await incrementState(after, now)).open) return undefined;
    if (!was || !(await incrementState(before, was)).open) return now.path;
    return (await scopeOf(before, was)) === (await scopeOf(after, now)) ? undefined : now.path;
  });
  return new Set(paths);
}

/** Git's IDs of folders that hold a closed increment. Nothing but a folder's content decides that. */
const closed = new Set<string | undefined>();
/** Commits that are judged side by side take turns, so that each gains from what the one before has read. */
let lastTurn: Promise<unknown> = Promise.resolve();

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
  const entries = await project.files.list(INCREMENTS);
  const turn = lastTurn.then(() => openAmong(project, entries));
  lastTurn = turn.catch(() => {});
  const open = await turn;
  return open.sort((a, b) => a.number - b.number || compareText(a.suffix, b.suffix) || compareText(a.path, b.path));
}

function breach(project: Project, folder: IncrementFolder, scope: string, others: IncrementFolder[]): RuleFinding {
  const { limits } = project.config;
  const first = others[0]?.id ?? "";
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
    fix: formatFixOptions(
      ["Finish the open one", `sw done ${shellQuote(first)}`],
      ["Close it unfinished", `sw close ${shellQuote(first)} --move --reason "WHY"`],
      ["Queue the new one", 'sw inc "TITLE" --backlog'],
      ["Open both, on record", 'add --force --reason "WHY" to sw inc or sw start'],
      ["If made by hand", `sw waive one-open-increment ${shellQuote(folder.path)} --reason "WHY"`],
    ),
  };
}

export const oneOpenIncrement: Rule = {
  name: "one-open-increment",
  concerns: (path) => inIncrement(path) || isWaiverPath(path),
  async judge(change) {
    const { after, paths } = change;
    const opened = await openedPaths(change);
    if (opened.size === 0) return [];
    const open = await collect(await stillOpen(after), async (folder) => ({
      folder,
      scope: await scopeOf(after, folder),
    }));
    const limit = after.config.limits.maxActiveIncrements;
    if (open.length <= limit) return [];
    const waivers = (await validWaivers(after)).filter(({ rule }) => rule === "one-open-increment");
    const waived = new Set(waivers.map(({ subject }) => subject));
    const justWaived = new Set(waivers.filter(({ path }) => paths.includes(path)).map(({ subject }) => subject));
    return [...groupBy(open, ({ scope }) => scope)].flatMap(([scope, members]) => {
      const folders = members.map(({ folder }) => folder);
      // Of several that open at once, the one too many is the one with a waiver, or else the latest.
      const suspects = folders.filter(({ id, path }) => opened.has(path) || justWaived.has(id)).reverse();
      suspects.sort((a, b) => Number(waived.has(b.id)) - Number(waived.has(a.id)));
      const excess = new Set(suspects.slice(0, Math.max(0, folders.length - limit)));
      const others = folders.filter((folder) => !excess.has(folder));
      return folders
        .filter((folder) => excess.has(folder) && opened.has(folder.path))
        .map((folder) => breach(after, folder, scope, others));
    });
  },
};
