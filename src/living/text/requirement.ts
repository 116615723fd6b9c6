import type { Outline } from "../../base/text/markdown/outline.js";
import { blocks, codeBlock, prose, table } from "../../base/text/markdown/write.js";

const FENCE_OPENER = /^([ \t>*+\d.)-]{0,100})(`{3,}|~{3,})[ \t]*([\w+-]{0,30})/;
const ITEM = /^([ \t]*)(?:[-*+]|(\d{1,9})[.)])[ \t]+/;
const HEADING = /^ {0,3}#{1,6}[ \t]+/;

/** A diagram stays text, since a page would run it. */
const inertCode = (lines: string[], language: string): string =>
  codeBlock(lines, /^(?:mermaid|math)$/i.test(language) ? "" : language);

function tableOf(lines: string[]): string {
  const cellsOf = (line: string): string[] => line.replace(/^\||\|$/g, "").split(/(?<!\\)\|/);
  const [head = [], ...rows] = lines.filter((line) => !/^[|:\s-]*$/.test(line)).map((line) => cellsOf(line).map(prose));
  const padded = rows.map((row) => head.map((_, at) => row[at] ?? ""));
  return table(head, padded) || prose(lines.join(" "));
}

/** Paragraphs and lists. An item is nested at most one step below the last, or Markdown would take it for code. */
function proseOf(lines: string[]): string {
  const parts: { lead: string; words: string[] }[] = [];
  const open: { indent: number; column: number }[] = [];
  for (const line of lines) {
    const [marker, spaces = "", number] = ITEM.exec(line) ?? [];
    if (marker) {
      while ((open.at(-1)?.indent ?? -1) >= spaces.length) open.pop();
      const lead = `${" ".repeat(open.at(-1)?.column ?? 0)}${number ? `${number}.` : "-"} `;
      if (open.length < 8) open.push({ indent: spaces.length, column: lead.length });
      parts.push({ lead, words: [] });
    } else if (parts.length === 0) parts.push({ lead: "", words: [] });
    const content = line.slice(marker?.length).trim();
    parts.at(-1)?.words.push(content.replace(/^>[> ]*/, ""));
  }
  return parts
    .map(({ lead, words }) => lead + prose(words.join(" ")) + (lead ? "" : "\n"))
    .join("\n")
    .trimEnd();
}

/** Lines of a capability spec for its page: headings, prose, lists, tables and samples, with all else as text. */
export function specText({ lines, visible }: Outline, from: number, end: number): string {
  const found: string[] = [];
  const isRow = (at: number): boolean => visible[at]?.trimStart().startsWith("|") ?? false;
  const isBreak = (at: number): boolean => /^[-*_=]{3,}$|^$/.test(visible[at]?.trim() ?? "");
  for (let at = from, next = from + 1; at < end; at = next++) {
    const line = visible[at] ?? "";
    const [, lead = "", marks, language = ""] = (line === "" && FENCE_OPENER.exec(lines[at] ?? "")) || [];
    if (marks) {
      const closes = (text = ""): boolean => text.includes(marks) && /^[ \t>]*[`~]+[ \t]*$/.test(text);
      while (next < end && visible[next] === "" && !closes(lines[next])) next++;
      const indent = new RegExp(`^[ \\t>]{0,${lead.length}}`);
      const code = lines.slice(at + 1, next).map((text) => text.replace(indent, ""));
      found.push(inertCode(code, language));
      if (visible[next] === "") next++;
    } else if (HEADING.test(line)) found.push(`#### ${prose(line.replace(HEADING, ""))}`.trimEnd());
    else if (!isBreak(at)) {
      while (next < end && !isBreak(next) && isRow(next) === isRow(at) && !HEADING.test(visible[next] ?? "")) next++;
      const run = visible.slice(at, next);
      found.push(isRow(at) ? tableOf(run.map((row) => row.trim())) : proseOf(run));
    }
  }
  return blocks(found);
}
