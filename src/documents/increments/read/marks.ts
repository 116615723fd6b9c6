import type { Outline } from "../../../base/text/markdown/outline.js";
import { type LinePatch, replaceLine } from "../../../base/text/text.js";

export type TaskStatus = "open" | "done" | "skipped";

/** A stretch of one line. `at` is the line's index; `from` and `to` are columns. */
export interface Span {
  at: number;
  from: number;
  to: number;
}

/** A list item's box, brackets included. */
export interface Box extends Span {
  status: TaskStatus;
  /** What follows it on the line. */
  text: string;
}

export const BOXES: Record<TaskStatus, string> = { open: "[ ]", done: "[x]", skipped: "[-]" };

/** At most one character in brackets, unless that is the text of a link. */
export const BOX = /\[ {1,3}\]|\[ {0,2}(?:[^\s[\]]\ufe0f? {0,2})?\](?!\(|\[[^\]]{0,50}\](?!\s+\S))/u;

/** Indentation, quotation marks and list markers, up to the text of an item. */
export const BULLET = /^[\s>]*(?:(?:[-*+]|\d{1,9}[.)])\s+){1,10}/;

export const LIST_BOX = new RegExp(`(${BULLET.source})(${BOX.source})`, "u");

export function statusOfBox(box: string): TaskStatus {
  if (/^\[(?:x|✅\ufe0f?)\]$/i.test(box)) return "done";
  return box === BOXES.skipped ? "skipped" : "open";
}

export function boxAt({ visible }: Outline, at: number): Box | undefined {
  const line = visible[at] ?? "";
  if (!line.includes("[")) return undefined;
  const { 1: lead, 2: box } = LIST_BOX.exec(line) ?? [];
  if (lead === undefined || box === undefined) return undefined;
  const to = lead.length + box.length;
  return { at, from: lead.length, to, status: statusOfBox(box), text: line.slice(to).trim() };
}

export const spanText = ({ visible }: Outline, { at, from, to }: Span): string => (visible[at] ?? "").slice(from, to);

export function replaceSpan({ lines }: Outline, { at, from, to }: Span, text: string): LinePatch {
  const line = lines[at] ?? "";
  return replaceLine(at, line.slice(0, from) + text + line.slice(to));
}

/** A space is added where a mark and the bracket after it would make a link. */
export const setBox = (doc: Outline, box: Span, status: TaskStatus): LinePatch =>
  replaceSpan(doc, box, BOXES[status] + (/[([]/.test(doc.lines[box.at]?.[box.to] ?? "") ? " " : ""));

/** The span without the white space, and so the comments, at its ends. */
function trimSpan(doc: Outline, span: Span): Span {
  const text = spanText(doc, span);
  const to = span.from + text.trimEnd().length;
  return { at: span.at, from: to - text.trim().length, to };
}

/** The parts of a line between `|` marks, or between other separators of one character. */
export function cellsAt(doc: Outline, at: number, separator = /(?<!\\)\|/): Span[] {
  let from = 0;
  return (doc.visible[at] ?? "").split(separator).map((cell) => {
    const span = { at, from, to: from + cell.length };
    from = span.to + 1;
    return trimSpan(doc, span);
  });
}

/** `**Name**: value`, on its own line, in a list, or after `|` or `·` on a shared line. The span is the value's. */
export interface Label extends Span {
  /** In lower case. */
  name: string;
  bold: boolean;
}

const LABEL =
  /^[>\s]{0,20}(?:[-*+]\s{1,4})?(?:\p{Extended_Pictographic}\ufe0f? ?)?(\*\*|__|)([A-Za-z][A-Za-z ()]{0,30})(?:\1 ?[:：]|[:：]\1|[:：])/u;

const BETWEEN_LABELS = /(?<!\\)\||[·•](?= {1,3}\*\*[A-Z][A-Za-z ]{0,30}(?:\*\*:|:\*\*))/;

function labelIn(doc: Outline, cell: Span): Label | undefined {
  const { 0: lead, 1: marks, 2: name } = LABEL.exec(spanText(doc, cell)) ?? [];
  if (lead === undefined || name === undefined) return undefined;
  const { at, from, to } = trimSpan(doc, { at: cell.at, from: cell.from + lead.length, to: cell.to });
  return { at, from, to, name: name.trim().toLowerCase(), bold: marks !== "" };
}

/** The labels from line index `at` up to, not including, `end`. */
export function labelsIn(doc: Outline, at: number, end: number): Label[] {
  const labels: Label[] = [];
  for (let next = at; next < end; next++) {
    const line = doc.visible[next] ?? "";
    if (!line.includes(":") && !line.includes("：")) continue;
    const shared = line.includes("|") || line.includes("·") || line.includes("•");
    const cells = shared ? cellsAt(doc, next, BETWEEN_LABELS) : [trimSpan(doc, { at: next, from: 0, to: line.length })];
    for (const cell of cells) {
      const label = labelIn(doc, cell);
      if (label) labels.push(label);
    }
  }
  return labels;
}
