export const colourful = (): boolean => {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY === true && TERM !== "dumb";
};

const paint =
  (on: number, off: number) =>
  (text: string): string =>
    colourful() ? `\x1b[${on}m${text}\x1b[${off}m` : text;

export const bold = paint(1, 22);
export const dim = paint(2, 22);
export const red = paint(31, 39);
export const green = paint(32, 39);
export const yellow = paint(33, 39);
const cyan = paint(36, 39);

/** Colours a line of a diff. `plain` is for the lines of context. */
export function diffLine(line: string, plain: (line: string) => string = String): string {
  if (line.startsWith("+")) return green(line);
  return line.startsWith("-") ? red(line) : plain(line);
}

/** A line that reports success. */
export const tick = (text: string): string => `${green("✓")} ${text}`;

/** A line that names the next command. */
export const nextStep = (command: string, why = ""): string => `Next: ${cyan(command)}${why && dim(`  ${why}`)}`;

// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes take no room
const widthOf = (cell: string): number => [...cell.replace(/\x1b\[\d+m/g, "")].length;

/** Rows with their columns lined up. Put free text, whose width is hard to know, last. */
export function columns(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, widthOf(cell));
  return rows.map((row) =>
    row
      .map((cell, at) => cell + " ".repeat((widths[at] ?? 0) - widthOf(cell)))
      .join("  ")
      .trimEnd(),
  );
}
