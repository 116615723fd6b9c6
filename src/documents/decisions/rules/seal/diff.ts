const MOST_LINES = 3;
const MOST_COLUMNS = 160;
/** How far to look for the place where two texts meet again. A real diff would be quadratic on a rewritten file. */
const WINDOW = 200;

/** A few lines that show the first change, given both texts from the line where they part. */
export function changedLines(was: string[], now: string[], context?: string): string[] {
  const [removed, added] = firstHunk(was, now);
  const from = removed[0] && added[0] ? partingColumn(removed[0], added[0]) : 0;
  const invisible = removed.length > 0 && removed[0]?.replace(/\s+/g, "") === added[0]?.replace(/\s+/g, "");
  const side = (sign: string, lines: string[]): string[] => {
    const shown = lines
      .slice(0, MOST_LINES)
      .map((line, index) => `${sign} ${excerpt(line, index === 0 ? from : 0, invisible)}`);
    return lines.length > MOST_LINES ? [...shown, `${sign} …`] : shown;
  };
  return [...side("-", removed), ...side("+", added), ...side(" ", context === undefined ? [] : [context])];
}

function firstHunk(was: string[], now: string[]): [removed: string[], added: string[]] {
  for (let distance = 1; distance < WINDOW; distance++) {
    for (let removed = 0; removed <= distance; removed++) {
      const [old, fresh] = [was[removed], now[distance - removed]];
      if (old !== undefined && old === fresh) return [was.slice(0, removed), now.slice(0, distance - removed)];
    }
  }
  return [was.slice(0, WINDOW), now.slice(0, WINDOW)];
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
