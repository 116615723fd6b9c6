import { createScanner, type Node, type ParseError, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import { type Decoded, decode, lineAt } from "./text.js";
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

export type JsonPath = (string | number)[];

/** The deepest node on a path, and the keys that lead on from it. Of a repeated key the last counts, as in parsing. */
export function findNode(text: string, path: JsonPath): { node: Node | undefined; missing: JsonPath } {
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
