import type { DecisionRecord } from "../../decisions.js";
import { readDecisionName } from "../../read/file-name.js";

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

/** Where two texts part. */
export interface Difference {
  /** A line index in the new version. */
  at: number;
  /** Whether it is only the blank lines above that differ. */
  blank: boolean;
  /** The rest of each text, from there on. */
  removed: string[];
  added: string[];
}

export function textDifference(was: DecisionRecord, now: DecisionRecord): Difference | undefined {
  const newKey = was.key === now.key ? undefined : now.key;
  const [old, fresh] = [textLines(was), textLines(now)];
  const difference = firstDifference(old, fresh, newKey);
  // Text added under "## Status" makes that heading text too. It did not change, so it is not shown if more did.
  return difference && (firstDifference(withoutFrames(old, now), withoutFrames(fresh, was), newKey) ?? difference);
}

function withoutFrames(lines: TextLine[], { outline, text }: DecisionRecord): TextLine[] {
  const frames = new Set(text.layout.frames.map((at) => outline.lines[at]));
  return frames.size === 0
    ? lines
    : lines.filter((line) => !frames.has(line.text)).map((line) => ({ ...line, gap: undefined }));
}

/** `newKey` is the number that a renumbered record may now show. */
function firstDifference(was: TextLine[], now: TextLine[], newKey: string | undefined): Difference | undefined {
  const follows = (old: TextLine, fresh: TextLine): boolean =>
    old.numbered &&
    withoutNumber(old) === withoutNumber(fresh) &&
    readDecisionName(OWN_NUMBER.exec(fresh.text)?.[2] ?? "").key === newKey;
  for (let index = 0; index < Math.max(was.length, now.length); index++) {
    const [old, fresh] = [was[index], now[index]];
    const same = old !== undefined && fresh !== undefined && (old.text === fresh.text || follows(old, fresh));
    if (same && (old.gap === undefined || fresh.gap === undefined || old.gap === fresh.gap)) continue;
    const rest = (lines: TextLine[]): string[] => lines.slice(index).map(({ text }) => text);
    return { at: (fresh ?? now.at(-1))?.at ?? 0, blank: same, removed: rest(was), added: rest(now) };
  }
  return undefined;
}
