// Changes to tasks, each written where and how the increment's layout keeps them.

import { hostname } from "node:os";
import { formatFixOptions, refusal, shellQuote } from "../../../base/lib/findings.js";
import { type Document, rewrite } from "../../../base/project/documents.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { toMarkdown } from "../../../base/text/markdown/inline.js";
import { outline } from "../../../base/text/markdown/outline.js";
import { insertLines, lineEndOf, patchLines } from "../../../base/text/text.js";
import { handleOf } from "../folders.js";
import type { LoadedIncrement } from "../increments.js";
import type { Layout } from "../layouts/layout.js";
import { layoutOf } from "../layouts/table.js";
import { isTaken, LEDGER, type LedgerEvent, readLedger } from "../ledger.js";
import { setBox } from "../read/marks.js";
import { appendTasks, type NewTask, setTaskStatus } from "../tasks/edit.js";
import { findTaskLines, readTasksInSpec } from "../tasks/in-spec.js";
import { readTasks, type Task, type TaskStatus } from "../tasks/tasks.js";

/** What a ledger records besides the change. Other layouts have no place for it. */
export interface Attribution {
  /** The evidence for a task that is done, or the reason for skipping one. */
  note?: string;
  by?: string;
}

export interface TaskEdits {
  /** The new text of the file that holds the tasks, if it changes. */
  text?: string;
  /** The change to the ledger, if there is one. */
  edits: Edit[];
}

export function changeTaskStatus(
  increment: LoadedIncrement,
  tasks: Task[],
  status: TaskStatus,
  attribution: Attribution = {},
): TaskEdits {
  const { tasksFile, ledger } = increment;
  const layout = layoutOf(increment);
  if (!tasksFile || tasks.length === 0) return { edits: [] };
  if (layout) return { text: setBoxes(layout, increment, tasksFile, tasks, status), edits: [] };
  if (ledger && status !== "open") return { edits: [appendEvents(increment, tasks, status, attribution)] };
  const final = tasks.find(({ id }) => ledger?.tasks.has(id));
  if (final) throw cannotReopen(increment, final);
  const ids = tasks.map(({ id }) => id);
  return { text: editTaskLines(increment, (text) => setTaskStatus(text, ids, status)), edits: [] };
}

/** The edits of `changeTaskStatus`, for a caller that changes nothing else in the spec. */
export const toEdits = ({ tasksFile }: LoadedIncrement, { text, edits }: TaskEdits): Edit[] =>
  tasksFile && text !== undefined ? [rewrite(tasksFile, text), ...edits] : edits;

/** Where the spec holds the tasks, `edit` sees only their section, and so takes no criterion for a task. */
function editTaskLines({ tasksFile, specFile }: LoadedIncrement, edit: (text: string) => string): string {
  const text = tasksFile?.text ?? "# Tasks\n";
  const section = tasksFile && tasksFile === specFile ? findTaskLines(outline(text)) : undefined;
  if (!section) return edit(text);
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const edited = edit(lines.slice(section.at, section.end).join(""));
  return [...lines.slice(0, section.at), edited, ...lines.slice(section.end)].join("");
}

function setBoxes(
  layout: Layout,
  increment: LoadedIncrement,
  file: Document,
  tasks: Task[],
  status: TaskStatus,
): string {
  if (status === "skipped") throw cannotSkip(layout, increment, tasks);
  const doc = outline(file.text);
  const tick = /^\s*(?:[-*+]|\d+[.)]) \[([xX])\]/m.exec(file.text)?.[1] ?? layout.tick;
  const boxes = tasks.flatMap(({ place }) => (place.form === "boxes" ? place.boxes : []));
  const patches = boxes.map((box) => {
    const patch = setBox(doc, box, status);
    const line = patch.insert[0] ?? "";
    return { ...patch, insert: [line.slice(0, box.from) + line.slice(box.from).replace(/^\[x/, `[${tick}`)] };
  });
  return patchLines(file.text, patches);
}

const cannotSkip = ({ tool }: Layout, increment: LoadedIncrement, [task]: Task[]): Error =>
  refusal("wrong-status", `${tool} has no box for a skipped task: it would read any mark but x as work still to do.`, {
    path: increment.tasksFile?.path,
    line: task?.line,
    fix: formatFixOptions(
      ["Drop the task", "delete its line"],
      ["Close without the open tasks", `sw close ${shellQuote(handleOf(increment))} --cut --reason "WHY"`],
    ),
  });

const cannotReopen = ({ id, ledger }: LoadedIncrement, task: Task): Error =>
  refusal("wrong-status", `${task.id} is ${task.status} in the ledger, which has no event to take that back.`, {
    path: ledger?.file?.path,
    fix: `Add a task for what is left:  sw task add "TEXT" --in ${shellQuote(id)}`,
  });

function appendEvents(increment: LoadedIncrement, tasks: Task[], status: TaskStatus, attribution: Attribution): Edit {
  const { by = `sw@${hostname()}`, note } = attribution;
  const at = new Date().toISOString();
  const events = tasks.map(
    ({ id }): LedgerEvent =>
      status === "done"
        ? { t: id, e: "done", by, at, evidence: note?.trim() || "Marked done with sw task done" }
        : { t: id, e: "skip", by, at, note: note?.trim() || "Skipped with sw task skip" },
  );
  const { file, leaseHours = 0 } = increment.ledger ?? {};
  const old = file?.text ?? "";
  const lines = events.map((event) => `${JSON.stringify(event)}\n`).join("");
  const text = `${old}${old === "" || old.endsWith("\n") ? "" : "\n"}${lines}`;

  // An event that does not count would look like a change and be none.
  const after = readLedger(text, leaseHours).tasks;
  const ignored = tasks.find(({ id }) => after.get(id)?.state !== status);
  if (!ignored) return file ? rewrite(file, text) : create(`${increment.path}/${LEDGER}`, text);
  const state = after.get(ignored.id);
  if (!isTaken(state)) throw cannotReopen(increment, ignored);
  throw refusal("task-claimed", `${ignored.id} was ${state.state} by ${state.by} at ${state.at}.`, {
    path: file?.path,
    fix: `If that is you, add:  --by ${shellQuote(state.by)}\nOtherwise ask them to release it, or wait until the claim is ${leaseHours} hours old.`,
  });
}

/** The text of the file that holds the tasks with more of them, and all the tasks that it then has. */
export function addTasks(increment: LoadedIncrement, added: NewTask[]): { text: string; tasks: Task[] } {
  const { tasksFile, specFile } = increment;
  const layout = layoutOf(increment);
  if (layout) return appendItems(layout, tasksFile?.text ?? "# Tasks\n", added);
  const append = increment.ledger ? (text: string) => appendHeadings(text, increment.tasks, added) : undefined;
  const text = editTaskLines(increment, append ?? ((text) => appendTasks(text, added)));
  const read = tasksFile && tasksFile === specFile ? readTasksInSpec : readTasks;
  return { text, tasks: read(outline(text))?.tasks ?? [] };
}

/** Each goes after the last task, or at the end of a file that has none. */
function appendItems(layout: Layout, before: string, added: NewTask[]): { text: string; tasks: Task[] } {
  let text = before;
  let doc = outline(text);
  let { tasks } = readTasks(doc, layout);
  for (const task of added) {
    const lines = layout.formatTask(task, tasks, doc);
    const last = tasks.at(-1);
    const eol = lineEndOf(text);
    if (last) text = patchLines(text, [insertLines(last.end, ...lines)]);
    else text = [text.trimEnd(), "", lines.join(eol).trim(), ""].join(eol);
    doc = outline(text);
    tasks = readTasks(doc, layout).tasks;
  }
  return { text, tasks };
}

/** SpecWeave's form: a heading and a line of fields. The ledger holds the status. */
function appendHeadings(text: string, tasks: Task[], added: NewTask[]): string {
  const numbers = tasks.flatMap(({ id }) => /^T-(\d+)/.exec(id)?.[1] ?? []);
  const highest = numbers.reduce((most, digits) => Math.max(most, Number(digits)), 0);
  const lines = added.flatMap(({ title, criteria = [] }, index) => {
    const id = `T-${String(highest + index + 1).padStart(numbers[0]?.length ?? 2, "0")}`;
    return ["", `### ${id} ${toMarkdown(title)}`, ...(criteria.length > 0 ? ["", `- AC: ${criteria.join(", ")}`] : [])];
  });
  const doc = outline(text);
  const end = readTasks(doc).tasks.at(-1)?.end ?? doc.lines.length;
  const at = doc.lines.slice(0, end).findLastIndex((line) => line.trim() !== "") + 1;
  return patchLines(text, [insertLines(at, ...lines, ...(doc.lines[at]?.trim() ? [""] : []))]);
}
