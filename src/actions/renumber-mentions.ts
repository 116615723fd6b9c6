import { decodeSegment } from "../formats/link-targets.js";
import type { Collision } from "./renumber-collision.js";
import type { Meaning } from "./renumber-meaning.js";

export interface Renaming extends Collision {
  number: number;
  /** The item's new name. */
  name: string;
}

/** What a number with no word before it can be on a line: nothing, an ID if it has leading zeros, or always an ID. */
export type Digits = "none" | "padded" | "any";

const literal = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** The new number, as wide as the digits that it replaces. */
export const padded = (number: number, old: string): string =>
  String(number).padStart(/^\d*/.exec(old)?.[0].length ?? 0, "0");

/** Matches the item's number however it is padded. An increment's suffix stays, so it is only looked at. */
export function numberPattern({ item }: Collision): string {
  const [, digits = "", rest = ""] = /^(\d+)(.*)$/.exec(item.key ?? "") ?? [];
  const tail = item.kind === "decision" ? rest.replace("-", "-0{0,2}") : "";
  const suffix = item.kind === "increment" ? literal(rest) : "";
  return `0{0,15}${digits}${tail}(?=${suffix}(?![\\p{L}\\p{N}]|[-_.][\\p{L}\\p{N}]))`;
}

const WORD_BEFORE = {
  increment: /(?:^|[^a-z])(?:increments?[*_:"]{0,4} {1,3}[#"'`*]{0,2}|inc-)$/i,
  decision: /(?:^|[^a-z])adr[-_ ]?$/i,
};
const ANOTHER_KIND = /(?:adr|increment|issue|rfc|task)s? $/i;
const IN_ADDRESS = /:\/\/[^\s)>\]]*$/;
/** How far around a mention its context is read, which keeps a very long line linear. */
const REACH = 300;

/** Makes the function that follows the item in one line. It says whether a number was left because it is unclear. */
export function lineMender(
  renaming: Renaming,
): (line: string, digits: Digits, ask: () => Promise<Meaning>) => Promise<{ text: string; unclear: boolean }> {
  const { item, rivals, outsiders, name, number } = renaming;
  const whole = `(?<![\\p{L}\\p{N}-])${literal(item.name)}(?![\\p{L}\\p{N}]|[-_][\\p{L}\\p{N}])`;
  // A folder named by number only has no name to tell it by.
  const hasName = /[-_. ]/.test(item.name.replace(/^\(?adr[-_ ]?/i, ""));
  const mention = new RegExp(`(${hasName ? whole : "(?!)"})|(?<!\\d)${numberPattern(renaming)}`, "gu");
  const others = [...rivals, ...outsiders].map((each) => each.name);

  async function meaningAt(
    line: string,
    match: RegExpExecArray,
    digits: Digits,
    ask: () => Promise<Meaning>,
  ): Promise<Meaning> {
    const end = match.index + match[0].length;
    const [before, after] = [line.slice(Math.max(0, match.index - REACH), match.index), line.slice(end, end + REACH)];
    if (IN_ADDRESS.test(before)) return "other";
    // Links are mended by then, so a path that still has a shared name leads to the namesake.
    if (match[1]) return !others.includes(item.name) ? "item" : /[/(]$/.test(before) ? "other" : ask();
    if (/^\)-/.test(after) || /\/\(?(?:adr[-_]?)?$/i.test(before)) return "other";
    const called = WORD_BEFORE[item.kind].test(before);
    const target = /\[[^\]]*$/.test(before) ? /^[^[\]]*\]\((<[^>]*|\S*)/.exec(after)?.[1] : undefined;
    const linked = decodeSegment(target ?? "").replaceAll("\\", "");
    // A link's text goes with its target.
    if (linked.includes(name)) return called || /\[[*`_]{0,2}$/.test(before) ? "item" : "other";
    if (others.some((other) => linked.includes(other))) return "other";
    const alone = /(?:^|[\s"'`[(*,])$/.test(before) && !ANOTHER_KIND.test(before);
    return called || (alone && (digits === "any" || (digits === "padded" && /^0\d\d/.test(match[0]))))
      ? ask()
      : "other";
  }

  return async (line, digits, ask) => {
    let [text, kept, unclear] = ["", 0, false];
    let answer: Promise<Meaning> | undefined;
    for (const match of line.matchAll(mention)) {
      const meaning = await meaningAt(line, match, digits, () => (answer ??= ask()));
      unclear ||= meaning === "unknown";
      if (meaning !== "item") continue;
      text += line.slice(kept, match.index) + (match[1] ? name : padded(number, match[0]));
      kept = match.index + match[0].length;
    }
    return { text: text + line.slice(kept), unclear };
  };
}
