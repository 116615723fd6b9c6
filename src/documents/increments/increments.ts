import { collect, groupBy, unique } from "../../base/lib/collections.js";
import { badInput, formatFixOptions } from "../../base/lib/findings.js";
import type { Increment } from "../../base/lib/types.js";
import type { Document } from "../../base/project/documents.js";
import { lookUp } from "../../base/project/ids.js";
import { once, type Project } from "../../base/project/project.js";
import { type Fields, textField } from "../../base/text/front-matter.js";
import { oneLine } from "../../base/text/text.js";
import { type TracedCriterion, traceCriteria, traceLayoutCriteria } from "./criteria.js";
import { type LoadedSpec, type LoadedTasks, loadSpec, loadTasks, skimLayoutTasks } from "./files.js";
import { handleOf, type IncrementFolder } from "./folders.js";
import { onlyWork, workInHand } from "./layouts/current.js";
import { allIncrementFolders, incrementHolding } from "./layouts/folders.js";
import type { Layout } from "./layouts/layout.js";
import { layoutOf } from "./layouts/table.js";
import { filterOwn } from "./ownership.js";
import type { Story } from "./spec/spec.js";
import { type IncrementState, incrementState, openIncrements } from "./state.js";
import type { Task } from "./tasks/tasks.js";

export type { TracedCriterion };

/** An increment with all its files read. `problems` holds those of every file. */
export interface LoadedIncrement extends IncrementFolder, IncrementState {
  title: string;
  type: string;
  project?: string;
  board?: string;
  owner?: string;
  /** The front matter of spec.md. */
  fields: Fields;
  specFile?: Document;
  /** It is the spec where that holds the tasks. */
  tasksFile?: Document;
  unreadOpen?: LoadedTasks["unreadOpen"];
  ledger?: LoadedTasks["ledger"];
  stories: Story[];
  tasks: Task[];
  criteria: TracedCriterion[];
}

export const loadIncrement = once(
  async (project, folder: IncrementFolder): Promise<LoadedIncrement> => {
    const [state, spec, work] = await Promise.all([
      incrementState(project, folder),
      loadSpec(project, folder),
      loadTasks(project, folder),
    ]);
    return combineFiles(folder, state, spec, work);
  },
  (folder) => folder.path,
);

/** An increment whose tasks can only be counted. */
export type CountedIncrement = Omit<LoadedIncrement, "tasks"> & { tasks: Pick<Task, "status">[] };

const UNREAD_SPEC: LoadedSpec = { file: undefined, fields: {}, stories: [], criteria: [], problems: [] };

/** Enough of another tool's work for a row with the counts of its tasks. Its spec is not read. */
export async function skimIncrement(
  project: Project,
  folder: IncrementFolder,
  layout: Layout,
): Promise<CountedIncrement> {
  const state = await incrementState(project, folder);
  const { tasks, problems } = await skimLayoutTasks(project, folder, layout);
  return { ...combineFiles(folder, state, UNREAD_SPEC, { file: undefined, tasks: [], problems }), tasks };
}

/** Enough of another tool's work to name its next step: its criteria have no boxes, and so cannot be that step. */
export async function loadWithoutSpec(project: Project, folder: IncrementFolder): Promise<LoadedIncrement> {
  return combineFiles(folder, await incrementState(project, folder), UNREAD_SPEC, await loadTasks(project, folder));
}

function combineFiles(
  folder: IncrementFolder,
  state: IncrementState,
  spec: LoadedSpec,
  work: LoadedTasks,
): LoadedIncrement {
  const line = (value: unknown): string | undefined => oneLine(textField(value) ?? "") || undefined;
  const field = (key: string): string | undefined => line(spec.fields[key]) ?? line(state.metadata[key]);
  const ofStories = (key: "project" | "board"): string | undefined => {
    const named = unique(spec.stories.flatMap((story) => story[key] ?? []));
    return named.length === 1 ? named[0] : undefined;
  };
  const layout = layoutOf(folder);
  return {
    ...folder,
    ...state,
    title: spec.title ?? line(state.metadata.title) ?? titleOfFolder(folder),
    type: line(state.metadata.type) ?? line(spec.fields.type) ?? "feature",
    project: field("project") ?? ofStories("project"),
    board: field("board") ?? ofStories("board"),
    owner: line(state.metadata.owner) ?? line(spec.fields.owner),
    fields: spec.fields,
    specFile: spec.file,
    tasksFile: work.file,
    unreadOpen: work.unreadOpen,
    ledger: work.ledger,
    stories: spec.stories,
    tasks: work.tasks,
    criteria: layout
      ? traceLayoutCriteria(layout, spec.criteria, work.tasks)
      : traceCriteria(spec.criteria, work.tasks, work.ledger),
    problems: [...state.problems, ...spec.problems, ...work.problems],
  };
}

function titleOfFolder({ id, slug }: IncrementFolder): string {
  const words = oneLine(slug.replace(/[-_]+/g, " "));
  return words.charAt(0).toUpperCase() + words.slice(1) || id;
}

const wholeInMemory = new WeakSet<Project>();

/** Every increment of every shelf, by number, and then other tools' work. */
export async function allIncrements(project: Project): Promise<LoadedIncrement[]> {
  wholeInMemory.add(project);
  return collect(await allIncrementFolders(project), (folder) => loadIncrement(project, folder));
}

/** A project to load increments from without keeping them, unless `allIncrements` keeps them anyway. */
export const readerOf = (project: Project): Project => (wholeInMemory.has(project) ? project : { ...project });

export function summarize(increment: CountedIncrement): Increment {
  const { id, number, path, title, type, status, shelf, layout, tasks, criteria } = increment;
  const count = (wanted: Task["status"]): number => tasks.filter((task) => task.status === wanted).length;
  return {
    id,
    number,
    path,
    title,
    type,
    status,
    archived: shelf === "_archive",
    owner: increment.owner ?? null,
    layout,
    tasks: { total: tasks.length, done: count("done"), skipped: count("skipped") },
    criteria: { total: criteria.length, done: criteria.filter(({ met }) => met).length },
  };
}

/** The increment that a number, a folder's name, a slug or a path means; with none, see `onlyOpen`. */
export async function findIncrement(project: Project, typed: string | undefined): Promise<LoadedIncrement> {
  if (typed === undefined) return loadIncrement(project, await onlyOpen(project));
  const name = typed
    .trim()
    .replaceAll("\\", "/")
    .replace(/^\.\/|\/$/g, "");
  const lower = name.toLowerCase();
  const [, digits, suffix] = /^#?(\d+)([a-z]{0,2}|\.\d+)$/.exec(lower) ?? [];
  const path = (await incrementHolding(project, name))?.path;
  const among = await allIncrementFolders(project);
  const byHandle = groupBy(among, handleOf);
  const nameOf = (folder: IncrementFolder): string => {
    const { layout, shelf, id, path } = folder;
    if (layout === "specweave") return shelf === "" ? id : `${shelf}/${id}`;
    return byHandle.get(handleOf(folder))?.length === 1 ? handleOf(folder) : path;
  };
  // Other tools' folders without a number all have 0.
  const hasNumber = (each: IncrementFolder): boolean =>
    each.number === Number(digits) && (each.number > 0 || each.layout === "specweave");
  const hasSlug = ({ slug, number, suffix }: IncrementFolder): boolean =>
    lower !== "" && [slug, `${number}${suffix}-${slug}`].some((text) => text.toLowerCase() === lower);
  const folder = lookUp({
    kind: "increment",
    typed,
    among,
    tests: [
      // A bare number stays ambiguous even if one folder has just that name.
      (each) => each.path === path || (digits === undefined && nameOf(each) === name),
      (each) => hasNumber(each) && each.suffix.toLowerCase() === suffix,
      (each) => hasNumber(each) && suffix === "",
      (each) => each.id.toLowerCase() === lower,
      hasSlug,
      // A nested one, as in `billing/invoices`.
      (each) => each.layout !== "specweave" && each.path.endsWith(`/${name}`),
    ],
    nameOf,
    listWith: "sw status --all",
  });
  return loadIncrement(project, folder);
}

/** The only open increment, else the only active one, else the caller's own. */
async function onlyOpen(project: Project): Promise<IncrementFolder> {
  const open = await openIncrements(project);
  const [first] = open;
  if (!first) {
    const theirs = (await workInHand(project)) ?? (await onlyWork(project));
    if (theirs) return theirs;
    const fix = formatFixOptions(["Open one", 'sw inc "TITLE"'], ["See the others", "sw status --all"]);
    throw badInput("no-open-increment", "No increment is open.", { fix });
  }
  if (open.length === 1) return first;
  const inHand = await workInHand(project);
  if (inHand) return inHand;
  const loaded = await collect(open, (folder) => loadIncrement(project, folder));
  const isActive = ({ status }: LoadedIncrement): boolean => status === "active";
  const onlyOf = (some: LoadedIncrement[]): LoadedIncrement | undefined => (some.length === 1 ? some[0] : undefined);
  const active = onlyOf(loaded.filter(isActive));
  if (active) return active;
  const mine = await filterOwn(project, loaded, async ({ owner }) => owner);
  const own = onlyOf(mine) ?? onlyOf(mine.filter(isActive));
  if (own) return own;
  const fix = `Name one of them:\n${open.map((each) => `  ${handleOf(each)}`).join("\n")}`;
  throw badInput("ambiguous-id", `${open.length} increments are open.`, { fix });
}
