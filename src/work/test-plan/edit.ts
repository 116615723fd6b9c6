import { sha256 } from "../../base/lib/digest.js";
import type { Outline } from "../../base/text/markdown/outline.js";
import { type LinePatch, replaceLine } from "../../base/text/text.js";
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
  `### ${id}: ${title}`,
  "",
  `- **Criterion**: ${criterion}`,
  `- **Level**: ${level}`,
  `- **Priority**: ${priority}`,
  `- **Found**: ${found} <!-- sw:${stampOf(title)}:${stampOf(found)} -->`,
];

export const isGenerated = (doc: Outline, { at, end }: WrittenCase): boolean =>
  doc.lines.slice(at, end).some((line) => FOUND.test(line));

/** Brings the title and the Found line up to date, each unless someone has edited it. */
export function refreshCase(doc: Outline, written: WrittenCase, now: { title?: string; found: string }): LinePatch[] {
  const at = written.at + doc.lines.slice(written.at, written.end).findIndex((line) => FOUND.test(line));
  const line = doc.lines[at] ?? "";
  const [all, label, found = "", titleStamp, foundStamp] = FOUND.exec(line) ?? [];
  if (at < written.at || !all) return [];
  const [, lead, title = ""] = /^(#{1,6} TC-\d+: )(.*)/.exec(doc.lines[written.at] ?? "") ?? [];
  const replacing = (old: string, stamp?: string, next?: string): string | undefined =>
    next !== undefined && stampOf(old) === stamp && stampOf(next) !== stamp ? next : undefined;
  const newTitle = replacing(title, titleStamp, now.title);
  const newFound = replacing(found, foundStamp, now.found);
  if (!newTitle && !newFound) return [];
  const stamps = `${newTitle ? stampOf(newTitle) : titleStamp}:${newFound ? stampOf(newFound) : foundStamp}`;
  const patch = replaceLine(
    at,
    `${label}${newFound ?? found.trimEnd()} <!-- sw:${stamps} -->${line.slice(all.length)}`,
  );
  return newTitle && lead ? [replaceLine(written.at, lead + newTitle), patch] : [patch];
}

export interface NewSummary {
  body: string;
  last: number;
  /** Only one that was chosen with the flag. */
  kind?: string;
}

export function summaryLines({ body, last, kind }: NewSummary): string[] {
  const start = `<!-- sw:test-plan last=${last}${kind ? ` kind=${kind}` : ""} stamp=${stampOf(body)} -->`;
  return [start, "", ...body.split("\n"), "", SUMMARY_END];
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
