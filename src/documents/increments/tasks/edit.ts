import { toMarkdown } from "../../../base/text/markdown/inline.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { headingLine } from "../../../base/text/markdown/tidy.js";
import { insertLines, type LinePatch, patchLines } from "../../../base/text/text.js";
import { BOXES, type Box, replaceSpan, setBox, spanText, type TaskStatus } from "../read/marks.js";
import { defaultStatusValue, replaceStatus } from "./status.js";
import { readTasks, type Task } from "./tasks.js";

/** Changes each task's status where it is written. A task that has the status already is left alone. */
export function setTaskStatus(text: string, ids: string[], status: TaskStatus): string {
  const wanted = new Set(ids);
  return setStatusWhere(text, ({ id }) => wanted.has(id), status);
}

/** Like `setTaskStatus`, with a predicate, which can tell apart two tasks that share an ID. */
export function setStatusWhere(
  text: string,
  picks: (task: Task, index: number) => boolean,
  status: TaskStatus,
): string {
  const change = (source: string, patchesOf: (doc: Outline, task: Task) => LinePatch[]): string => {
    const doc = outline(source);
    const tasks = readTasks(doc).tasks.filter((task, index) => picks(task, index) && task.status !== status);
    const patches = tasks.flatMap((task) => patchesOf(doc, task));
    return patchLines(source, patches);
  };
  const edited = change(text, (doc, task) => statusPatches(doc, task, status));
  // Where the task's own form cannot say it, a Status field can, since that outranks the rest.
  return change(edited, (doc, { at, level }) => {
    const below = /^ {0,3}#/.test(doc.lines[at] ?? "") ? at + 1 : at + 2;
    if (level === 0) return [];
    const field = `**Status**: ${defaultStatusValue(status)}`;
    const next = doc.lines[below] ?? "";
    if (next.trim() === "") return [insertLines(below, "", field)];
    // A rule right below the field would turn it into a heading.
    return [/^\s*(?:-+|=+)\s*$/.test(next) ? insertLines(below, field, "") : insertLines(below, field)];
  });
}

function statusPatches(doc: Outline, { place, level }: Task, status: TaskStatus): LinePatch[] {
  if (place.form === "none") return [];
  if (place.form === "boxes") return boxesToChange(place.boxes, status, level).map((box) => setBox(doc, box, status));
  const { span } = place;
  const old = spanText(doc, span);
  if (place.form === "value") return [replaceSpan(doc, span, (old === "" ? " " : "") + replaceStatus(old, status))];
  if (old.includes("[")) return [setBox(doc, span, status)];
  const line = doc.lines[span.at] ?? "";
  const word = /^ ?(?:completed?|done)\b(?! ?[a-z])/i.exec(line.slice(span.to))?.[0] ?? "";
  const from = line[span.from - 1] === " " && !/\w/.test(line[span.to + word.length] ?? "") ? span.from - 1 : span.from;
  return [replaceSpan(doc, { ...span, from, to: span.to + word.length }, "")];
}

function boxesToChange(boxes: Box[], status: TaskStatus, level: number): Box[] {
  const having = (wanted: TaskStatus): Box[] => boxes.filter((box) => box.status === wanted);
  // Skipping a task must not erase the record of the steps that were done.
  if (status === "skipped" && level > 0 && having("done").length > 0) return [];
  const usual = having(status === "open" ? "done" : "open");
  return usual.length > 0 ? usual : boxes;
}

export interface NewTask {
  title: string;
  stories?: string[];
  criteria?: string[];
}

/** Adds open tasks after the last one, as headings or list items like those before them, numbered on from them. */
export function appendTasks(text: string, added: NewTask[]): string {
  if (added.length === 0) return text;
  const doc = outline(text);
  const { tasks } = readTasks(doc);
  const last = tasks.at(-1);
  const nextId = numbering(tasks);
  let at = last?.end ?? doc.lines.length;
  // A rule or blank lines at the end of a task separate it from what follows, and should go on doing so.
  const separator = last ? /^\s*$|^-{3,}\s*$/ : /^\s*$/;
  while (at > (last ? last.at + 2 : 0) && separator.test(doc.lines[at - 1] ?? "")) at--;
  if (last && at === last.at + 2 && doc.lines[at - 1]?.trim() === "") at--;

  if (last?.level === 0) {
    const bullet = bulletOf(doc, tasks);
    const nameOf = tasks.some(({ naming }) => naming === "id")
      ? (index: number) => `${nextId(index)}: `
      : nextNumber(tasks);
    // Whatever is indented below the last item is still part of it.
    for (let next = at; /^\s|^$/.test(doc.lines[next] ?? "end"); next++) if (doc.lines[next]?.trim()) at = next + 1;
    const items = added.map((task, index) => listItem(bullet(index), nameOf(index), task));
    return patchLines(text, [{ at, remove: 0, insert: items }]);
  }
  const level = tasks.reduce((least, task) => Math.min(least, task.level), last?.level ?? 3);
  const lines = added.flatMap((task, index) => ["", ...section(level, nextId(index), task)]);
  // A task's heading is two levels below the title, and markdownlint wants none skipped.
  if (!last && doc.headings.at(-1)?.level === 1) lines.unshift("", "## Task list");
  const gap = at === doc.lines.length || doc.lines[at]?.trim() ? [""] : [];
  return patchLines(text, [{ at, remove: 0, insert: [...lines.slice(at === 0 ? 1 : 0), ...gap] }]);
}

function numbering(tasks: Task[]): (index: number) => string {
  const plain = tasks.flatMap(({ id }) => {
    const [, stem, digits] = /^(T-?)(\d+)/.exec(id) ?? [];
    return stem && digits ? { stem, digits } : [];
  });
  const highest = plain.reduce((most, { digits }) => Math.max(most, Number(digits)), 0);
  const { stem, digits } = plain[0] ?? { stem: "T-", digits: "001" };
  return (index) => stem + String(highest + index + 1).padStart(digits.length, "0");
}

/** What goes before the title where tasks have numbers: `4. ` after 3 and its 3.1, but `3.2 ` where all are like 3.1. */
function nextNumber(tasks: Task[]): (index: number) => string {
  const numbers = tasks.flatMap(({ id, naming }) => (naming === "number" && /^[\d.]+$/.test(id) ? id : []));
  const last = numbers.at(-1);
  if (last === undefined) return () => "";
  const stem = numbers.every((id) => id.includes(".")) ? last.replace(/\d+$/, "") : "";
  const siblings = numbers.filter((id) => id.startsWith(stem));
  const highest = siblings.reduce((most, id) => Math.max(most, Number.parseInt(id.slice(stem.length), 10)), 0);
  return (index) => `${stem}${highest + index + 1}${stem ? " " : ". "}`;
}

/** The marker of the last outermost item, counting on if it is a number. */
function bulletOf({ lines }: Outline, tasks: Task[]): (index: number) => string {
  const leads = tasks.map(({ at }) => /^([\s>]*)(\S+)/.exec(lines[at] ?? "") ?? []);
  const outermost = leads.reduce((best, lead) => ((lead[1] ?? "").length <= (best[1] ?? "").length ? lead : best));
  const [, indent = "", marker = "-"] = outermost;
  return (index) => indent + marker.replace(/\d+/, (number) => String(Number(number) + index + 1));
}

function listItem(bullet: string, name: string, { title, stories = [], criteria = [] }: NewTask): string {
  const names = [...stories, ...criteria].join(", ");
  return `${bullet} ${BOXES.open} ${name}${toMarkdown(title)}${names && ` (${names})`}`;
}

const section = (level: number, id: string, { title, stories = [], criteria = [] }: NewTask): string[] => [
  headingLine(`${"#".repeat(level)} ${id}: ${toMarkdown(title)}`),
  "",
  ...(stories.length > 0 ? [`**User Story**: ${stories.join(", ")}`] : []),
  ...(criteria.length > 0 ? [`**Satisfies ACs**: ${criteria.join(", ")}`] : []),
  `**Status**: ${defaultStatusValue("open")}`,
];
