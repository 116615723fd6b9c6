import { sha256 } from "../../base/lib/digest.js";
import type { Outline } from "../../base/text/markdown/outline.js";
import { headingLine, tidyMarkdown } from "../../base/text/markdown/tidy.js";
import { type LinePatch, replaceLine } from "../../base/text/text.js";
import { unwrap } from "../../documents/increments/read/paragraphs.js";
import { SUMMARY_END, type Summary, type WrittenCase } from "./read.js";

// Generated text carries a stamp, a short hash of itself. While that matches, nobody has edited the text and it may be replaced.
// Everything given to these functions is Markdown already.

/** Without what a formatter would change: spaces, escapes, bullets and the rules of a table. */
const withoutFormatting = (markdown: string): string => markdown.replace(/[\s\\*_-]+/g, "");

const stampOf = (markdown: string): string => sha256(withoutFormatting(markdown)).slice(0, 6);

const FOUND = /^([-*+] \*\*Found\*\*: )(.*)<!-- sw:(\w{6}):(\w{6}) -->/;

export interface NewCase {
  id: string;
  title: string;
  criterion: string;
  level: string;
  priority: string;
  found: string;
}

export const caseLines = ({ id, title, criterion, level, priority, found }: NewCase): string[] => [
  headingLine(`### ${id}: ${title}`),
  "",
  `- **Criterion**: ${criterion}`,
  `- **Level**: ${level}`,
  `- **Priority**: ${priority}`,
  `- **Found**: ${found} <!-- sw:${stampOf(title)}:${stampOf(found)} -->`,
];

/** A case's Found item as one line, which a formatter may have wrapped, with the lines that it takes. */
function foundItem({ lines }: Outline, written: WrittenCase): { at: number; end: number; line: string } | undefined {
  const at = lines.findIndex((line, index) => index >= written.at && /^[-*+] \*\*Found\*\*:/.test(line));
  if (at < 0 || at >= written.end) return undefined;
  let end = at + 1;
  while (!lines[end - 1]?.includes("<!-- sw:") && /^\s+\S/.test(lines[end] ?? "")) end++;
  const line = unwrap(lines.slice(at, end));
  return FOUND.test(line) ? { at, end, line } : undefined;
}

export const isGenerated = (doc: Outline, written: WrittenCase): boolean => foundItem(doc, written) !== undefined;

/** Brings the title and the Found line up to date, each unless someone has edited it. */
export function refreshCase(doc: Outline, written: WrittenCase, now: { title?: string; found: string }): LinePatch[] {
  const item = foundItem(doc, written);
  if (!item) return [];
  const { at, end, line } = item;
  const [all = "", label, found = "", titleStamp, foundStamp] = FOUND.exec(line) ?? [];
  const [, lead, title = ""] =
    /^(#{1,6} TC-\d+: )(.*?)(?: <!-- markdownlint.*)?$/.exec(doc.lines[written.at] ?? "") ?? [];
  const replacing = (old: string, stamp?: string, next?: string): string | undefined =>
    next !== undefined && stampOf(old) === stamp && stampOf(next) !== stamp ? next : undefined;
  const newTitle = replacing(title, titleStamp, now.title);
  const newFound = replacing(found, foundStamp, now.found);
  if (!newTitle && !newFound) return [];
  const stamps = `${newTitle ? stampOf(newTitle) : titleStamp}:${newFound ? stampOf(newFound) : foundStamp}`;
  const renewed = `${label}${newFound ?? found.trimEnd()} <!-- sw:${stamps} -->${line.slice(all.length)}`;
  const patch = { at, remove: end - at, insert: [renewed] };
  return newTitle && lead ? [replaceLine(written.at, headingLine(lead + newTitle)), patch] : [patch];
}

export interface NewSummary {
  body: string;
  last: number;
  /** Only one that was chosen with the flag. */
  kind?: string;
}

export function summaryLines({ body, last, kind }: NewSummary): string[] {
  const start = `<!-- sw:test-plan last=${last}${kind ? ` kind=${kind}` : ""} stamp=${stampOf(body)} -->`;
  return [start, "", ...tidyMarkdown(body).split("\n"), "", SUMMARY_END];
}

/** Replaces the summary. If someone has written in it, the lines that would be lost move below it. */
export function refreshSummary(doc: Outline, old: Summary, next: NewSummary): { patches: LinePatch[]; moved: number } {
  const lines = summaryLines(next);
  if (doc.lines[old.at]?.trim() === lines[0]) return { patches: [], moved: 0 };
  const body = doc.lines.slice(old.at + 1, old.end);
  const fresh = new Set(lines.map(withoutFormatting));
  const kept = stampOf(body.join("")) === old.stamp ? [] : body.filter((line) => !fresh.has(withoutFormatting(line)));
  const insert = kept.length > 0 ? lines.concat("", kept) : lines;
  return { patches: [{ at: old.at, remove: old.end - old.at + 1, insert }], moved: kept.length };
}
