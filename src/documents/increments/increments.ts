import { cached, collect, unique } from "../../base/lib/collections.js";
import { badInput, formatFixOptions } from "../../base/lib/findings.js";
import type { Increment } from "../../base/lib/types.js";
import type { Document } from "../../base/project/documents.js";
import { lookUp } from "../../base/project/ids.js";
import { once, type Project } from "../../base/project/project.js";
import { type Fields, textField } from "../../base/text/front-matter.js";
import { oneLine } from "../../base/text/text.js";
import { loadSpec, loadTasks } from "./files.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders } from "./folders.js";
import { filterOwn } from "./ownership.js";
import { idKey } from "./read/local-ids.js";
import type { Criterion, Story } from "./spec/spec.js";
import { type IncrementState, incrementState, openIncrements } from "./state.js";
import type { Task } from "./tasks/tasks.js";

export interface TracedCriterion extends Criterion {
  /** Its box is ticked or, if it has none, its tasks are done. */
  met: boolean;
  /** The IDs of the tasks that name it. */
  tasks: string[];
}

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
  tasksFile?: Document;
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

function combineFiles(
  folder: IncrementFolder,
  state: IncrementState,
  spec: Awaited<ReturnType<typeof loadSpec>>,
  work: Awaited<ReturnType<typeof loadTasks>>,
): LoadedIncrement {
  const line = (value: unknown): string | undefined => oneLine(textField(value) ?? "") || undefined;
  const field = (key: string): string | undefined => line(spec.fields[key]) ?? line(state.metadata[key]);
  const ofStories = (key: "project" | "board"): string | undefined => {
    const named = unique(spec.stories.flatMap((story) => story[key] ?? []));
    return named.length === 1 ? named[0] : undefined;
  };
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
    stories: spec.stories,
    tasks: work.tasks,
    criteria: linkCriteriaToTasks(spec.criteria, work.tasks),
    problems: [...state.problems, ...spec.problems, ...work.problems],
  };
}

function titleOfFolder({ id, slug }: IncrementFolder): string {
  const words = oneLine(slug.replace(/[-_]+/g, " "));
  return words.charAt(0).toUpperCase() + words.slice(1) || id;
}

function linkCriteriaToTasks(criteria: Criterion[], tasks: Task[]): TracedCriterion[] {
  const byCriterion = new Map<string, Task[]>();
  for (const task of tasks) {
    for (const id of task.criteria) {
      const group = cached(byCriterion, idKey(id), () => []);
      if (group.at(-1) !== task) group.push(task);
    }
  }
  // Many criteria can share an ID, and then they share its list.
  const traces = new Map<string, { tasks: string[]; done: boolean }>();
  for (const [key, group] of byCriterion) {
    const any = (wanted: Task["status"]): boolean => group.some(({ status }) => status === wanted);
    traces.set(key, { tasks: group.map(({ id }) => id), done: any("done") && !any("open") });
  }
  return criteria.map(({ id, text, line, story, ticked }) => {
    const { tasks = [], done = false } = traces.get(idKey(id)) ?? {};
    return { tasks, met: ticked ?? done, id, text, line, story, ticked };
  });
}

const wholeInMemory = new WeakSet<Project>();

/** Every increment of every shelf, by number. */
export async function allIncrements(project: Project): Promise<LoadedIncrement[]> {
  wholeInMemory.add(project);
  return collect(await incrementFolders(project), (folder) => loadIncrement(project, folder));
}

/** A project to load increments from without keeping them, unless `allIncrements` keeps them anyway. */
export const readerOf = (project: Project): Project => (wholeInMemory.has(project) ? project : { ...project });

export function summarize(increment: LoadedIncrement): Increment {
  const { id, number, path, title, type, status, shelf, tasks, criteria } = increment;
  const count = (wanted: Task["status"]): number => tasks.filter((task) => task.status === wanted).length;
  return {
    id,
    number,
    path,
    title,
    type,
    status,
    archived: shelf === "_archive",
    tasks: { total: tasks.length, done: count("done"), skipped: count("skipped") },
    criteria: { total: criteria.length, done: criteria.filter(({ met }) => met).length },
  };
}

/** The increment that a number, a folder's name, a slug or a path means; with none, the only open one, or the caller's. */
export async function findIncrement(project: Project, typed: string | undefined): Promise<LoadedIncrement> {
  if (typed === undefined) return loadIncrement(project, await onlyOpen(project));
  const name = typed
    .trim()
    .replaceAll("\\", "/")
    .replace(/^\.\/|\/$/g, "");
  const lower = name.toLowerCase();
  const [, digits, suffix] = /^#?(\d+)([a-z]{0,2}|\.\d+)$/.exec(lower) ?? [];
  const path = incrementFolderOf(name)?.path;
  const nameOf = ({ shelf, id }: IncrementFolder): string => (shelf === "" ? id : `${shelf}/${id}`);
  const folder = lookUp({
    kind: "increment",
    typed,
    among: await incrementFolders(project),
    tests: [
      // A bare number stays ambiguous even if one folder has just that name.
      (each) => each.path === path || (digits === undefined && nameOf(each) === name),
      (each) => each.number === Number(digits) && each.suffix.toLowerCase() === suffix,
      (each) => each.number === Number(digits) && suffix === "",
      (each) => each.id.toLowerCase() === lower,
      (each) =>
        lower !== "" &&
        [each.slug, `${each.number}${each.suffix}-${each.slug}`].some((text) => text.toLowerCase() === lower),
    ],
    nameOf,
    listWith: "sw status --all",
  });
  return loadIncrement(project, folder);
}

async function onlyOpen(project: Project): Promise<IncrementFolder> {
  const open = await openIncrements(project);
  const [first] = open;
  if (!first) {
    const fix = formatFixOptions(["Open one", 'sw inc "TITLE"'], ["See the others", "sw status --all"]);
    throw badInput("no-open-increment", "No increment is open.", { fix });
  }
  if (open.length === 1) return first;
  const [own, ...more] = await filterOwn(project, open, async (each) => (await loadIncrement(project, each)).owner);
  if (own && more.length === 0) return own;
  const fix = `Name one of them:\n${open.map(({ id }) => `  ${id}`).join("\n")}`;
  throw badInput("ambiguous-id", `${open.length} increments are open.`, { fix });
}
