import type { Outline } from "../../../base/text/markdown/outline.js";
import { BULLET, boxAt, type Span, spanText } from "./marks.js";
import { paragraphEnd, unwrap } from "./paragraphs.js";

/** `**Name**: value`. The span is as much of the value as stands on the name's line. */
export interface Label extends Span {
  /** In lower case. */
  name: string;
  bold: boolean;
  /** The value up to the next label or the end of its paragraph. */
  whole: Span;
  /**
   * `start`: it begins a line, or follows `|` or `·`. `joined`: it follows another label's value, as when a
   * formatter has joined the lines. `prose`: it follows other text, and may be only a mention.
   */
  position: "start" | "joined" | "prose";
}

const LINE_START = /(?:^|(?<=(?<!\\)\|))[>\t\p{Zs}]{0,200}(?:[-*+]\s{1,4})?(?:\p{Extended_Pictographic}\ufe0f? ?)?/u;
const BOLD = /(?:\*\*|__)[A-Za-z][A-Za-z\s()]{0,30}(?:(?:\*\*|__)\s?[:：]|[:：](?:\*\*|__))/;
const PLAIN = /(?:\*\*|__)?[A-Za-z][A-Za-z ()]{0,30}[:：]/;
const LABEL = new RegExp(
  [
    `${LINE_START.source}(${BOLD.source}|${PLAIN.source})`,
    `[·•]\\s{1,3}(${BOLD.source})`,
    `(?<=\\s)(${BOLD.source}|Status:)`,
  ].join("|"),
  "gmu",
);

const STARTS_WITH_BOLD_LABEL = /^[\s>]*[*_]{1,2}[A-Za-z][A-Za-z ()]{0,30}[*_]{0,2}[:：]/;

/** Whether a line starts a field of its own, and so is not the wrapped rest of the line above. */
export const startsField = (line: string): boolean => STARTS_WITH_BOLD_LABEL.test(line);

/** The labels from line index `at` up to, not including, `end`. */
export function labelsIn(doc: Outline, at: number, end: number): Label[] {
  const labels: Label[] = [];
  for (let first = at; first < end; ) {
    const next = Math.min(end, paragraphEnd(doc, first));
    for (const label of labelsOfParagraph(doc, first, next)) labels.push(label);
    first = next;
  }
  return labels;
}

function labelsOfParagraph(doc: Outline, at: number, end: number): Label[] {
  const lines = doc.visible.slice(at, end);
  const text = lines.join("\n");
  if (!text.includes(":") && !text.includes("：")) return [];
  const withoutCode = text.replace(/`[^`]{1,500}`/g, (code) => "`".repeat(code.length));
  const isStep = boxAt(doc, at) !== undefined;
  const matches: RegExpExecArray[] = [];
  // Not `matchAll`, which copies the pattern on every call.
  for (let match = LABEL.exec(withoutCode); match; match = LABEL.exec(withoutCode)) {
    if (!isStep || match[3] === undefined) matches.push(match);
  }
  const spanOf = spanFinder(lines, at);
  let followsField = false;
  return matches.map(({ 0: lead, 1: atStart, 2: afterDot, 3: inner, index: offset }, index) => {
    const written = atStart ?? afterDot ?? inner ?? "";
    const start = offset + lead.length;
    const untilNext = withoutCode.slice(start, matches[index + 1]?.index);
    const value = text.slice(start, start + (/(?<!\\)\|/.exec(untilNext)?.index ?? untilNext.length));
    const { at, from, to } = spanOf(start, value.split("\n", 1)[0] ?? "");
    const name = written
      .replace(/[\s*_:：]+/g, " ")
      .trim()
      .toLowerCase();
    const innerPosition = followsField ? "joined" : "prose";
    const position = inner ? innerPosition : "start";
    followsField ||= !inner;
    return { at, from, to, whole: spanOf(start, value), name, bold: /^[*_]/.test(written), position };
  });
}

/** Turns a part of the joined lines into a span, without the white space at its ends. Ask in rising order. */
function spanFinder(lines: string[], firstLine: number): (offset: number, part: string) => Span {
  let cursor = { index: 0, start: 0 };
  const lineOf = (offset: number): typeof cursor => {
    let { index, start } = cursor;
    while (offset > start + (lines[index]?.length ?? Infinity)) start += (lines[index++]?.length ?? 0) + 1;
    return { index, start };
  };
  return (offset, part) => {
    cursor = lineOf(offset);
    const to = offset + part.trimEnd().length;
    const from = to - part.trim().length;
    const first = lineOf(from);
    const last = lineOf(to);
    return { at: firstLine + first.index, from: from - first.start, last: firstLine + last.index, to: to - last.start };
  };
}

/** The values of the labels with such a name. One with no value has the list below it. */
export function valuesOf(doc: Outline, labels: Label[], name: RegExp): string {
  const values: string[] = [];
  let at = 0;
  for (const label of labels.filter((each) => name.test(each.name))) {
    const value = spanText(doc, label.whole);
    if (value !== "") values.push(value);
    if (value !== "" || label.at < at) continue;
    at = doc.visible[label.at + 1]?.trim() ? label.at + 1 : label.at + 2;
    while (BULLET.test(doc.visible[at] ?? "")) {
      const end = paragraphEnd(doc, at, startsField);
      values.push(unwrap(doc.visible.slice(at, end)).replace(BULLET, ""));
      at = end;
    }
  }
  return values.join("; ");
}
