const MOST_LINES = 3;
const MOST_COLUMNS = 160;
/** How far to look for the place where two texts meet again. A real diff would be quadratic on a rewritten file. */
const WINDOW = 40;

/** A line, with its index in its file. */
export interface Line {
  at: number;
  text: string;
}

export const numberLines = (lines: string[], first = 0): Line[] => lines.map((text, at) => ({ at: first + at, text }));

const LIST_NUMBER = /^[\s>]*\d+[.)] /;

/** Ways to read a line, each of which sees more than the last: its words, all but its form, every character. */
const READINGS = [
  (text: string): string => text.replace(LIST_NUMBER, "").replace(/\]\([^)]*\)|[^\p{L}\p{N}]/gu, ""),
  (text: string): string => text.replace(LIST_NUMBER, "").replace(/[\s*_\\|#<>+="'-]/g, ""),
  (text: string): string => `${text}\n`,
];

/** Reads the lines of a text as one run of characters. */
class Cursor {
  /** What is left of the line before `next`. */
  rest = "";
  next = 0;
  /** The last line from which anything was taken. */
  last = 0;
  readonly lines: Line[];

  constructor(lines: Line[]) {
    this.lines = lines;
  }

  fill(read: (text: string) => string): void {
    while (this.rest === "" && this.next < this.lines.length) this.rest = read(this.lines[this.next++]?.text ?? "");
  }

  take(count: number): void {
    this.rest = this.rest.slice(count);
    this.last = this.next - 1;
  }

  get current(): number {
    return this.rest === "" ? this.lines.length : this.next - 1;
  }
}

/** The index, in each text, of the line at which they first read differently. Where lines break makes no difference. */
export function findParting(was: Line[], now: Line[], read: (text: string) => string): [number, number] | undefined {
  const old = new Cursor(was);
  const fresh = new Cursor(now);
  for (;;) {
    const startsLine = old.rest === "" && fresh.rest === "";
    while (startsLine && old.next < was.length && was[old.next]?.text === now[fresh.next]?.text) {
      old.next++;
      fresh.next++;
    }
    old.fill(read);
    fresh.fill(read);
    if (old.rest === "" && fresh.rest === "") return undefined;
    const shared = partingColumn(old.rest, fresh.rest);
    // Words that are added at the end of a line belong to that line.
    if (shared === 0) return startsLine ? [old.current, fresh.current] : [old.last, fresh.last];
    old.take(shared);
    fresh.take(shared);
  }
}

/** Where two texts part, and a few lines that show it. A change of words comes before any change of form. */
export function showChange(was: Line[], now: Line[]): { line?: number; diff: string[] } {
  for (const read of READINGS) {
    const parting = findParting(was, now, read);
    if (!parting) continue;
    const added = windowOn(now, parting[1], read);
    const at = (added(1)[0] ?? now.findLast(({ text }) => text !== ""))?.at ?? 0;
    return { line: at + 1, diff: changedLines(...firstHunk(windowOn(was, parting[0], read), added)) };
  }
  return { diff: [] };
}

/** Gives at least the first `count` lines in which a reading sees anything, if the window has that many. */
type Window = (count: number) => (Line & { key: string })[];

function windowOn(lines: Line[], start: number, read: (text: string) => string): Window {
  const unread = lines.slice(start, start + WINDOW);
  const seen: ReturnType<Window> = [];
  return (count) => {
    while (seen.length < count) {
      const line = unread.shift();
      if (!line) break;
      const key = read(line.text);
      if (key !== "") seen.push({ ...line, key });
    }
    return seen;
  };
}

export function changedLines(removed: string[], added: string[]): string[] {
  const from = removed[0] && added[0] ? partingColumn(removed[0], added[0]) : 0;
  const invisible = removed.length > 0 && removed[0]?.replace(/\s+/g, "") === added[0]?.replace(/\s+/g, "");
  const side = (sign: string, lines: string[]): string[] => {
    const shown = lines
      .slice(0, MOST_LINES)
      .map((line, index) => `${sign} ${excerpt(line, index === 0 ? from : 0, invisible)}`);
    return lines.length > MOST_LINES ? [...shown, `${sign} …`] : shown;
  };
  return [...side("-", removed), ...side("+", added)];
}

function firstHunk(old: Window, fresh: Window): [removed: string[], added: string[]] {
  const first = (lines: Line[], count: number): string[] => lines.slice(0, count).map(({ text }) => text);
  for (let distance = 1; distance < 2 * WINDOW; distance++) {
    const was = old(distance + 1);
    const now = fresh(distance + 1);
    for (let removed = 0; removed <= distance; removed++) {
      const added = distance - removed;
      if (was[removed] && was[removed]?.key === now[added]?.key) return [first(was, removed), first(now, added)];
    }
  }
  return [first(old(WINDOW), WINDOW), first(fresh(WINDOW), WINDOW)];
}

function partingColumn(a: string, b: string): number {
  let column = 0;
  while (column < a.length && a[column] === b[column]) column++;
  return column;
}

/** A long line is cut around the change, and what a terminal would hide or obey is spelled out. */
function excerpt(line: string, column: number, showSpaces: boolean): string {
  const start = line.length > MOST_COLUMNS && column > MOST_COLUMNS / 2 ? column - MOST_COLUMNS / 4 : 0;
  const end = start + MOST_COLUMNS;
  const text = line
    .slice(start, end)
    .replace(
      /(?![\t\u200d])[\p{Cc}\p{Cf}\p{Cs}\u00a0\u2028\u2029]/gu,
      (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`,
    );
  const shown = showSpaces ? text.replaceAll(" ", "·").replaceAll("\t", "→") : text;
  return `${start > 0 ? "…" : ""}${shown}${end < line.length ? "…" : ""}`;
}
