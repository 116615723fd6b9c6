import { badInput } from "../../base/lib/findings.js";
import { ignoredByPrettier } from "../../base/text/markdown/tidy.js";
import { lineEndOf, patchLines, splitLines } from "../../base/text/text.js";

const START = "<!-- specwarden:start -->";
const END = "<!-- specwarden:end -->";

/** The line indexes of the two markers, if the text has a block. Where its end is in doubt, nothing is guessed. */
export function findBlock(path: string, text: string): { start: number; end: number } | undefined {
  const markers = splitLines(text).flatMap((line, at) =>
    line.trim() === START || line.trim() === END ? [{ at, opens: line.trim() === START }] : [],
  );
  const [first, second, third] = markers;
  if (!first) return undefined;
  const damaged = (at: number, message: string): Error =>
    badInput("markers-damaged", message, {
      path,
      line: at + 1,
      fix: `Leave one ${START} and, below it, one ${END}, or delete the block with its markers.`,
    });
  if (!first.opens) throw damaged(first.at, "This marker ends Specwarden's block, but none starts it.");
  if (!second || second.opens) throw damaged(first.at, "This marker starts Specwarden's block, but none ends it.");
  if (third) throw damaged(third.at, "Specwarden's block has already ended above this marker.");
  return { start: first.at, end: second.at };
}

/** The text with `body` between the markers, which are added at the end if it has none. */
export function withBlock(path: string, text: string, body: string): string {
  // `sw update` compares the block, so Prettier must not wrap it.
  const lines = ["", ...splitLines(body.includes(" ") ? ignoredByPrettier(body) : body.trim()), ""];
  const block = findBlock(path, text);
  if (block) return patchLines(text, [{ at: block.start + 1, remove: block.end - block.start - 1, insert: lines }]);
  const end = lineEndOf(text);
  const blankLine = /[\r\n]$/.test(text) ? end : end + end;
  const gap = text.endsWith(end + end) ? "" : blankLine;
  const above = text === "" ? `# Instructions for coding agents${end}${end}` : text + gap;
  return above + [START, ...lines, END, ""].join(end);
}
