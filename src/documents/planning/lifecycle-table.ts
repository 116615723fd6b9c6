import { setFields } from "../../base/text/front-matter.js";
import { type Outline, outline, sectionEnd } from "../../base/text/markdown/outline.js";
import { alignTable } from "../../base/text/markdown/tidy.js";
import { insertLines, lineEndOf, patchLines } from "../../base/text/text.js";
import { yamlText } from "../../base/text/yaml.js";

export interface PhaseChange {
  phase: string;
  day: string;
  /** The ID of the artifact that supersedes this one. */
  successor?: string;
  note?: string;
}

const lifecycleHeading = (doc: Outline): Outline["headings"][number] | undefined =>
  doc.headings.find(({ text }) => /^lifecycle$/i.test(text));

/** Records a change of phase as swain does: the day, the successor, and a row in the lifecycle table if there is one. */
export function recordPhase(text: string, { phase, day, successor, note = "—" }: PhaseChange): string {
  const doc = outline(text);
  const patches = setFields(doc, { "last-updated": day, ...(successor && { "superseded-by": yamlText(successor) }) });
  const table = lifecycleTable(doc);
  const remark = successor ? `Superseded by ${successor.replaceAll("|", "\\|")}` : note;
  if (table) {
    const rows = doc.lines.slice(table.at, table.end);
    const longer = [...rows, lifecycleRow(rows[0] ?? "", phase, day, remark)];
    // Columns that are lined up stay so. Any other table keeps its rows as they are written.
    const isAligned = alignTable(rows).every((row, at) => row === rows[at]);
    patches.push({ at: table.at, remove: rows.length, insert: isAligned ? alignTable(longer) : longer });
  }
  return patchLines(text, patches);
}

const EMPTY_TABLE = ["| Phase | Date | Commit | Notes |", "| ----- | ---- | ------ | ----- |"];

/** Gives a document that lacks one an empty table: under its Lifecycle heading, or in a new section at the end. */
export function withLifecycleTable(text: string): string {
  const doc = outline(text);
  if (lifecycleTable(doc)) return text;
  const heading = lifecycleHeading(doc);
  if (heading) {
    const at = heading.at + (heading.underlined ? 2 : 1);
    return patchLines(text, [insertLines(at, "", ...EMPTY_TABLE, ...(doc.lines[at]?.trim() ? [""] : []))]);
  }
  let gap = ["", ""];
  if (doc.lines.at(-1) === "") gap = doc.lines.at(-2) ? [""] : [];
  return text + [...gap, "## Lifecycle", "", ...EMPTY_TABLE, ""].join(lineEndOf(text));
}

/** From the header row at `at` up to, not including, `end`. */
export function lifecycleTable(doc: Outline): { at: number; end: number } | undefined {
  const heading = lifecycleHeading(doc);
  if (!heading) return undefined;
  const isRow = (at: number): boolean => /^\s*\|/.test(doc.visible[at] ?? "");
  const stop = sectionEnd(doc, heading);
  let at = heading.at;
  while (at < stop && !isRow(at)) at++;
  let end = at;
  while (end < stop && isRow(end)) end++;
  return end - at >= 2 ? { at, end } : undefined;
}

export function lifecycleRow(header: string, phase: string, day: string, note: string): string {
  const names = header.split("|").filter((name) => name.trim() !== "");
  const cells = names.map((name, column) => {
    if (column === 0) return phase;
    if (/date/i.test(name)) return day;
    return /note/i.test(name) ? note : "—";
  });
  return `| ${cells.join(" | ")} |`;
}
