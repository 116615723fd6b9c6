import { decodeSegment } from "../../base/text/markdown/link-targets.js";
import { escapeRegExp } from "../../base/text/text.js";
import type { Collision } from "./collision.js";
import type { Meaning } from "./meaning.js";

export interface Renaming extends Collision {
  number: number;
  /** The item's new name. */
  name: string;
}

/**
 * When a bare number counts as an ID: never, only with leading zeros, or always. In code, "increment 2" is likely to be
 * arithmetic, so there the word counts only with leading zeros. In a test's title it is "padded" up to the end of the
 * first string, after which it may be data.
 */
export type Digits = "none" | "padded" | "any" | "code" | "title";

/** The new number, as wide as the digits that it replaces. */
export const padLike = (number: number, old: string): string =>
  String(number).padStart(/^\d*/.exec(old)?.[0].length ?? 0, "0");

function splitKey({ item }: Collision): { digits: string; rest: string } {
  const [, digits = "", rest = ""] = /^(\d+)(.*)$/.exec(item.key ?? "") ?? [];
  return { digits, rest };
}

/** Matches the item's number however it is padded, with a record's sub-number. */
export function digitsPattern(collision: Collision): string {
  const { digits, rest } = splitKey(collision);
  const subNumber = collision.item.kind === "decision" ? rest.replace(/:.*/, "").replace("-", "-0{0,2}") : "";
  return `0{0,15}${digits}${subNumber}`;
}

/** The same, where no more of a word follows. An increment's suffix stays, so it is a lookahead. */
function numberPattern(collision: Collision): string {
  const suffix = collision.item.kind === "increment" ? escapeRegExp(splitKey(collision).rest) : "";
  return `${digitsPattern(collision)}(?=${suffix}(?![\\p{L}\\p{N}]|[-_.][\\p{L}\\p{N}]))`;
}

/**
 * Matches the item's ID in the name of a function or class, as in `Test0007_AC_US1_01` and `test_adr_0003_no_sql`.
 * Such a name is reported and not changed, since a file's name or a filter of tests may depend on it.
 */
export function identifierPattern({ item }: Collision): RegExp {
  const key = escapeRegExp(item.key ?? "");
  const increment = `(?<!\\d)(?=\\d{3})0*${key}[-_./: ]{0,2}ac[-_]?(?:[a-z]{1,6}[-_]?){0,3}\\d`;
  return new RegExp(item.kind === "increment" ? increment : `adr_?0*${key}(?!\\d|-)`, "i");
}

const WORD_BEFORE = {
  increment: /(?:^|[^a-z])(?:increments?[*_:"]{0,4} {1,3}[#"'`*]{0,2}|inc-)$/i,
  decision: /(?:^|[^a-z])adr[-_ ]?$/i,
};
const ANOTHER_KIND = /(?:adr|increment|issue|rfc|task)s? $/i;
/** As in `0007/AC-US1-01`. */
const BEFORE_LOCAL_ID = /^[A-Za-z]{0,2}\/(?:AC|US|T)[-_\d]/;
const IN_ADDRESS = /:\/\/[^\s)>\]]*$/;
/** How far around a mention its context is read, which keeps a very long line linear. */
const CONTEXT_LENGTH = 300;

/** Returns a function that updates one line's references to the item. `unclear` is set if a number was ambiguous. */
export function createLineUpdater(
  renaming: Renaming,
): (line: string, digits: Digits, ask: () => Promise<Meaning>) => Promise<{ text: string; unclear: boolean }> {
  const { item, rivals, outsiders, name, number } = renaming;
  const whole = `(?<![\\p{L}\\p{N}-])${escapeRegExp(item.name)}(?![\\p{L}\\p{N}]|[-_][\\p{L}\\p{N}])`;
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
    const before = line.slice(Math.max(0, match.index - CONTEXT_LENGTH), match.index);
    const after = line.slice(end, end + CONTEXT_LENGTH);
    if (IN_ADDRESS.test(before)) return "other";
    if (match[1] && !others.includes(item.name)) return "item";
    // Links were updated first, so a path that still has the shared name leads to the other holder.
    if (match[1]) return /[/(]$/.test(before) ? "other" : ask();
    if (/^\)-/.test(after) || /\/\(?(?:adr[-_]?)?$/i.test(before)) return "other";
    const isPadded = /^0\d\d/.test(match[0]);
    if (item.kind === "increment" && BEFORE_LOCAL_ID.test(after) && !/[\p{L}.-]$/u.test(before)) return ask();
    const hasKindWord =
      WORD_BEFORE[item.kind].test(before) && (digits !== "code" || item.kind === "decision" || isPadded);
    const target = /\[[^\]]*$/.test(before) ? /^[^[\]]*\]\((<[^>]*|\S*)/.exec(after)?.[1] : undefined;
    const linked = decodeSegment(target ?? "").replaceAll("\\", "");
    // A link's text goes with its target.
    if (linked.includes(name)) return hasKindWord || /\[[*`_]{0,2}$/.test(before) ? "item" : "other";
    if (others.some((other) => linked.includes(other))) return "other";
    const alone = /(?:^|[\s"'`[(*,])$/.test(before) && !ANOTHER_KIND.test(before);
    const isInTitle = digits === "title" && before.split(/["'`]/).length <= 2;
    const countsAsId = digits === "any" || ((digits === "padded" || isInTitle) && isPadded);
    return hasKindWord || (alone && countsAsId) ? ask() : "other";
  }

  return async (line, digits, ask) => {
    let text = "";
    let kept = 0;
    let unclear = false;
    let answer: Promise<Meaning> | undefined;
    for (const match of line.matchAll(mention)) {
      const meaning = await meaningAt(line, match, digits, () => (answer ??= ask()));
      unclear ||= meaning === "unknown";
      if (meaning !== "item") continue;
      text += line.slice(kept, match.index) + (match[1] ? name : padLike(number, match[0]));
      kept = match.index + match[0].length;
    }
    return { text: text + line.slice(kept), unclear };
  };
}
