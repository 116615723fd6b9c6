const MOST_LINES = 3;
const MOST_COLUMNS = 160;
/** How far to look for the place where two texts meet again. A real diff would be quadratic on a rewritten file. */
const WINDOW = 200;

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

/** Where two texts part, and a few lines that show it. A change of words comes before any change of form. */
export function showChange(was: Line[], now: Line[]): { line?: number; diff: string[] } {
  for (const read of READINGS) {
    const old = was.map((line) => ({ ...line, key: read(line.text) })).filter(({ key }) => key !== "");
    const fresh = now.map((line) => ({ ...line, key: read(line.text) })).filter(({ key }) => key !== "");
    const [oldText = "", freshText = ""] = [old, fresh].map((lines) => lines.map(({ key }) => key).join(""));
    if (oldText === freshText) continue;
    const offset = partingColumn(oldText, freshText);
    // Words that are added at the end of a line belong to that line.
    const startsLine = [old, fresh].every((lines) => lineAt(lines, offset) !== lineAt(lines, offset - 1));
    const [removed = [], added = []] = [old, fresh].map((lines) =>
      lines.slice(lineAt(lines, startsLine ? offset : offset - 1)),
    );
    const at = (added[0] ?? fresh.at(-1))?.at ?? 0;
    return { line: at + 1, diff: changedLines(...firstHunk(removed, added)) };
  }
  return { diff: [] };
}

type ReadLine = Line & { key: string };

function lineAt(lines: ReadLine[], offset: number): number {
  if (offset < 0) return -1;
  let end = 0;
  const index = lines.findIndex(({ key }) => {
    end += key.length;
    return offset < end;
  });
  return index === -1 ? lines.length : index;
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

function firstHunk(was: ReadLine[], now: ReadLine[]): [removed: string[], added: string[]] {
  const first = (lines: Line[], count: number): string[] => lines.slice(0, count).map(({ text }) => text);
  for (let distance = 1; distance < WINDOW; distance++) {
    for (let removed = 0; removed <= distance; removed++) {
      const added = distance - removed;
      if (was[removed] && was[removed]?.key === now[added]?.key) return [first(was, removed), first(now, added)];
    }
  }
  return [first(was, WINDOW), first(now, WINDOW)];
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
