import { oneLine } from "../text.js";

const CODE_SPAN = /(?<!`)(`{1,3})(?!`).{1,1000}?(?<!`)\1(?!`)/;
const PUNCTUATION = /[!-/:-@[-`{-~]/;
const TO_ESCAPE = new RegExp(
  `${CODE_SPAN.source}|\\\\(?=${PUNCTUATION.source})|[<\`]|\\](?=\\()|(?<=^|\\s)#(?=#*$)`,
  "g",
);
const TO_UNESCAPE = new RegExp(`${CODE_SPAN.source}|\\\\${PUNCTUATION.source}`, "g");

/**
 * What a user typed, for a heading or a list item of a document that they will go on editing.
 * It escapes only what could turn into HTML, a link or structure. `fromMarkdown` reverses it.
 */
export const toMarkdown = (text: string): string =>
  oneLine(text).replace(TO_ESCAPE, (match, ticks?: string) => (ticks ? match : `\\${match}`));

/** The text of a heading or list item as its author typed it. */
export const fromMarkdown = (markdown: string): string =>
  oneLine(markdown.replace(TO_UNESCAPE, (match, ticks?: string) => (ticks ? match : match.slice(1))));

/** A title as part of a file name, in the title's own script. Empty if the title has no letter or digit. */
export function slugOf(title: string): string {
  const words = title
    .normalize("NFKD")
    .replace(/(?<=[a-z])\p{M}+|['’]/giu, "")
    .normalize("NFC")
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  const letters = [...(words ?? []).join("-")];
  if (letters.length <= 50) return letters.join("");
  // Cut at the last hyphen that fits, or within the word if there is none.
  const start = letters.slice(0, 51).join("");
  return start.replace(/-[^-]*$|.$/u, "");
}
