import { LETTERS } from "../../../base/text/letters.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { dictionary } from "./vocabulary.js";

const MAX_LINES = 8;
/** A blank line, a heading, a list item, a table row, a rule or a field. */
const STARTS_ANEW = new RegExp(
  String.raw`^[\s>]*(?:$|#|[-*+]\s|\d+[.)]\s|\||[-=~^]{3}|[*_:]{0,2}[${LETTERS}][${LETTERS} -]{0,30}[*_]{0,2} ?[:：][*_]{0,2}(?:\s|$))`,
);
const ENDS_UNFINISHED = new RegExp(String.raw`(?:[:：][*_]{0,2}|\s-|\[[^\]]*|(?:^|\s)\*\*[${LETTERS}]+)$`);

const findConnective = dictionary("by", "supersedes", "amends");

/** Whether a line stops where a field cannot: after its label, after "by", or inside a link. */
function isUnfinished(line: string, next: string): boolean {
  const end = line.slice(-300).trimEnd();
  if (ENDS_UNFINISHED.test(end)) return true;
  if (/^[\s>]*(?:by |\[|ADR)/.test(next) && /(?:,|\band|[sS]uper[sc]eded\W*)$/.test(end)) return true;
  return findConnective(/\S*$/.exec(end)?.[0] ?? "") !== undefined;
}

/** The line at `at`, with those that a formatter has wrapped it onto, and the index of the line after them. */
export function unwrapLine({ lines, visible }: Outline, at: number): { text: string; end: number } {
  let text = visible[at] ?? "";
  let end = at + 1;
  // A comment is kept by line, so a line that holds one stays alone.
  const isPlain = (line: number): boolean => lines[line] === visible[line];
  for (; end < at + MAX_LINES && isPlain(at) && isPlain(end); end++) {
    const next = visible[end] ?? "";
    if (STARTS_ANEW.test(next.slice(0, 100)) || !isUnfinished(text, next)) break;
    text = `${text.trimEnd()} ${next.replace(/^[\s>]+/, "")}`;
  }
  return { text, end };
}
