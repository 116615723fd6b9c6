import { groupBy, unique } from "../../../base/lib/collections.js";
import { badInput, type Finding, refusal, warning } from "../../../base/lib/findings.js";
import { type Document, rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { oneLine } from "../../../base/text/text.js";
import { lacksTask } from "../criteria.js";
import type { IncrementFolder } from "../folders.js";
import { findIncrement, type LoadedIncrement, type TracedCriterion } from "../increments.js";
import { layoutOf } from "../layouts/table.js";
import { idKey } from "../read/local-ids.js";
import { incrementStatusOf } from "../read/metadata.js";
import { tickCriteria } from "../spec/spec.js";
import { findCriterion, findStory, findTask, isCriterionId, splitQualified } from "../task-ids.js";
import { readTasksInSpec } from "../tasks/in-spec.js";
import { readTasks, type Task, type TaskStatus } from "../tasks/tasks.js";
import { setTaskTitle } from "../tasks/title.js";
import { type Attribution, addTasks, changeTaskStatus, type TaskEdits } from "./task-edits.js";

export interface TaskChange {
  folder: IncrementFolder;
  /** The IDs of the tasks that were named or added. */
  tasks: string[];
  /** The IDs of the criteria that were named, or whose box followed its tasks. */
  criteria: string[];
  /** The IDs of the tasks whose status changed. */
  marked?: string[];
}

export interface NewTask {
  title: string;
  in?: string;
  story?: string;
  satisfies?: string[];
}

export async function addTask(project: Project, request: NewTask): Promise<Plan<TaskChange>> {
  const title = oneLine(request.title);
  if (title === "") throw badInput("usage", "A task needs a title.", { fix: 'sw task add "Write the exporter"' });
  const increment = await findIncrement(project, request.in);
  refuseIfClosed(increment);
  const named = (request.satisfies ?? []).flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
  const criteria = unique(named.map((typed) => findCriterion(increment, typed)));
  const stories =
    request.story === undefined
      ? unique(criteria.flatMap(({ story }) => story ?? []))
      : [findStory(increment, request.story).id];
  return withTasks(increment, [{ title, stories, criteria }]);
}

/** Adds a linked task for each criterion that has none, in the whole spec or in one story. */
export async function addTasksFromCriteria(project: Project, request: NewTask): Promise<Plan<TaskChange>> {
  if (request.title !== "" || request.satisfies !== undefined) {
    throw badInput("usage", "--from-criteria takes the titles and the links from the spec.", {
      fix: "Leave out the text and --satisfies, or leave out --from-criteria.",
    });
  }
  const increment = await findIncrement(project, request.in);
  refuseIfClosed(increment);
  const only = request.story === undefined ? undefined : findStory(increment, request.story).id;
  const withoutTask = increment.criteria.filter((each) => lacksTask(each) && (!only || each.story === only));
  // A criterion that a summary repeats needs only one task.
  const wanted = [...groupBy(withoutTask, ({ id, story }) => `${story} ${idKey(id)}`).values()].flatMap((criteria) =>
    criteria.slice(0, 1).map(({ id, text, story }) => ({
      title: oneLine(text).replace(/(?<!\.)[.。]$/, "") || `Meet ${id}`,
      stories: story ? [story] : [],
      criteria,
    })),
  );
  if (wanted.length > 0) return withTasks(increment, wanted);
  const none = warning("no-criteria", `${increment.id} has no criteria to make tasks from.`, {
    path: increment.specFile?.path,
    fix: "Write them in spec.md, outside any comment, as:  - [ ] **AC-US1-01**: Text",
  });
  const result = { folder: increment, tasks: [], criteria: [] };
  return { edits: [], result, findings: increment.criteria.length === 0 ? [none] : [] };
}

/** A criterion that gains an open task is no longer met, so its box is cleared. */
function withTasks(
  increment: LoadedIncrement,
  wanted: { title: string; stories: string[]; criteria: TracedCriterion[] }[],
): Plan<TaskChange> {
  const linked = wanted.map((task) => ({ ...task, criteria: unique(idsOf(task.criteria)) }));
  const { text, tasks } = addTasks(increment, linked);
  const known = new Set(idsOf(increment.tasks));
  // An older task that goes by its position may have had to give way, and has a new ID too.
  const added = idsOf(tasks)
    .filter((id) => !known.has(id))
    .slice(-wanted.length);
  const reopened = wanted.flatMap(({ criteria }) => criteria).filter(({ ticked }) => ticked);
  return {
    edits: withBoxes(increment, { text, edits: [] }, reopened, false),
    result: { folder: increment, tasks: added, criteria: idsOf(reopened) },
  };
}

/** Rewords a task. Its ID, status, links and notes stay. */
export async function editTask(
  project: Project,
  request: { typed: string; title: string; in?: string },
): Promise<Plan<TaskChange>> {
  const title = oneLine(request.title);
  if (title === "") throw badInput("usage", "A task needs a title.", { fix: 'sw task edit 2 "Write the exporter"' });
  const name = splitQualified(request.typed);
  const increment = await oneIncrement(project, [request.in, name.increment]);
  const task = findTask(increment, name.local);
  const file = increment.tasksFile;
  const read = (doc: Outline): Task[] =>
    (file === increment.specFile ? readTasksInSpec(doc) : readTasks(doc, layoutOf(increment)))?.tasks ?? [];
  const text = file && setTaskTitle(file.text, task.at, title, read);
  if (!file || text === undefined) {
    throw badInput("usage", `As the title of ${task.id}, "${title}" would be read as an ID, a number or a status.`, {
      path: file?.path,
      line: task.line,
      fix: "Word it another way, or put that part in backticks.",
    });
  }
  const edits = text === file.text ? [] : [rewrite(file, text)];
  return { edits, result: { folder: increment, tasks: [task.id], criteria: [] } };
}

/** Sets the status of tasks, and lets the boxes of their criteria follow. A criterion can also be named itself. */
export async function markTasks(
  project: Project,
  request: { typed: string[]; status: TaskStatus; in?: string } & Attribution,
): Promise<Plan<TaskChange>> {
  const { status } = request;
  const names = request.typed.map(splitQualified);
  const increment = await oneIncrement(project, [request.in, ...names.map((name) => name.increment)]);
  const locals = names.map(({ local }) => local);
  const tasks = unique(locals.filter((id) => !isCriterionId(id)).map((id) => findTask(increment, id)));
  const direct = locals.filter(isCriterionId).map((id) => requireBox(increment, findCriterion(increment, id), status));
  if (status === "open") refuseIfClosed(increment);

  const changing = tasks.filter((task) => task.status !== status);
  const wasDone = new Set(idsOf(increment.tasks.filter((task) => task.status === "done")));
  const named = new Set(idsOf(tasks));
  const allDone = (criterion: TracedCriterion): boolean =>
    criterion.tasks.every((id) => wasDone.has(id) || named.has(id));
  // A box that was ticked by hand stays, unless a task that earned it is taken back.
  const follows = (criterion: TracedCriterion): boolean =>
    status === "done"
      ? criterion.ticked === false && criterion.tasks.some((id) => named.has(id)) && allDone(criterion)
      : criterion.ticked === true && criterion.tasks.some((id) => named.has(id) && wasDone.has(id));
  // Under a ledger the boxes stay as they are, and a criterion is met through its tasks.
  const criteria = unique([...direct, ...(increment.ledger ? [] : increment.criteria.filter(follows))]);

  const early = status === "done" ? direct.filter((each) => !allDone(each)) : [];

  const changed = changeTaskStatus(increment, changing, status, request);
  return {
    edits: withBoxes(increment, changed, criteria, status === "done"),
    result: { folder: increment, tasks: idsOf(tasks), criteria: idsOf(criteria), marked: idsOf(changing) },
    findings: early.map((each) => tickedEarlyWarning(increment, each)),
  };
}

const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);

/** The edits to the tasks, and to the boxes of these criteria. Both may be in one file. */
function withBoxes(
  increment: LoadedIncrement,
  changed: TaskEdits,
  criteria: TracedCriterion[],
  ticked: boolean,
): Edit[] {
  const { specFile, tasksFile, path } = increment;
  const texts = new Map<Document | undefined, string>();
  if (changed.text !== undefined) texts.set(tasksFile, changed.text);
  const ids = idsOf(criteria.filter((criterion) => criterion.ticked !== ticked));
  if (specFile && ids.length > 0) texts.set(specFile, tickCriteria(texts.get(specFile) ?? specFile.text, ids, ticked));
  const files = [...texts].map(([file, text]) => (file ? rewrite(file, text) : create(`${path}/tasks.md`, text)));
  return [...files, ...changed.edits];
}

async function oneIncrement(project: Project, typed: (string | undefined)[]): Promise<LoadedIncrement> {
  const [first, ...rest] = unique(typed.filter((each) => each !== undefined));
  const increment = await findIncrement(project, first);
  for (const each of rest) {
    const other = await findIncrement(project, each);
    if (other.path === increment.path) continue;
    throw badInput("usage", `This names both ${increment.id} and ${other.id}.`, {
      fix: "Run the command once for each increment.",
    });
  }
  return increment;
}

function requireBox(increment: LoadedIncrement, criterion: TracedCriterion, status: TaskStatus): TracedCriterion {
  const { id, line, ticked } = criterion;
  const place = { path: increment.specFile?.path, line };
  if (status === "skipped") {
    const fix = 'Take it out of the spec, or close without it:  sw close --cut --reason "WHY"';
    throw badInput("usage", `${id} is a criterion, and only a task can be skipped.`, { ...place, fix });
  }
  if (ticked !== undefined) return criterion;
  throw badInput("usage", `${id} has no box to tick. It is met when its tasks are done.`, {
    ...place,
    fix: "To tick it by hand, put [ ] before its ID.",
  });
}

const tickedEarlyWarning = ({ specFile }: LoadedIncrement, { id, line, tasks }: TracedCriterion): Finding =>
  warning("criterion-early", `${id} is ticked, but not all of its tasks are done (${tasks.join(", ")}).`, {
    path: specFile?.path,
    line,
  });

/** Open work in a closed increment would be seen by nobody. A status that was only inferred closes nothing. */
export function refuseIfClosed({ id, status, layout, shelf, metadata, metadataFile }: LoadedIncrement): void {
  const isOnRecord =
    layout === "specweave"
      ? metadata.status !== undefined
      : shelf !== "" || incrementStatusOf(metadata.status) === status;
  if (!isOnRecord || (status !== "completed" && status !== "abandoned")) return;
  throw refusal("increment-closed", `${id} is ${status}, so it takes no more work.`, {
    path: metadataFile?.path,
    fix: 'Open a new increment for it:  sw inc "TITLE"',
  });
}
