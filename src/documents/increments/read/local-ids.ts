import { remembering, unique } from "../../../base/lib/collections.js";
import { WORD_CHARACTERS } from "../../../base/text/letters.js";

// The IDs that are local to one increment.

/** `T-001`, `T001`, `T-012b`, `T-A-01`, `T-1.2`; never `TC-001`, which is a test case. */
export const TASK_ID =
  /T(?:-(?:[A-Z][A-Z\d]{0,11}-){0,3}[A-Z]{0,4})?\d{1,9}(?:[.-]\d{1,4}){0,3}[A-Za-z]?(?:-[A-Z]{2,12})?(?![A-Za-z\d])/;

/** `US-001`, `US1`, `US-FE-001`, `US-001A`. */
export const STORY_ID = /US(?:-(?:[A-Z][A-Z\d]{0,11}-){0,3}[A-Z]{0,4})?\d{1,9}(?:\.\d{1,4})?[A-Za-z]?(?![A-Za-z\d])/;

/** `AC-US1-01`, `AC-001`, `AC-FE-US1-01`. */
export const CRITERION_ID =
  /AC(?:-(?:(?!AC-)[A-Z\d][A-Za-z\d]{0,11}-){0,4}[A-Z]{0,6})?\d{1,9}(?:\.\d{1,4}){0,2}[A-Za-z]?(?![A-Za-z\d])/;

/** Emoji, emphasis, a box and a list number, which may stand before the ID that a heading or an item starts with. */
export const DECORATION = new RegExp(String.raw`(?:\[[A-Za-z]\d?\\?\]|\d{1,3}[.)] |[^${WORD_CHARACTERS}]){0,20}`, "u");

/** An ID whose first dash is escaped or typographic. Its other dashes are then the same. */
const ODD_DASHES = /\b(?:T|US|AC)(\\-|[\u2010-\u2015\u2212\uff0d])(?:[A-Z]{1,12}\d{0,9}\1){0,4}[A-Z]{0,6}\d/gi;
/** Not `t3` or `us-east-1`, nor the name of a file such as `us-001.md`. */
const LOWER_CASE = /(?<![\w/#-])(?:(?:t|us)-\d+|t\d{3,}|ac-(?:us\d+-)?\d+)(?![a-z\d]|[.-][a-z])/gi;

/** The text with its IDs in their usual spelling: `T–002`, `T\-002` and `t-002` become `T-002`. */
export function withPlainIds(text: string): string {
  const withHyphens = /[\\\u2010-\u2015\u2212\uff0d]/.test(text) ? withPlainDashes(text) : text;
  return withHyphens.replace(LOWER_CASE, (id) => id.toUpperCase());
}

const withPlainDashes = (text: string): string =>
  text
    .replace(ODD_DASHES, (id, dash: string) => id.replaceAll(dash, "-"))
    .replace(/(?<=\bAC-US\d{1,9})(?:\\-|[\u2010-\u2015\u2212\uff0d])(?=\d)/gi, "-");

/** Equal for two spellings of one ID, such as `US1` and `US-001`. */
export const idKey = remembering((id): string => {
  const parts = id.toUpperCase().match(/[A-Z]+|\d+/g) ?? [];
  return parts.map((part) => part.replace(/^0+(?=\d)/, "")).join("-");
}, 5000);

/** An ID and, if it starts a range, the other end: whole or, as in `AC-01..05`, only its number. */
const idOrRange = (id: RegExp): string =>
  `(${id.source})(?: ?(?:to|through|thru|\\.{2,3}|[–…]) ?(${id.source})|(?:\\.{2,3}|[–…])(\\d{1,4})(?![A-Za-z\\d]))?`;

const STORIES = new RegExp(`(?<![\\w-])${idOrRange(STORY_ID)}`, "g");
const CRITERIA = new RegExp(`(?<![A-Za-z\\d])${idOrRange(CRITERION_ID)}`, "g");
const LONGEST_RANGE = 50;

export const storiesIn = (text: string): string[] => (/us/i.test(text) ? idsIn(text, STORIES) : []);

/** `AC-01 to AC-03` names three. */
export const criteriaIn = (text: string): string[] => (/ac/i.test(text) ? idsIn(text, CRITERIA) : []);

/** Makes a function like `criteriaIn` for another kind of ID. */
export function idFinder(id: RegExp): (text: string) => string[] {
  const pattern = new RegExp(`(?<![A-Za-z\\d])${idOrRange(id)}`, "g");
  return (text) => (id.test(text) ? idsIn(text, pattern) : []);
}

function idsIn(text: string, pattern: RegExp): string[] {
  const plain = withPlainIds(text);
  const ids: string[] = [];
  // Not `matchAll`, which copies the pattern on every call.
  for (let match = pattern.exec(plain); match; match = pattern.exec(plain)) {
    const { 1: first = "", 2: last, 3: number } = match;
    const end = last ?? (number && first.replace(/\d+$/, number));
    ids.push(...(end ? expandRange(first, end) : [first]));
  }
  return unique(ids);
}

function expandRange(first: string, last: string): string[] {
  const [, stem = "", digits = ""] = /^(.*\D)(\d+)$/.exec(first) ?? [];
  const length = Number(last.slice(stem.length)) - Number(digits) + 1;
  if (!last.startsWith(stem) || !(length > 1 && length <= LONGEST_RANGE)) return [first, last];
  return Array.from({ length }, (_, step) => stem + String(Number(digits) + step).padStart(digits.length, "0"));
}

/** What follows an ID, without the emphasis around the ID and the separator after it. */
export function textAfterId(before: string, after: string): string {
  const { 1: closer = "", 2: colon = "" } =
    /^([*_~`\]]{0,4})(\s*:[*_]{0,2}(?=\s|$)|\s*[:：]|\.(?=\s)|\s+[-–—](?=\s))?/.exec(after) ?? [];
  const text = after.slice(closer.length + colon.length).trim();
  const opener = /\*\*|__|~~/.exec(before)?.[0];
  // In `**T-001: Title**` the emphasis closes after the title.
  return opener && !(closer + colon).includes(opener) ? text.replace(opener, "").trim() : text;
}
