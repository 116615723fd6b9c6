import { readDecisionName } from "../formats/decision-name.js";
import type { DecisionRecord } from "../model/decisions.js";

/** A line of a record that is neither blank nor part of its status, date or pointers. */
export interface TextLine {
  at: number;
  text: string;
  /** The blank lines above it; undefined where they border on something that may change. */
  gap: string | undefined;
  /** Whether it may show the record's own number: the title, or a front matter field that repeats the ID. */
  numbered: boolean;
}

const OWN_FIELD = /^(?:title|id|artifact|number|adr|nav_order):/i;
const OWN_NUMBER = /^((?:#+ +|\w+: *["']?)?[[(*]{0,3}(?:ADR[-_ ]?)?)(\d+(?:-0\d\d)?)/i;

export function textLines({ outline: { lines, bodyAt }, text: { layout } }: DecisionRecord): TextLine[] {
  const free = new Uint8Array(lines.length);
  for (const { at, end } of layout.marks) free.fill(1, at, end);
  for (const at of [...layout.frames, ...layout.lifecycle]) free[at] = 1;
  const { title, statusSection } = layout;
  const found: TextLine[] = [];
  let gap: string | undefined = "";
  for (const [at, text] of lines.entries()) {
    if (free[at]) gap = undefined;
    else if (text.trim() === "") gap = gap === undefined ? undefined : `${gap}${text}\n`;
    else {
      // adr-tools collapses blank lines throughout the Status section.
      const loose = statusSection !== undefined && at > statusSection.at && at <= statusSection.end;
      const numbered = at === title?.at || (at < bodyAt && OWN_FIELD.test(text));
      found.push({ at, text, gap: loose ? undefined : gap, numbered });
      gap = "";
    }
  }
  return found;
}

export const withoutNumber = ({ text, numbered }: TextLine): string =>
  numbered ? text.replace(OWN_NUMBER, "$1#") : text;

/** Where two texts part, as an index into both. `newKey` is the number that a renumbered record may now show. */
export function firstDifference(
  was: TextLine[],
  now: TextLine[],
  newKey: string | undefined,
): { index: number; blank: boolean } | undefined {
  const follows = (old: TextLine, fresh: TextLine): boolean =>
    old.numbered &&
    withoutNumber(old) === withoutNumber(fresh) &&
    readDecisionName(OWN_NUMBER.exec(fresh.text)?.[2] ?? "").key === newKey;
  for (let index = 0; index < Math.max(was.length, now.length); index++) {
    const [old, fresh] = [was[index], now[index]];
    if (!old || !fresh || (old.text !== fresh.text && !follows(old, fresh))) return { index, blank: false };
    if (old.gap !== undefined && fresh.gap !== undefined && old.gap !== fresh.gap) return { index, blank: true };
  }
  return undefined;
}
