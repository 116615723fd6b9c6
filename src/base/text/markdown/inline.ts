import { lazy } from "../../lib/collections.js";
import { oneLine } from "../text.js";

const CODE_SPAN = /(?<!`)(`{1,3})(?!`).{1,1000}?(?<!`)\1(?!`)/;
const PUNCTUATION = /[!-/:-@[-`{-~]/;
const ADDRESS =
  /https?:\/\/[^\s<>`\\]{0,2000}[\w/=-]|(?<![\w.+\\-])[a-z\d][\w.+-]{0,60}@[a-z\d-]{1,60}(?:\.[a-z\d-]{1,60}){0,5}\.[a-z]{2,20}\b/i;
const MARKUP = [
  `\\\\(?=${PUNCTUATION.source}|https?:)`,
  /[<`]|\](?=\()|(?<=^|\s)#(?=#*$)|(?<=\bwww)\./.source,
  // Emphasis: `__init__.py` would be shown in bold, and a formatter would make it `**init**.py`.
  String.raw`\*|~(?=~)|(?<=~)~|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])`,
];
const toEscape = lazy(() => new RegExp(`${CODE_SPAN.source}|(${ADDRESS.source})|${MARKUP.join("|")}`, "giu"));
const TO_UNESCAPE = new RegExp(`${CODE_SPAN.source}|<(${ADDRESS.source})>|\\\\${PUNCTUATION.source}`, "gi");

/**
 * What a user typed, for a heading or a list item of a document that they will go on editing.
 * It escapes what could turn into HTML, emphasis or structure, and brackets an address. `fromMarkdown` reverses it.
 */
export const toMarkdown = (text: string): string =>
  oneLine(text).replace(toEscape(), (match, ticks?: string, address?: string) => {
    if (address) return `<${address}>`;
    return ticks ? match : `\\${match}`;
  });

/** The text of a heading or list item as its author typed it. */
export function fromMarkdown(markdown: string): string {
  if (!/[\\<]/.test(markdown)) return oneLine(markdown);
  const asTyped = (match: string, ticks?: string, address?: string): string =>
    address ?? (ticks ? match : match.slice(1));
  return oneLine(markdown.replace(TO_UNESCAPE, asTyped));
}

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
