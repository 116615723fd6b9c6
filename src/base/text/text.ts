import { isUtf8 } from "node:buffer";
import { cached, groupBy } from "../lib/collections.js";

/** A file's text without its byte-order mark, and the way back to bytes in the file's own form. */
export interface Decoded {
  text: string;
  /** The offset in `text` of the first byte that was not Unicode and was read as Windows-1252. */
  guessedAt?: number;
  encode(text: string): Buffer;
}

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Never fails, and `encode` gives back the bytes of every line that was not edited. */
export function decode(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(bytes, order);
  const marked = bytes[0] === UTF8_MARK[0] && bytes.subarray(0, 3).equals(UTF8_MARK);
  const body = marked ? bytes.subarray(3) : bytes;
  const decoded = isUtf8(body) ? { text: body.toString(), encode: toUtf8 } : decodeMixed(body);
  return marked ? { ...decoded, encode: (text) => Buffer.concat([UTF8_MARK, decoded.encode(text)]) } : decoded;
}

const toUtf8 = (text: string): Buffer => Buffer.from(text);

/** Whether it was UTF-8 without a mark, so that the text alone gives the bytes back. */
export const isPlainUtf8 = ({ encode }: Decoded): boolean => encode === toUtf8;

function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  // Either a byte-order mark, or two ASCII characters that each have a zero byte.
  const { 0: a, 1: b, 2: c, 3: d } = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "little";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "big";
  return undefined;
}

function decodeUtf16(bytes: Buffer, order: "little" | "big"): Decoded {
  const toOrder = (units: Buffer): Buffer => (order === "big" ? Buffer.from(units).swap16() : units);
  const whole = bytes.length - (bytes.length % 2);
  const all = toOrder(bytes.subarray(0, whole)).toString("utf16le");
  const mark = all.startsWith("\ufeff") ? "\ufeff" : "";
  // A stray last byte is kept in the text, so that a change to it shows.
  const stray = bytes.toString("latin1", whole);
  return {
    text: all.slice(mark.length) + stray,
    encode(text) {
      const kept = text.endsWith(stray) ? stray : "";
      const units = Buffer.from(mark + text.slice(0, text.length - kept.length), "utf16le");
      return Buffer.concat([toOrder(units), Buffer.from(kept, "latin1")]);
    },
  };
}

/** UTF-8 where the bytes are valid, and Windows-1252 for each byte that is not. */
function decodeMixed(bytes: Buffer): Decoded {
  const legacyBytes = new Map<string, string>();
  // Two lines can read alike and be stored differently, so each text has a list of sources.
  const sources = new Map<string, string[]>();
  const stray = (byte: string): string => {
    const character = WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
    legacyBytes.set(character, byte);
    return character;
  };
  const character = (sequence: string): string => {
    const unit = sequence.length > 1 && Buffer.from(sequence, "latin1");
    return unit && isUtf8(unit) ? unit.toString() : [...sequence].map(stray).join("");
  };
  const read = (source: string): string => source.replace(BEYOND_ASCII, character);
  const raw = bytes.toString("latin1");
  const text = raw.replace(/[^\r\n]+/g, (source) => {
    const line = read(source);
    if (/[\x80-\xff]/.test(source)) cached(sources, line, () => []).push(source);
    return line;
  });
  const asUtf8 = (part: string): string => Buffer.from(part).toString("latin1");
  const encodeNew = (run: string): string => {
    const legacy = run.replace(/\P{ASCII}/gu, (each) => legacyBytes.get(each) ?? asUtf8(each));
    // Legacy bytes side by side can happen to spell a UTF-8 character.
    return read(legacy) === run ? legacy : asUtf8(run);
  };
  return {
    text,
    guessedAt: Math.min(...[...legacyBytes.keys()].map((each) => text.indexOf(each))),
    encode(edited) {
      const unused = new Map([...sources].map(([line, stored]) => [line, stored.toReversed()]));
      const lines = edited.split(/([\r\n]+)/);
      const kept = lines.map((line) => unused.get(line)?.pop());
      // An edited line may be in any code page, so its unchanged non-ASCII characters get their old bytes back too.
      const replaced = [...unused.values()].flatMap((stored) => stored.toReversed());
      const runs = groupBy(replaced.flatMap((source) => source.match(/[\x80-\xff]+/g) ?? []).reverse(), read);
      const encodeRun = (run: string): string => runs.get(run)?.pop() ?? encodeNew(run);
      const encoded = lines.map((line, at) => kept[at] ?? line.replace(/[\x80-\uffff]+/g, encodeRun));
      return Buffer.from(encoded.join(""), "latin1");
    },
  };
}

export const splitLines = (text: string): string[] => text.split(text.includes("\r") ? /\r\n|\r|\n/ : "\n");

/** The line, counted from 1, on which an offset lies. */
export const lineAt = (text: string, offset: number): number => splitLines(text.slice(0, offset)).length;

export const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

export const lineEndOf = (text: string): string => text.match(/\r\n|\r|\n/)?.[0] ?? "\n";

/** Replaces `remove` lines from index `at` (counted from 0) with `insert`. */
export interface LinePatch {
  at: number;
  remove: number;
  insert: string[];
}

export const replaceLine = (at: number, line: string): LinePatch => ({ at, remove: 1, insert: [line] });

export const insertLines = (at: number, ...insert: string[]): LinePatch => ({ at, remove: 0, insert });

/** Applies patches that do not overlap. Other lines keep their line ends; new lines take the file's. */
export function patchLines(text: string, patches: LinePatch[]): string {
  const lines = splitLines(text);
  const ends: string[] = text.match(/\r\n|\r|\n/g) ?? [];
  const usual = ends[0] ?? "\n";
  const output: [line: string, end: string | undefined][] = [];
  let next = 0;
  const keepUntil = (stop: number): void => {
    for (; next < Math.min(stop, lines.length); next++) output.push([lines[next] ?? "", ends[next]]);
  };
  for (const { at, remove, insert } of patches.toSorted((a, b) => a.at - b.at || a.remove - b.remove)) {
    keepUntil(at);
    for (const [index, line] of insert.entries()) output.push([line, index < remove ? ends[at + index] : usual]);
    next = Math.max(next, at + remove);
  }
  keepUntil(lines.length);
  return output.map(([line, end], index) => (index === output.length - 1 ? line : line + (end ?? usual))).join("");
}

/** Text as one line, without the control characters that a terminal would obey. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ").trim();
