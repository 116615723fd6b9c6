import {
  applyEdits,
  createScanner,
  modify,
  type Node,
  type ParseError,
  parse,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { formatJson } from "./json-format.js";
import { type Decoded, decode, lineAt, lineEndOf } from "./text.js";
import type { Parsed } from "./yaml.js";

/** The characters of two bytes in Shift-JIS, and in GBK and Big5. */
const BYTE_PAIRS = [/[\x81-\x9f\xe0-\xfc][\x40-\xfe]/g, /[\x81-\xfe][\x40-\xfe]/g];

/**
 * In East Asian code pages a character's second byte can be that of a backslash, which would swallow a closing quote.
 * Where that breaks the JSON, DEL stands in for the byte until the text is encoded again.
 */
export function decodeJson(bytes: Buffer): Decoded {
  const plain = decode(bytes);
  if (plain.guessedAt === undefined || bytes.includes(0x7f) || !parseJson(plain.text).problem) return plain;
  const swap = (source: Buffer, pairs: RegExp, from: string, to: string): Buffer =>
    Buffer.from(
      source.toString("latin1").replace(pairs, (pair) => pair.replace(from, to)),
      "latin1",
    );
  for (const pairs of BYTE_PAIRS) {
    const masked = decode(swap(bytes, pairs, "\\", "\x7f"));
    if (parseJson(masked.text).problem) continue;
    return { ...masked, encode: (text) => swap(masked.encode(text), pairs, "\x7f", "\\") };
  }
  return plain;
}

const MOST_LEVELS = 100;

/** The offset of the first bracket beyond the limit. Editing or copying a far deeper value would overflow the stack. */
function findTooDeep(text: string): number | undefined {
  const scanner = createScanner(text, true);
  let depth = 0;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const character = text[scanner.getTokenOffset()];
    if (character === "[" || character === "{") depth++;
    if (character === "]" || character === "}") depth--;
    if (depth > MOST_LEVELS) return scanner.getTokenOffset();
  }
  return undefined;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isDeeperThan(levels - 1, child));
}

/** Comments and trailing commas are read too. */
export function parseJson(text: string): Parsed {
  try {
    const value: unknown = JSON.parse(text);
    return isDeeperThan(MOST_LEVELS, value) ? parseLeniently(text) : { value };
  } catch {
    return parseLeniently(text);
  }
}

function parseLeniently(text: string): Parsed {
  const tooDeep = findTooDeep(text);
  if (tooDeep !== undefined) {
    const fix = `Nest it no more than ${MOST_LEVELS} levels deep.`;
    return { problem: { line: lineAt(text, tooDeep), message: "This JSON is nested too deeply.", fix } };
  }
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return { value };
    const reason = printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const fix = text.includes("<<<<<<<") ? "Resolve the merge conflict." : "Mend the line.";
    return { problem: { line: lineAt(text, first.offset), message: `This is not valid JSON: ${reason}.`, fix } };
  } catch {
    return { problem: { line: 1, message: "This JSON is nested too deeply.", fix: "Flatten it." } };
  }
}

type JsonPath = (string | number)[];

/** The deepest node on a path, and the keys that lead on from it. Of a repeated key the last counts, as in parsing. */
function findNode(text: string, path: JsonPath): { node: Node | undefined; missing: JsonPath } {
  let node = parseTree(text, [], { allowTrailingComma: true });
  for (const [depth, key] of path.entries()) {
    const child =
      node?.type === "array"
        ? node.children?.[Number(key)]
        : node?.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
    if (!child) return { node, missing: path.slice(depth) };
    node = child;
  }
  return { node, missing: [] };
}

/** The line on which a value is written. */
export function lineOfValue(text: string, path: JsonPath): number | undefined {
  const { node, missing } = findNode(text, path);
  return node && missing.length === 0 ? lineAt(text, node.offset) : undefined;
}

/** Sets one value, or removes it if `value` is undefined. Order, comments and indentation stay. */
export function setJson(text: string, path: JsonPath, value: unknown): string {
  const { node, missing } = findNode(text, path);
  if (value === undefined) {
    const removed = missing.length > 0 ? text : applyEdits(text, modify(text, path, undefined, {}));
    return removed === text ? text : setJson(removed, path, undefined);
  }
  const eol = lineEndOf(text);
  const onOneLine = !/[\r\n]/.test(text.trim()) && text.trim() !== "{}";
  const indent = onOneLine ? "" : indentOf(text);
  const stringify = (each: unknown, margin: string, beside: number): string =>
    onOneLine ? JSON.stringify(each) : formatJson(each, indent, margin, beside).replaceAll("\n", eol);
  const [key, ...deeper] = missing;
  if (node && key === undefined) {
    const margin = indentAt(text, node.offset);
    const column = node.offset - text.lastIndexOf("\n", node.offset) - 1;
    const comma = text[node.offset + node.length] === "," ? 1 : 0;
    const content = stringify(value, margin, column - margin.length + comma);
    return applyEdits(text, [{ offset: node.offset, length: node.length, content }]);
  }
  const appends = node?.type === "array" && key === node.children?.length;
  const last = node?.type === "object" || appends ? node?.children?.at(-1) : undefined;
  const end = last ? last.offset + last.length : 0;
  if (!last || !REST_OF_LINE.test(text.slice(end)) || onOneLine || deeper.some((each) => typeof each === "number")) {
    const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol };
    return applyEdits(text, modify(text, path, value, onOneLine ? {} : { formattingOptions }));
  }
  // The library's own insertion would reflow the line above and take its comment along.
  const margin = indentAt(text, last.offset);
  const nested = deeper.reduceRight((inner, name) => ({ [name]: inner }), value);
  const label = appends ? "" : `${JSON.stringify(String(key))}: `;
  const added = `${eol}${margin}${label}${stringify(nested, margin, label.length)}`;
  return insertAfterLine(text, end, added);
}

/** Adds an item to the end of an array, which is made if it is missing. What is there stays as it is written. */
export function appendJson(text: string, path: JsonPath, item: unknown): string {
  const { node, missing } = findNode(text, path);
  const last = node?.children?.at(-1);
  if (!last) return setJson(text, path, [item]);
  const end = last.offset + last.length;
  const [key, ...deeper] = missing;
  const name = key === undefined ? "" : `${JSON.stringify(key)}: `;
  const value = key === undefined ? item : deeper.reduceRight<unknown>((inner, each) => ({ [each]: inner }), [item]);
  if (!REST_OF_LINE.test(text.slice(end)))
    return `${text.slice(0, end)}, ${name}${JSON.stringify(value)}${text.slice(end)}`;
  const newLine = lineEndOf(text) + indentAt(text, last.offset);
  const added = newLine + name + JSON.stringify(value, null, indentOf(text)).replaceAll("\n", newLine);
  return insertAfterLine(text, end, added);
}

/** Adds a sibling below the value that ends at `end`. A comment stays on its line, and a trailing comma is imitated. */
function insertAfterLine(text: string, end: number, added: string): string {
  const [rest = "", comma] = REST_OF_LINE.exec(text.slice(end)) ?? [];
  return text.slice(0, end) + (comma ? `${rest}${added},` : `,${rest}${added}`) + text.slice(end + rest.length);
}

const indentOf = (text: string): string => /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";

const REST_OF_LINE = /^([ \t]*,)?[ \t]*(?:\/\/[^\r\n]*)?(?=[\r\n])/;

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";

export const jsonText = (value: unknown): string => `${formatJson(value)}\n`;
