// SpecWeave 3 writes no tasks.md. Its tasks are a section of spec.md.
import { type Outline, type ParseProblem, sectionEnd } from "../../../base/text/markdown/outline.js";
import { STARTS_WITH_TASK } from "./headings.js";
import { readTasks, type Task } from "./tasks.js";

/** From index `at` up to, not including, `end`. */
interface Lines {
  at: number;
  end: number;
}

const TASKS_TITLE = /^[^a-z]{0,8}(?:implementation )?tasks\W*$/i;

/** The section headed "Tasks" and the task headings, from the first of them to the last. */
export function findTaskLines(doc: Outline): Lines | undefined {
  const headings = doc.headings.filter(
    ({ level, text }) => level > 1 && (TASKS_TITLE.test(text) || STARTS_WITH_TASK.test(text)),
  );
  const [first] = headings;
  if (!first) return undefined;
  const lines = { at: first.at, end: headings.reduce((last, each) => Math.max(last, sectionEnd(doc, each)), 0) };
  const hasTaskHeading = headings.some(({ text }) => !TASKS_TITLE.test(text));
  const onlyRefers = !hasTaskHeading && doc.lines.slice(lines.at, lines.end).some((line) => line.includes("tasks.md"));
  return onlyRefers ? undefined : lines;
}

function keepLines(doc: Outline, keeps: (at: number) => boolean): Outline {
  const visible = doc.visible.map((line, at) => (keeps(at) ? line : ""));
  return { ...doc, visible, headings: doc.headings.filter(({ at }) => keeps(at)) };
}

/** Undefined if the spec has no place for tasks. */
export function readTasksInSpec(doc: Outline): { tasks: Task[]; problems: ParseProblem[] } | undefined {
  const found = findTaskLines(doc);
  if (!found) return undefined;
  // Blank lines stand for the text above, so that each task keeps its line number.
  const lines = doc.lines.slice(0, found.end).fill("", 0, found.at);
  const visible = doc.visible.slice(0, found.end).fill("", 0, found.at);
  const headings = doc.headings.filter(({ at }) => at >= found.at && at < found.end);
  return readTasks({ ...doc, lines, visible, headings, bodyAt: 0, problems: [] });
}

/** The spec without its tasks, whose boxes are no criteria. */
export function withoutTasks(doc: Outline): Outline {
  const tasks = readTasksInSpec(doc)?.tasks ?? [];
  const inTask = new Uint8Array(doc.lines.length);
  for (const { at, end } of tasks) inTask.fill(1, at, end);
  return tasks.length > 0 ? keepLines(doc, (at) => !inTask[at]) : doc;
}
