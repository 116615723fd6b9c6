import type { Lines, Outline } from "../../../base/text/markdown/outline.js";
import type { LinePatch } from "../../../base/text/text.js";
import { unwrap } from "./paragraphs.js";

export type TaskStatus = "open" | "done" | "skipped";

/** A stretch of text. `at` is the index of its line; `from` and `to` are columns. */
export interface Span {
  at: number;
  from: number;
  to: number;
  /** The index of the line that `to` is on, where the text wraps. */
  last?: number;
}

/** A list item's box, brackets included. */
export interface Box extends Span {
  status: TaskStatus;
  /** What follows it on the line. */
  text: string;
}

export const BOXES: Record<TaskStatus, string> = { open: "[ ]", done: "[x]", skipped: "[-]" };

/** At most one character in brackets, unless that is the text of a link. Some formatters escape the brackets. */
export const BOX =
  /\\?\[\p{Zs}{1,3}\\?\]|\\?\[\p{Zs}{0,2}(?:[^\s[\]]\ufe0f?\p{Zs}{0,2})?\\?\](?!\(|\[[^\]]{0,50}\](?!\s+\S))/u;

const BROKEN_BOX =
  /^[\s>]*(?:\\?[-*+•–—]|\d{1,9}\\?[.)])?\s?(?:\\?[[［【]\s?[xX~]?\\?[\]］】](?![(:[])|[☐☑☒])|^\s*[-*+]\s+\[(?:todo|wip|done)\](?!\()/i;

/** Whether a line starts with something that was meant as a box, whether or not Markdown shows one. */
export const looksLikeBox = (line: string): boolean => BROKEN_BOX.test(line);

/** Indentation, quotation marks and list markers, up to the text of an item. */
export const BULLET = /^[\s>]*(?:(?:[-*+]|\d{1,9}[.)])\s+){1,10}/;

export const LIST_BOX = new RegExp(`(${BULLET.source})(${BOX.source})`, "u");

export function statusOfBox(written: string): TaskStatus {
  if (written === BOXES.open) return "open";
  if (written === BOXES.done || written === "[X]") return "done";
  const box = written.replaceAll("\\", "");
  if (/^\[(?:x|✅\ufe0f?)\]$/i.test(box)) return "done";
  return box === BOXES.skipped ? "skipped" : "open";
}

export function boxAt({ visible }: Lines, at: number): Box | undefined {
  const line = visible[at] ?? "";
  if (!line.includes("[")) return undefined;
  const { 1: lead, 2: box } = LIST_BOX.exec(line) ?? [];
  if (lead === undefined || box === undefined) return undefined;
  const to = lead.length + box.length;
  return { at, from: lead.length, to, status: statusOfBox(box), text: line.slice(to).trim() };
}

export function spanText({ visible }: Outline, { at, from, to, last = at }: Span): string {
  if (last === at) return (visible[at] ?? "").slice(from, to);
  const lines = visible.slice(at, last + 1);
  return unwrap([...lines.slice(0, -1), (lines.at(-1) ?? "").slice(0, to)]).slice(from);
}

export function replaceSpan({ lines }: Outline, { at, from, to, last = at }: Span, text: string): LinePatch {
  const line = (lines[at] ?? "").slice(0, from) + text + (lines[last] ?? "").slice(to);
  return { at, remove: last - at + 1, insert: [line] };
}

/** The box for a status, escaped as the old one was. */
export const boxLike = (old: string, status: TaskStatus): string =>
  BOXES[status].replace("[", old.startsWith("\\") ? "\\[" : "[").replace("]", old.endsWith("\\]") ? "\\]" : "]");

export function setBox(doc: Outline, box: Span, status: TaskStatus): LinePatch {
  // A mark and a bracket right after it would make a link.
  const gap = /[([]/.test(doc.lines[box.at]?.[box.to] ?? "") ? " " : "";
  return replaceSpan(doc, box, boxLike(spanText(doc, box), status) + gap);
}

/** The span without the white space, and so the comments, at its ends. */
function trimSpan(doc: Outline, span: Span): Span {
  const text = spanText(doc, span);
  const to = span.from + text.trimEnd().length;
  return { at: span.at, from: to - text.trim().length, to };
}

/** The parts of a line between `|` marks. */
export function cellsAt(doc: Outline, at: number): Span[] {
  let from = 0;
  return (doc.visible[at] ?? "").split(/(?<!\\)\|/).map((cell) => {
    const span = { at, from, to: from + cell.length };
    from = span.to + 1;
    return trimSpan(doc, span);
  });
}
