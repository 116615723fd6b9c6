import { type Outline, type ParseProblem, sectionEnd } from "../../base/text/markdown/outline.js";
import { criteriaIn, DECORATION } from "../../documents/increments/read/local-ids.js";
import { BULLET } from "../../documents/increments/read/marks.js";

/** A case as tests.md has it. Its lines run from index `at` up to, not including, `end`. */
export interface WrittenCase {
  id: string;
  at: number;
  end: number;
  criteria: string[];
  level?: string;
  priority?: string;
}

/** The generated part, from the line of one marker to that of the other, and what the first marker records. */
export interface Summary {
  at: number;
  end: number;
  stamp?: string;
  kind?: string;
}

export interface WrittenPlan {
  cases: WrittenCase[];
  summary?: Summary;
  /** The highest number that the file mentions, or has given out. */
  last: number;
  problems: ParseProblem[];
}

export const SUMMARY_END = "<!-- /sw:test-plan -->";
const SUMMARY_START = /^<!-- sw:test-plan\b[^>]{0,200}-->$/;
const STARTS_WITH_CASE = new RegExp(
  `^${DECORATION.source}(?:Test [Cc]ase:? )?(TC-?(?:[A-Z][A-Z\\d]{0,11}-){0,3}\\d{1,9}(?:-\\d{1,4})?[a-z]?)(?![A-Za-z\\d])`,
  "u",
);
const FIELD = /^[\s*_+-]{0,12}(criteri(?:on|a)|level|priority)[*_]{0,2}:[*_]{0,2}(.*)/i;

export function readTestPlan(doc: Outline): WrittenPlan {
  const { summary, problems } = summaryIn(doc);
  let last = 0;
  for (const line of doc.lines) {
    for (const [, digits] of line.matchAll(/(?:^#{1,6} TC-?|^[\s|*+-]{1,12}TC-?|^<!-- sw:test-plan last=)(\d{1,9})/g))
      last = Math.max(last, Number(digits));
  }
  const cases = casesIn(doc, summary);
  for (const { id } of cases) last = Math.max(last, Number(/^TC-?(\d+)/.exec(id)?.[1] ?? 0));
  return { cases, summary, last, problems: doc.problems.concat(problems, brokenHeadings(doc)) };
}

/** Cases whose heading is malformed. Ignoring one would give its criterion a second case. */
function brokenHeadings({ visible }: Outline): ParseProblem[] {
  const message = "This looks like a case, but Markdown does not take it for a heading.";
  const fix = "Put a plain space after the last #. A no-break space does not count.";
  return visible.flatMap((line, at) => {
    const text = /^ {0,3}#{2,6}(?![# \t])\s*(.*)/.exec(line)?.[1];
    return text && STARTS_WITH_CASE.test(text) ? [{ line: at + 1, message, fix }] : [];
  });
}

function summaryIn({ lines, visible }: Outline): { summary?: Summary; problems: ParseProblem[] } {
  // A marker in a code fence is an example, and the outline has emptied its line.
  const marks = lines.flatMap((line, at) => {
    const opens = SUMMARY_START.test(line.trim());
    return visible[at] !== "" && (opens || line.trim() === SUMMARY_END) ? [{ at, opens, line }] : [];
  });
  const [start, end, extra] = marks;
  if (!start) return { problems: [] };
  if (!start.opens || !end || end.opens || extra) {
    const message = "The markers of the generated summary do not make one pair.";
    const fix = "Leave one pair around the summary, or delete the summary with its markers to have it written anew.";
    return { problems: [{ line: (extra ?? start).at + 1, message, fix }] };
  }
  const recorded = (key: string): string | undefined => new RegExp(` ${key}=(\\w+)`).exec(start.line)?.[1];
  return { summary: { at: start.at, end: end.at, stamp: recorded("stamp"), kind: recorded("kind") }, problems: [] };
}

/** A list item without its bullet and box, or a table row without its first bar. */
const itemText = (line: string): string =>
  line
    .replace(BULLET, "")
    .replace(/^\s*\|\s*/, "")
    .replace(/^\[[xX]\] /, "");

/** A case is a heading with its section or, outside such a section, a table row or a list item. */
function casesIn(doc: Outline, summary: Summary | undefined): WrittenCase[] {
  const headings = new Map(doc.headings.map((heading) => [heading.at, heading]));
  const starts: { id: string; at: number; end: number }[] = [];
  let sectionUntil = 0;
  for (const [at, line] of doc.visible.entries()) {
    const heading = headings.get(at);
    const listed = at >= sectionUntil && (line.trimStart().startsWith("|") || BULLET.test(line));
    const text = heading?.text ?? (listed ? itemText(line) : "");
    const id = STARTS_WITH_CASE.exec(text)?.[1];
    if (!id) continue;
    let end = heading ? sectionEnd(doc, heading) : at + 1;
    if (heading) sectionUntil = end;
    else while (/^\s+\S/.test(doc.visible[end] ?? "") && !STARTS_WITH_CASE.test(doc.visible[end] ?? "")) end++;
    starts.push({ id, at, end: summary && at < summary.at ? Math.min(end, summary.at) : end });
  }
  return starts
    .filter(({ at }) => !summary || at < summary.at || at > summary.end)
    .map((start, index, all) =>
      withFields(doc, { ...start, end: Math.min(start.end, all[index + 1]?.at ?? Infinity) }),
    );
}

function withFields(doc: Outline, start: { id: string; at: number; end: number }): WrittenCase {
  const lines = doc.visible.slice(start.at, start.end);
  const field = (name: string): string | undefined =>
    lines
      .map((line) => FIELD.exec(line))
      .find((found) => found?.[1]?.toLowerCase().startsWith(name))?.[2]
      ?.trim();
  return {
    ...start,
    criteria: criteriaIn(field("criteri") ?? lines.join("\n")),
    level: field("level"),
    priority: field("priority"),
  };
}
