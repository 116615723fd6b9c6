import { fieldPlaces } from "../../../base/text/front-matter.js";
import type { Heading, Outline } from "../../../base/text/markdown/outline.js";
import { frontMatterMark, lineMark, type Mark, placeMark, readStatusValue } from "./marks.js";
import { stripDecoration } from "./values.js";

/** Line indexes from `at` up to, not including, `end`. */
export interface Span {
  at: number;
  end: number;
}

/** A heading, whose own lines end at `bodyAt`, and what stands under it up to the next heading of any level. */
interface Section extends Span {
  name: string;
  level: number;
  bodyAt: number;
  /** Whether a deeper heading follows. */
  hasParts: boolean;
}

/** Where a record keeps its status, date and pointers. The rest of it is its text. */
export interface Layout {
  title: Heading | undefined;
  /** In the order of the file. */
  marks: Mark[];
  /** Those that give a status, the one that counts first. The others repeat it. */
  statuses: Mark[];
  statusSection: Section | undefined;
  /** Headings and front matter lines that are there only to hold marks, and so may come with them. */
  frames: number[];
  /** The rows of a `## Lifecycle` table, without its head. */
  lifecycle: number[];
}

const LINKS = /^(?:links|related(?: \w+)?|more information|references|see also)$/;
/** In a record without sections, a "Status:" this far down is prose. */
const MAX_PREAMBLE_LINES = 30;

function range(at: number, end: number): number[] {
  const lines: number[] = [];
  for (let line = at; line < end; line++) lines.push(line);
  return lines;
}

const nonBlankLines = ({ visible }: Outline, at: number, end: number): number[] =>
  range(at, end).filter((line) => visible[line]?.trim());

export function readLayout(doc: Outline): Layout {
  const { title, sections } = readSections(doc);
  const [first, second] = sections;
  const body = /^meta(?:data)?$/.test(first?.name ?? "") ? second : first;
  const statusSection = sections.find(
    ({ name, level }) => name === "status" && level <= Math.max(2, first?.level ?? 0),
  );
  const links = sections.filter(({ name }) => LINKS.test(name));
  const marks = [
    ...fieldPlaces(doc).flatMap((place) => frontMatterMark(doc, place) ?? []),
    ...preambleMarks(doc, body?.at ?? doc.lines.length, title),
    ...(statusSection ? statusMarks(doc, statusSection) : []),
    ...links.flatMap(({ bodyAt, end }) =>
      nonBlankLines(doc, bodyAt, end).flatMap((at) => lineMark(doc, at, "links") ?? []),
    ),
  ].sort((a, b) => a.at - b.at);
  const table = sections.find(({ name }) => name === "lifecycle");
  const rows = table
    ? nonBlankLines(doc, table.bodyAt, table.end).filter((at) => doc.visible[at]?.startsWith("|"))
    : [];
  return {
    title,
    marks,
    statuses: marks.filter((mark) => mark.status),
    statusSection,
    frames: framesOf(doc, marks, statusSection ? [statusSection, ...links] : links),
    lifecycle: rows.slice(2),
  };
}

function readSections(doc: Outline): { title: Heading | undefined; sections: Section[] } {
  // A field above a rule is no heading, and neither is "## Status: Accepted".
  const headings = doc.headings.filter(({ at, level, underlined, text }) =>
    underlined && level === 2
      ? !text.includes(":") && !lineMark(doc, at, "status")
      : level === 1 || !/^status: *\S/i.test(text),
  );
  const [top] = headings;
  const title =
    top && (top.level === 1 || /^(?:adr\W?)?\d/i.test(top.text)) && nameOf(top) !== "status" ? top : undefined;
  const sections = headings.map((heading, index) => ({
    name: nameOf(heading),
    level: heading.level,
    hasParts: (headings[index + 1]?.level ?? 0) > heading.level,
    at: heading.at,
    bodyAt: heading.at + (heading.underlined ? 2 : 1),
    end: headings[index + 1]?.at ?? doc.lines.length,
  }));
  return { title, sections: sections.slice(title ? 1 : 0) };
}

const nameOf = ({ text }: Heading): string => stripDecoration(text.replace(/^\d+\.? /, "")).toLowerCase();

function preambleMarks(doc: Outline, end: number, title: Heading | undefined): Mark[] {
  const marks: Mark[] = [];
  let prose = 0;
  for (let at = doc.bodyAt; at < end && prose < MAX_PREAMBLE_LINES; at++) {
    if (at === title?.at || !doc.visible[at]?.trim()) continue;
    const mark = columnMark(doc, at) ?? (isTableHead(doc, at) ? undefined : lineMark(doc, at, "preamble"));
    if (mark) marks.push(mark);
    else prose++;
  }
  return marks;
}

const isDivider = (line = ""): boolean => /^\|[ :]*-[ :|-]*$/.test(line);

/** A two-column table may have the status in its head, where a table of columns has only labels. */
const isTableHead = (doc: Outline, at: number): boolean =>
  isDivider(doc.visible[at + 1]) && lineMark(doc, at, "preamble")?.status === "unknown";

/** The first row of a table that has a Status column. */
function columnMark(doc: Outline, at: number): Mark | undefined {
  if (!isDivider(doc.visible[at - 1]) || lineMark(doc, at - 2, "preamble")?.status?.match(/^(?!unknown)/))
    return undefined;
  const column = (doc.visible[at - 2] ?? "").split("|").findIndex((cell) => /^status$/i.test(stripDecoration(cell)));
  if (column === -1) return undefined;
  const cells = (doc.visible[at] ?? "").split("|");
  return placeMark(doc, at, "table", readStatusValue([...cells.splice(column, 1), ...cells].join("|"), at));
}

function statusMarks(doc: Outline, { bodyAt, end }: Section): Mark[] {
  const lines = nonBlankLines(doc, bodyAt, end).map((at) => ({ at, mark: lineMark(doc, at, "status") }));
  const marks = lines.flatMap(({ mark }) => mark ?? []);
  const successor = marks.find(({ name, pointers }) => name === "supersededBy" && pointers.length > 0);
  const first = lines.find(({ mark }) => !mark || mark.status || mark === successor);
  if (!first || first.mark?.status) return marks;
  const line = doc.visible[first.at] ?? "";
  const stated = first.mark ? undefined : placeMark(doc, first.at, "section", readStatusValue(line, first.at));
  // adr-tools removes "Accepted" and adds its pointer below any prose, even if that is "Approved by the board."
  const prose = successor && /^(?:approved|implemented|active|proposed) .*\.$/i.test(line.trim());
  if (stated?.status && stated.status !== "unknown" && !prose) return [stated, ...marks];
  if (successor)
    return marks.map((mark) => (mark === successor ? { ...mark, role: "status", status: "superseded" } : mark));
  // A few words are a status that we do not know. A sentence is text.
  return stated?.status && stripDecoration(line).split(" ").length <= 4 ? [stated, ...marks] : marks;
}

function framesOf(doc: Outline, marks: Mark[], sections: Section[]): number[] {
  const marked = new Set(marks.flatMap(({ at, end }) => range(at, end)));
  const onlyMarks = (at: number, end: number): boolean =>
    range(at, end).every((line) => marked.has(line) || !doc.lines[line]?.trim());
  const plain = ({ at, bodyAt }: Section): boolean =>
    range(at, bodyAt).every((line) => doc.lines[line] === doc.visible[line]);
  const headings = sections.filter(
    (section) => !section.hasParts && plain(section) && onlyMarks(section.bodyAt, section.end),
  );
  const fences =
    doc.bodyAt > 0 && doc.lines[0]?.trim() === "---" && onlyMarks(1, doc.bodyAt - 1) ? [0, doc.bodyAt - 1] : [];
  return [...fences, ...headings.flatMap(({ at, bodyAt }) => range(at, bodyAt))];
}
