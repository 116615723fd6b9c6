import { collect, groupBy } from "../base/lib/collections.js";
import { type Finding, formatFixOptions, shellQuote, warning } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import {
  handleOf,
  type IncrementFolder,
  inOrder,
  isIncrement,
  numberedFoldersOn,
} from "../documents/increments/folders.js";
import {
  allIncrements,
  type CountedIncrement,
  type LoadedIncrement,
  loadIncrement,
  loadWithoutSpec,
  skimIncrement,
  type TracedCriterion,
} from "../documents/increments/increments.js";
import { workInHand } from "../documents/increments/layouts/current.js";
import { homeOf, homesOf, layoutFolders } from "../documents/increments/layouts/folders.js";
import { layoutOf } from "../documents/increments/layouts/table.js";
import { filterOwn, isOwnedBy } from "../documents/increments/ownership.js";
import { incrementState, isPlainlyClosed, openIncrements } from "../documents/increments/state.js";
import { nextTask } from "../documents/increments/tasks/order.js";
import type { Task } from "../documents/increments/tasks/tasks.js";

/** The command that moves the work on. */
export interface Step {
  command: string;
  reason: string;
}

export interface Status {
  increments: CountedIncrement[];
  /** The open increment that `next` is about. */
  current: LoadedIncrement | undefined;
  next: Step;
}

const MOST_CARDS = 8;

/** With many of other tools' increments open, each gets a row and not a card, and is read only as far as that needs. */
export const isCrowded = (open: IncrementFolder[]): boolean =>
  open.filter(({ layout }) => layout !== "specweave").length > MOST_CARDS;

const withoutDocuments = (increment: CountedIncrement): CountedIncrement => ({
  ...increment,
  specFile: undefined,
  tasksFile: undefined,
  metadataFile: undefined,
  ledger: undefined,
  tasks: increment.tasks.map(({ status }) => ({ status })),
});

/** Where many are open, parsing them would be a third of the wait, so their counts come from the cache. */
async function countIncrements(project: Project, folders: IncrementFolder[]): Promise<CountedIncrement[]> {
  const { cacheFolder } = project;
  if (!cacheFolder || folders.length <= MOST_CARDS) return collect(folders, (folder) => loadIncrement(project, folder));
  const cache = (await import("../base/project/cache.js")).openCache<CountedIncrement>(project, cacheFolder, "open");
  const counted = await collect(folders, (folder) =>
    cache.get(JSON.stringify(folder), async (reader) => withoutDocuments(await loadIncrement(reader, folder))),
  );
  cache.save();
  return counted;
}

/** Ours, and then other tools'. */
async function loadOpen(project: Project, allowsRows: boolean): Promise<CountedIncrement[]> {
  const folders = await openIncrements(project);
  if (!allowsRows || !isCrowded(folders)) return countIncrements(project, folders);
  const ours = folders.filter((folder) => !layoutOf(folder));
  const theirs = await collect(folders, async (folder) => {
    const layout = layoutOf(folder);
    return layout && skimIncrement(project, folder, layout);
  });
  return [...(await countIncrements(project, ours)), ...theirs];
}

/** Without `all`, no spec or task list of a closed increment is read. */
export async function statusOf(project: Project, all: boolean, ownedBy?: string, allowsRows = false): Promise<Status> {
  const isWanted = ({ owner }: CountedIncrement): boolean => ownedBy === undefined || isOwnedBy(owner, ownedBy);
  const open = (await loadOpen(project, allowsRows)).filter(isWanted);
  const byOwner = project.config.limits.scope === "owner";
  const owned = byOwner || open.length > 1 ? open.filter(({ owner }) => owner) : [];
  const own = owned.length > 0 ? await filterOwn(project, owned, async ({ owner }) => owner) : [];
  // Where each has a limit of their own, a colleague's work is nobody else's next step.
  const others = byOwner && (await project.user?.()) ? open.filter(({ owner }) => !owner) : open;
  const among = own.length > 0 ? own : others;
  const inHand = among.length > 1 ? await workInHand(project) : undefined;
  // Other tools leave much half done, so ours come first.
  const ours = among.filter(({ layout }) => layout === "specweave");
  const likely = ours.length > 0 ? ours : among;
  const latest = likely.findLast(({ status }) => status !== "paused") ?? likely.at(-1);
  const chosen = among.find(({ path }) => path === inHand?.path) ?? latest;
  const isRow = chosen && allowsRows && layoutOf(chosen) && isCrowded(open);
  const current = chosen && (await (isRow ? loadWithoutSpec : loadIncrement)(project, chosen));
  return {
    increments: all
      ? (await allIncrements(project)).filter(isWanted)
      : open.map((each) => (each === chosen && current) || each),
    current,
    next: (current && (await stepFor(project, current))) ?? (await firstStep(project)),
  };
}

/** A warning for the repository, or for each project or owner, that has more open than the limit. */
export function overLimit(project: Project, open: CountedIncrement[]): Finding[] {
  const { config } = project;
  const { scope, maxActiveIncrements: limit } = config.limits;
  if (config.rules["one-open-increment"] === "off") return [];
  const ours = open.filter(({ layout }) => layout === "specweave");
  const groups = groupBy(ours, (each) => (scope === "repo" ? "" : (each[scope]?.toLowerCase() ?? "")));
  const warnings = [...groups].flatMap(([name, members]) => {
    if (members.length <= limit) return [];
    const group = name ? ` for ${scope} ${name}` : ` with no ${scope}`;
    const whose = scope === "repo" ? "" : group;
    const id = shellQuote(members[0]?.id ?? "");
    return warning("one-open-increment", `${members.length} increments are open${whose}, and the limit is ${limit}.`, {
      fix: formatFixOptions(
        ["Finish one", `sw done ${id}`],
        ["Or close it unfinished", `sw close ${id} --move --reason "WHY"`],
      ),
    });
  });
  return [...warnings, ...overLayoutLimits(project, open)];
}

/** Another tool's work has a limit only where the configuration gives its layout one. */
const overLayoutLimits = (project: Project, open: CountedIncrement[]): Finding[] =>
  homesOf(project).flatMap(({ folder, limit = Infinity }) => {
    const members = open.filter(({ path }) => homeOf(project, path)?.folder === folder);
    if (members.length <= limit) return [];
    return warning(
      "one-open-increment",
      `${members.length} increments are open in ${folder}/, and the limit is ${limit}.`,
      {
        fix: `Finish one, or close it unfinished:  sw close ${shellQuote(members.map(handleOf)[0] ?? "")} --cut --reason "WHY"`,
      },
    );
  });

async function firstStep(project: Project): Promise<Step> {
  const numbered = [...(await numberedFoldersOn(project, "")), ...(await numberedFoldersOn(project, "_backlog"))];
  for (const folder of numbered.sort(inOrder)) {
    if (folder.shelf === "" && (await isPlainlyClosed(project, folder))) continue;
    if (!(await isIncrement(project, folder)) || (await incrementState(project, folder)).status !== "backlog") continue;
    return { command: `sw start ${shellQuote(folder.id)}`, reason: "the first of the backlog" };
  }
  for (const folder of await layoutFolders(project)) {
    if (folder.shelf !== "" || (await incrementState(project, folder)).status !== "backlog") continue;
    return { command: `sw do ${shellQuote(handleOf(folder))}`, reason: "it is not started" };
  }
  return { command: 'sw inc "TITLE"', reason: "open an increment" };
}

/** What to do next in one increment; nothing once it is closed. The command names the increment only if it must. */
export async function stepFor(project: Project, increment: LoadedIncrement): Promise<Step | undefined> {
  const { open, status, tasks, criteria, shelf } = increment;
  const id = shellQuote(handleOf(increment));
  const isWaiting = status === "backlog" && shelf !== "_archive";
  // Another tool's work starts with its first tick.
  if (isWaiting && increment.layout === "specweave")
    return { command: `sw start ${id}`, reason: "it is in the backlog" };
  if (!open && !isWaiting) return undefined;
  const ambiguous = isWaiting || (await openIncrements(project)).length > 1;
  const named = ambiguous ? ` ${id}` : "";
  const within = ambiguous ? ` --in ${id}` : "";
  const task = nextTask(increment);
  const criterion = criteria.find(({ ticked }) => ticked === false);
  if (increment.metadataProblem) return { command: `sw validate${named}`, reason: "its metadata.json cannot be read" };
  if (status === "paused") return { command: `sw resume${named}`, reason: "it is paused" };
  if (tasks.length === 0) return { command: `sw task add "TEXT"${within}`, reason: "it has no tasks yet" };
  if (task && !task.optional) return { command: `sw do${named}`, reason: `${task.id} ${task.title}` };
  if (criterion) return { command: `sw task done ${criterion.id}${within}`, reason: `once true: ${criterion.text}` };
  return {
    command: (await theirClosingCommand(project, increment)) ?? `sw done${named}`,
    reason: "nothing is left open",
  };
}

async function theirClosingCommand(project: Project, increment: LoadedIncrement): Promise<string | undefined> {
  if (increment.layout !== "openspec") return undefined;
  const { archiveCommand, isLeftToOpenSpec } = await import("../documents/capabilities/deltas.js");
  return (await isLeftToOpenSpec(project, increment)) ? archiveCommand(project, increment) : undefined;
}

export type TaskSummary = Pick<Task, "id" | "title" | "status" | "line" | "optional" | "underWay">;

export const summarizeTask = ({ id, title, status, line, optional, underWay }: Task): TaskSummary => ({
  id,
  title,
  status,
  line,
  ...(optional && { optional }),
  ...(underWay && { underWay }),
});

export interface CriterionSummary {
  id: string;
  text: string;
  met: boolean;
  line: number;
  story: string | null;
  tasks: string[];
}

export function summarizeCriterion(criterion: TracedCriterion): CriterionSummary {
  const { id, text, met, line, story, tasks } = criterion;
  return { id, text, met, line, story: story ?? null, tasks };
}
