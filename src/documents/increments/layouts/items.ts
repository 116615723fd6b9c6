// What the readers of other tools' specs and task lists share.

import { readFrontMatter, textField } from "../../../base/text/front-matter.js";
import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { Lines, Outline } from "../../../base/text/markdown/outline.js";
import { oneLine } from "../../../base/text/text.js";
import { listBoxes } from "../read/boxes.js";
import type { Box } from "../read/marks.js";
import { paragraphEnd, unwrap } from "../read/paragraphs.js";
import type { Spec } from "../spec/spec.js";

/** What stands between a box's brackets. */
export const markOf = ({ lines }: Lines, { at, from, to }: Box): string =>
  (lines[at] ?? "").slice(from, to).replace(/[[\]\\\s]/g, "");

/** None of these tools has a box for skipped work: what is not ticked is open. */
export const tickedOrOpen = (doc: Lines): Box[] =>
  listBoxes(doc).map((box) => (box.status === "skipped" ? { ...box, status: "open" } : box));

/** The text of a list item that starts with `first` on line `at`, with the lines that it wraps onto. */
export function itemText(doc: Outline, at: number, first: string): string {
  const end = paragraphEnd(doc, at, (line) => /^\**\d+\.\d|^\*\*[^*]+(?::\*\*|\*\*:)/.test(line));
  return fromMarkdown(unwrap([first, ...doc.visible.slice(at + 1, end)]));
}

export interface NumberedItem {
  number: number;
  at: number;
  text: string;
}

/** The outermost numbered items from line `at` up to `end`. Where all are written `1.`, they count on, as they are shown. */
export function numberedItems(doc: Outline, at: number, end: number): NumberedItem[] {
  const items: NumberedItem[] = [];
  let outermost: number | undefined;
  for (let next = at; next < end; next++) {
    const { 1: indent, 2: digits, 3: first = "" } = /^( {0,3})(\d{1,4})[.)]\s+(.*)/.exec(doc.visible[next] ?? "") ?? [];
    if (indent === undefined) continue;
    outermost ??= indent.length;
    if (indent.length > outermost) continue;
    const number = Math.max(Number(digits), (items.at(-1)?.number ?? 0) + 1);
    items.push({ number, at: next, text: itemText(doc, next, first) });
  }
  return items;
}

/** A spec with no story or criterion yet. `titleOf` drops what the tool's template puts in the first heading. */
export function readFrame(doc: Outline, titleOf: (heading: string) => string): Spec {
  const front = readFrontMatter(doc);
  const [first] = doc.headings;
  const heading = first?.level === 1 ? titleOf(fromMarkdown(first.text)) : "";
  return {
    title: oneLine(textField(front.fields.title) ?? heading) || undefined,
    fields: front.fields,
    stories: [],
    criteria: [],
    problems: [...front.problems, ...doc.problems],
  };
}
