import { toMarkdown } from "../../../base/text/markdown/inline.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { headingLine } from "../../../base/text/markdown/tidy.js";
import { patchLines } from "../../../base/text/text.js";
import { criteriaIn, storiesIn } from "../read/local-ids.js";
import { LIST_BOX } from "../read/marks.js";
import { unwrap } from "../read/paragraphs.js";
import { setStatusWhere } from "./edit.js";
import { titleEnd } from "./list.js";
import { readTasks, type Task } from "./tasks.js";

const LEADING_TAGS = /^(?:(?:\[[A-Z][A-Z\d, -]{0,40}\]|\(P\)) )+/;
const BRACKETED = /\([^()]*\)|\[[^[\]]*\](?!\()/g;
const DEPENDENCY = /^.(?:depends on|blocked by|after|requires|needs):? (?:tasks? )?T?-?\d/i;

/** A new title with the tags and links that stood in the old one, such as `[P]` and `(AC-01)`, unless it has its own. */
function withTagsOf(old: string, title: string): string {
  const tags = LEADING_TAGS.exec(old)?.[0] ?? "";
  const kinds = [
    (text: string) => storiesIn(text).length + criteriaIn(text).length > 0,
    (text: string) => (text.match(BRACKETED) ?? []).some((part) => DEPENDENCY.test(part)),
  ];
  const lost = kinds.filter((holds) => !holds(title));
  const links = (old.slice(tags.length).match(BRACKETED) ?? []).filter((part) => lost.some((holds) => holds(part)));
  return [LEADING_TAGS.test(title) ? title : tags + title, ...links].join(" ");
}

/** Ways to write the task's first line: with the old title replaced where it stands, and then afresh. */
function linesWith(doc: Outline, task: Task, end: number, markdown: string): string[] {
  const line = unwrap(doc.lines.slice(task.at, end));
  const visible = unwrap(doc.visible.slice(task.at, end));
  const inPlace = [toMarkdown(task.title), task.title].flatMap((old) => {
    const from = old === "" ? -1 : visible.lastIndexOf(old);
    return from < 0 ? [] : line.slice(0, from) + markdown + line.slice(from + old.length);
  });
  const lead = (LIST_BOX.exec(line) ?? /^ {0,3}#+/.exec(line))?.[0];
  const name = { id: `${task.id}:`, number: task.id.includes(".") ? task.id : `${task.id}.`, position: "" };
  const comments = line.match(/<!--.*?-->/g) ?? [];
  return [...inPlace, [lead, name[task.naming], markdown, ...comments].filter(Boolean).join(" ")];
}

/**
 * Gives the task at line index `at` another title of one line. The edit is read back, and the result is undefined
 * if the title would be taken for something else, such as an ID or a tick.
 */
export function setTaskTitle(
  text: string,
  at: number,
  typed: string,
  read = (doc: Outline): Task[] => readTasks(doc).tasks,
): string | undefined {
  const doc = outline(text);
  const tasks = read(doc);
  const index = tasks.findIndex((each) => each.at === at);
  const task = tasks[index];
  if (!task) return undefined;
  const end = task.level === 0 ? titleEnd(doc, task.at) : task.at + 1;
  const meaningOf = (all: Task[]): string =>
    JSON.stringify(all.map((each) => [each.id, each.title, each.status, each.optional]));
  // A heading that is written afresh loses its tick.
  const keepStatus = (edited: string): string => setStatusWhere(edited, (each) => each.at === at, task.status);

  const writeTitle = (title: string): string | undefined => {
    const wanted = meaningOf(tasks.with(index, { ...task, title }));
    return linesWith(doc, task, end, toMarkdown(title))
      .map((line) => patchLines(text, [{ at: task.at, remove: end - task.at, insert: [headingLine(line)] }]))
      .map((edited) => (task.place.form === "tick" ? keepStatus(edited) : edited))
      .find((edited) => meaningOf(read(outline(edited))) === wanted);
  };

  const title = withTagsOf(task.title, typed);
  const edited = writeTitle(title);
  if (edited === undefined || task.criteria.length === 0) return edited;
  // Each layout has IDs of its own, and they may stand anywhere in a title. Only reading shows whether any is lost.
  const isLost = read(outline(edited)).find((each) => each.at === at)?.criteria.length === 0;
  return isLost ? writeTitle(`${title} (${task.criteria.join(", ")})`) : edited;
}
