import { posix } from "node:path";
import { oneLine } from "../text.js";

// `text` and `prose` turn what users wrote into Markdown. Everything else here takes Markdown.

/** Not a code span with `|`, which would split a table's cell, nor with `](`, which link checkers take for a link. */
const CODE = /(?<![`\\])`(?:(?!\]\()[^`|]){1,500}`(?!`)/;
const MARKUP = [
  // Match whole runs: one callback for each character makes a very long line slow.
  /[\\*[\]|~$]+|`+|</,
  /(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/u,
  /&(?=#?\w{1,40};)/,
  /(?<=\])\(|(?<=^|\s)#(?=#{0,100}$)/,
  // An address would become a link, and take the escapes in it literally.
  /:(?=\/\/)|(?<=[wW]{3})\.|(?<=[\w.+-])@/,
];
/** The first character of any of them. Testing it first avoids trying every pattern at every letter. */
const START = /(?=[\\*[\]|~$`<_&(#:.@])/;
const TO_ESCAPE = new RegExp(
  `${START.source}(?:(${CODE.source})|${MARKUP.map(({ source }) => source).join("|")})`,
  "gu",
);

const escapeMarkup = (plain: string): string =>
  plain.replace(TO_ESCAPE, (match, code?: string) => {
    if (code !== undefined) return code;
    return match === "<" ? "&lt;" : `\\${match.split("").join("\\")}`;
  });

/** Keeps the start of a line from opening a heading, a quote or a list. */
const escapeLineStart = (line: string): string => line.replace(/^[#>+-]|(?<=^\d{1,9})[.)](?=\s|$)/, "\\$&");

/** Anything that `oneLine`, `escapeMarkup` or `escapeLineStart` might change. Most text has none, and one search shows that. */
const MAY_NEED_ESCAPING = /[^ !"%'-)+-;=-?A-Z^a-{}]|:\/|[wW]{3}\.|^[ >+-]|^\d{1,9}[.)]| $/;

/** Text that shows as it was typed, in a heading, a cell, a list item or a link. Only `code` keeps its meaning. */
export const text = (typed: string): string =>
  MAY_NEED_ESCAPING.test(typed) ? escapeLineStart(escapeMarkup(oneLine(typed))) : typed;

const INLINE = new RegExp(
  [
    `(?<code>${CODE.source})`,
    /\\(?<literal>[!-/:-@[-`{-~])/.source,
    /!?\[(?<label>[^[\]]{0,500})\]\([^()]{0,1000}\)/.source,
    /(?<![*\w])(?<marks>\*\*?)(?<stressed>[^*\s](?:[^*]{0,500}[^*\s])?)\k<marks>(?![*\w])/.source,
  ].join("|"),
  "g",
);

/** Not `matchAll`, which copies the pattern on every call. */
function inlineFrom(line: string, from: number): RegExpExecArray | null {
  INLINE.lastIndex = from;
  return INLINE.exec(line);
}

/** A line of a user's Markdown. Code and emphasis stay, a link leaves its label, and the rest is text. */
export function prose(markdown: string): string {
  if (!MAY_NEED_ESCAPING.test(markdown)) return markdown;
  const line = oneLine(markdown);
  const parts: string[] = [];
  let plain = "";
  let next = 0;
  for (let found = inlineFrom(line, 0); found; found = inlineFrom(line, next)) {
    const { 0: match, index, groups = {} } = found;
    const { code, literal, label, marks, stressed } = groups;
    plain += line.slice(next, index) + (code ?? literal ?? label ?? "");
    next = index + match.length;
    if (stressed === undefined) continue;
    parts.push(escapeMarkup(plain), `${marks}${prose(stressed)}${marks}`);
    plain = "";
  }
  return escapeLineStart((parts.join("") + escapeMarkup(plain + line.slice(next))).trim());
}

const encodeSegment = (name: string): string =>
  encodeURIComponent(Buffer.from(name).toString()).replace(/[()*!'~]/g, (mark) => `%${hex(mark)}`);

const hex = (mark: string): string => mark.charCodeAt(0).toString(16).toUpperCase();

/** A link in the file `from` to the file `to`. Both paths start at the same folder. */
export function link(label: string, from: string, to: string): string {
  const path = pathBetween(from, to);
  return `[${label}](${/[^\w./-]/.test(path) ? path.split("/").map(encodeSegment).join("/") : path})`;
}

/** An empty part, `.` or `..`. */
const NOT_NORMALIZED = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** Every page has a menu of links, and `posix.relative` is slow, so it handles only the unusual paths. */
function pathBetween(from: string, to: string): string {
  if (NOT_NORMALIZED.test(from) || NOT_NORMALIZED.test(to) || from.startsWith(`${to}/`))
    return posix.relative(posix.dirname(`/${from}`), `/${to}`);
  let shared = from.lastIndexOf("/") + 1;
  let up = "";
  while (!to.startsWith(from.slice(0, shared))) {
    shared = from.lastIndexOf("/", shared - 2) + 1;
    up += "../";
  }
  return up + to.slice(shared);
}

export type Block = string | false | undefined;

/** Blocks with a blank line between them. Empty ones are left out. */
export function blocks(...parts: (Block | Block[])[]): string {
  const filled: string[] = [];
  // Not `flat`, which is many times slower.
  for (const part of parts) for (const block of Array.isArray(part) ? part : [part]) if (block) filled.push(block);
  return filled.join("\n\n");
}

/** A heading with its blocks, or nothing if they are all empty. */
export function section(level: number, title: string, ...parts: (Block | Block[])[]): string {
  const body = blocks(...parts);
  return body && `${"#".repeat(level)} ${title}\n\n${body}`;
}

export const list = (items: string[]): string => (items.length > 0 ? `- ${items.join("\n- ")}` : "");

/** Short facts on one line. */
export const dotted = (...parts: Block[]): string => parts.filter(Boolean).join(" · ");

/** A table without its empty columns. Cells are not padded, so that a change to one row is a change to one line. */
export function table(head: string[], rows: string[][]): string {
  if (rows.length === 0) return "";
  const filled = head.map((_, at) => rows.some((row) => row[at]));
  const whole = filled.every(Boolean);
  const kept = (cells: string[]): string[] =>
    whole && cells.length === head.length ? cells : cells.filter((_, at) => filled[at]);
  const line = (cells: string[]): string => `| ${kept(cells).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

/** Users' text as the quoted label of a Mermaid node. Mermaid acts on `direction TB` even between quotes. */
export const mermaidLabel = (typed: string): string =>
  `"${oneLine(typed).replace(/[!-&*;-@[-`{-~]|:(?! )|(?<=direction)\s/g, (mark) => `#${mark.charCodeAt(0)};`)}"`;

/** Lines in a fence that nothing in them can close. */
export function codeBlock(lines: string[], language: string): string {
  const longest = (lines.join("\n").match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return [fence + language, ...lines, fence].join("\n");
}

export const mermaid = (lines: string[]): string => ["```mermaid", ...lines, "```"].join("\n");

export const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** For text that is repeated, and can be read in full elsewhere. */
export function shortenText(words: string, most: number): string {
  if (words.length <= most) return words;
  const letters = [...words.slice(0, 2 * most + 1)];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : words;
}
