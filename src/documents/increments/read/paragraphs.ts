import type { Outline } from "../../../base/text/markdown/outline.js";

// A formatter may break a paragraph at any space, or join its lines. So text is read by paragraph, not by line.

/** A blank line, heading, list item, rule or table row. */
const STARTS_BLOCK = /^[\s>]*(?:$|#{1,6}(?:\s|$)|(?:[-*+]|\d{1,9}[.)])(?:\s|$)|[-=*_]{3,}\s*$|\|)/;
const ONE_LINE_BLOCK = /^[\s>]*(?:$|#{1,6}(?:\s|$)|[-=*_]{3,}\s*$|\|)/;

const isQuoted = (line: string): boolean => /^\s*>/.test(line);

/** The index of the line after the paragraph that starts at `at`, or of an earlier line that it `stopsAt`. */
export function paragraphEnd({ visible }: Outline, at: number, stopsAt?: (line: string) => boolean): number {
  const first = visible[at] ?? "";
  if (ONE_LINE_BLOCK.test(first)) return at + 1;
  const continues = (line = ""): boolean =>
    !STARTS_BLOCK.test(line) && (isQuoted(first) || !isQuoted(line)) && !stopsAt?.(line);
  let end = at + 1;
  while (continues(visible[end])) end++;
  return end;
}

/** Han, kana and full-width forms. */
const UNSPACED = String.raw`[\u2e80-\u2fdf\u3001-\u30ff\u31c0-\u9fff\uf900-\ufaff\uff01-\uff9f\u{20000}-\u{3ffff}]`;
const BREAK_WITHIN_WORDS = new RegExp(`(?<=${UNSPACED})\n(?=${UNSPACED})`, "gu");

/** Wrapped lines as one. Chinese and Japanese are wrapped where there was no space, and gain none. */
export function unwrap([first = "", ...rest]: string[]): string {
  if (rest.length === 0) return first;
  const lines = [first.trimEnd(), ...rest.map((line) => line.replace(/^[\s>]+/, "").trimEnd())];
  return lines.join("\n").replace(BREAK_WITHIN_WORDS, "").replaceAll("\n", " ");
}
