import { insertLines, type LinePatch, patchLines, replaceLine } from "../text.js";
import { displayWidth } from "../width.js";
import { type Outline, outline } from "./outline.js";

// What we write must pass a team's Prettier and markdownlint with their default settings.

/** A table's rows with their columns lined up, as Prettier does it. One that it would centre or indent is left alone. */
export function alignTable(rows: string[]): string[] {
  const cells = rows.map((row) =>
    row
      .trim()
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const [head = [], divider = []] = cells;
  const isPlain = rows.every((row) => /^\|.*\|\s*$/.test(row)) && cells.every(({ length }) => length === head.length);
  if (!isPlain || divider.length === 0 || !divider.every((cell) => /^-+$/.test(cell))) return rows;
  const content = cells.filter((row) => row !== divider);
  const widths = head.map((_, at) => content.reduce((most, row) => Math.max(most, displayWidth(row[at] ?? "")), 3));
  return cells.map((row) => {
    const padded = widths.map((width, at) => {
      const cell = row[at] ?? "";
      return row === divider ? "-".repeat(width) : cell + " ".repeat(width - displayWidth(cell));
    });
    return `| ${padded.join(" | ")} |`;
  });
}

function tablePatches({ lines, visible }: Outline): LinePatch[] {
  const patches: LinePatch[] = [];
  for (let at = 0; at < visible.length; at++) {
    let end = at;
    while (visible[end]?.startsWith("|")) end++;
    if (end > at) patches.push({ at, remove: end - at, insert: alignTable(lines.slice(at, end)) });
    at = end;
  }
  return patches;
}

const PUNCTUATED = " <!-- markdownlint-disable-line MD026 -->";

export const endsInPunctuation = (heading: string): boolean => /[.,;:!。，；：！]$/.test(heading);

/** A title stays as it was typed, so a heading that ends in a full stop tells markdownlint that this is meant. */
export function headingLine(line: string): string {
  const bare = line.replace(PUNCTUATED, "");
  return line.startsWith("#") && endsInPunctuation(bare) ? bare + PUNCTUATED : bare;
}

/** A new document as the two tools would have it. It says the same. */
export function tidyMarkdown(text: string): string {
  const doc = outline(text);
  const { lines, headings, bodyAt } = doc;
  const patches = [...tablePatches(doc), ...headings.map(({ at }) => replaceLine(at, headingLine(lines[at] ?? "")))];
  // Programs read the title from the front matter and people from the heading, which markdownlint counts as two.
  const top = headings.find(({ level }) => level === 1);
  const hasTwoTitles = top && lines.slice(0, bodyAt).some((line) => /^title *:/.test(line));
  if (hasTwoTitles && !text.includes("MD025"))
    patches.push(insertLines(top.at, "<!-- markdownlint-disable MD025 -->", ""));
  return patchLines(text, patches);
}

/** Prettier leaves this Markdown alone, whatever its version and options. For text that we compare later. */
export const ignoredByPrettier = (markdown: string): string =>
  `<!-- prettier-ignore-start -->\n\n${markdown.trim()}\n\n<!-- prettier-ignore-end -->`;
