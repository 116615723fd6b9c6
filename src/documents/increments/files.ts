import type { Finding } from "../../base/lib/findings.js";
import { type Document, findNonFile, readDocument, toDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { outline, type ParseProblem, readLines } from "../../base/text/markdown/outline.js";
import type { IncrementFolder } from "./folders.js";
import type { Layout } from "./layouts/layout.js";
import { layoutOf } from "./layouts/table.js";
import { findTaskList } from "./layouts/task-files.js";
import { LEDGER, type Ledger, readLedger, withLedger } from "./ledger.js";
import { readSpec, type Spec } from "./spec/spec.js";
import { readTasksInSpec, withoutTasks } from "./tasks/in-spec.js";
import type { Uncounted } from "./tasks/problems.js";
import { readTasks, type Task, type TaskState } from "./tasks/tasks.js";

/** What was read from a file. A missing file reads as an empty one. */
type Read<T> = Omit<T, "problems"> & { file: Document | undefined; problems: Finding[] };

export type LoadedSpec = Read<Spec>;

export type LoadedTasks = Read<{ tasks: Task[] }> & {
  unreadOpen?: Uncounted["unreadOpen"];
  /** Only where it holds the state of the tasks. Its file appears with the first event. */
  ledger?: Read<Ledger>;
};

function withFile<T extends { problems: ParseProblem[] }>(file: Document | undefined, content: T): Read<T> {
  const problems = file ? [...file.problems, ...content.problems.map((each) => unreadable(file.path, each))] : [];
  return { ...content, file, problems };
}

const byPath = ({ path }: IncrementFolder): string => path;

const loadSpecFile = once(async (project, folder: IncrementFolder): Promise<Document | undefined> => {
  for (const name of layoutOf(folder)?.specFiles ?? ["spec.md"]) {
    const file = await readDocument(project.files, `${folder.path}/${name}`);
    if (file) return file;
  }
  return undefined;
}, byPath);

export const loadPlan = (project: Project, folder: IncrementFolder): Promise<Document | undefined> =>
  readDocument(project.files, `${folder.path}/${layoutOf(folder)?.planFile ?? "plan.md"}`);

export const loadSpec = once(async (project, folder: IncrementFolder): Promise<LoadedSpec> => {
  const file = await loadSpecFile(project, folder);
  const doc = outline(file?.text ?? "");
  const layout = layoutOf(folder);
  if (layout) return withFile(file, layout.readSpec(doc));
  const hasTasksFile = await exists(project.files, `${folder.path}/tasks.md`);
  return withFile(file, readSpec(hasTasksFile ? doc : withoutTasks(doc)));
}, byPath);

/** The tasks of tasks.md or, where one of our increments has no such file, those of its spec. */
export const loadTasks = once(async (project, folder: IncrementFolder): Promise<LoadedTasks> => {
  const layout = layoutOf(folder);
  if (layout) return loadLayoutTasks(project, folder, layout);
  const file = await readDocument(project.files, `${folder.path}/tasks.md`);
  const inSpec = file ? undefined : await loadTasksInSpec(project, folder);
  const work = inSpec ?? withFile(file, readTasks(outline(file?.text ?? "")));
  if (!file) work.problems.push(...(await findNonFile(project.files, `${folder.path}/tasks.md`)));
  const ledgerFile = await readDocument(project.files, `${folder.path}/${LEDGER}`);
  const hasNoOtherState = inSpec?.tasks.every(({ place }) => place.form === "none");
  if (!ledgerFile && !hasNoOtherState) return work;
  const ledger = withFile(ledgerFile, readLedger(ledgerFile?.text ?? "", project.config.leaseHours));
  return { ...work, tasks: withLedger(work.tasks, ledger), ledger, problems: [...work.problems, ...ledger.problems] };
}, byPath);

/** spec-kit's template has front matter that holds no task. Reading it as text spares loading its parser. */
const taskListText = (file: Document | undefined): string => file?.text.replace(/^---[ \t]*(?=[\r\n])/, "") ?? "";

async function loadLayoutTasks(project: Project, folder: IncrementFolder, layout: Layout): Promise<LoadedTasks> {
  const { path, problems } = await findTaskList(project, folder);
  const file = await readDocument(project.files, path);
  const work = withFile(file, readTasks(outline(taskListText(file)), layout));
  return { ...work, problems: [...work.problems, ...problems] };
}

/**
 * Another tool's status follows from its boxes, so `sw status` looks at every task list. Reading no more of them than
 * it needs takes two thirds off that wait. Lines that only look like tasks go unreported.
 */
export const skimLayoutTasks = once(
  async (project, folder: IncrementFolder, layout: Layout): Promise<{ tasks: TaskState[]; problems: Finding[] }> => {
    const { path, problems } = await findTaskList(project, folder);
    const bytes = await project.files.read(path);
    // With no wait from here on, the text of each list is let go before the next one is decoded.
    const file = bytes && toDocument(path, bytes);
    const boxes = layout.boxesOf(readLines(taskListText(file)));
    const tasks = boxes.map(({ status, optional, underWay }) => ({ status, optional, underWay }));
    return { tasks, problems: [...(file?.problems ?? []), ...problems] };
  },
  (folder, _layout) => folder.path,
);

async function loadTasksInSpec(project: Project, folder: IncrementFolder): Promise<LoadedTasks | undefined> {
  const file = await loadSpecFile(project, folder);
  const content = file && readTasksInSpec(outline(file.text));
  // The problems of the file as a whole are the spec's.
  return (
    content && { file, tasks: content.tasks, problems: content.problems.map((each) => unreadable(file.path, each)) }
  );
}
