import { range } from "../../../base/lib/collections.js";
import { fieldPlaces } from "../../../base/text/front-matter.js";
import type { Heading, Outline } from "../../../base/text/markdown/outline.js";
import {
  asFormer,
  bareStatusMark,
  frontMatterMark,
  lineMark,
  type Mark,
  placeMark,
  type RecordOutline,
  readStatusValue,
  termOf,
} from "./marks.js";
import { readStatus } from "./status.js";
import { stripDecoration } from "./tokens.js";
import { unwrapLine } from "./wrapping.js";

/** Line indexes from `at` up to, not including, `end`. */
export interface Span {
  at: number;
  end: number;
}

/** A heading, whose own lines end at `bodyAt`, and what stands under it up to the next heading of any level. */
export interface Section extends Span {
  /** As written. */
  heading: string;
  name: string;
  /** What its heading means, in any language. */
  term: ReturnType<typeof termOf>;
  level: number;
  bodyAt: number;
  /** Whether a deeper heading follows. */
  hasParts: boolean;
}

/** Where a record keeps its status, date and pointers. The rest of it is its text. */
export interface Layout {
  title: Heading | undefined;
  sections: Section[];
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

export const nonBlankLines = ({ visible }: Outline, { bodyAt, end }: Pick<Section, "bodyAt" | "end">): number[] =>
  range(bodyAt, end).filter((line) => visible[line]?.trim());

export function readLayout(doc: RecordOutline): Layout {
  const { title, sections } = readSections(doc);
  const [first, second] = sections;
  const body = /^meta(?:data)?$/.test(first?.name ?? "") ? second : first;
  const statusSection = sections.find(
    ({ term, level }) => term === "status" && level <= Math.max(2, first?.level ?? 0),
  );
  const links = sections.filter(({ name }) => LINKS.test(name));
  const usual = [
    ...fieldPlaces(doc).flatMap((place) => frontMatterMark(doc, place) ?? []),
    ...preambleMarks(doc, body?.at ?? doc.lines.length, title),
    ...(statusSection ? statusMarks(doc, statusSection) : []),
    ...links.flatMap((section) => nonBlankLines(doc, section).flatMap((at) => lineMark(doc, at, "links") ?? [])),
  ];
  const fallback = usual.some(({ status }) => status) ? [] : fallbackMarks(doc, sections, body);
  // "Superseded by ADR-9" is a pointer, until it turns out to be the status.
  const fallbackLines = new Set(fallback.map(({ at }) => at));
  const replaced = ({ at, end }: Mark): boolean => range(at, end).some((line) => fallbackLines.has(line));
  const sorted = [...usual.filter((mark) => !replaced(mark)), ...fallback].sort((a, b) => a.at - b.at);
  const marks: Mark[] = [];
  // The further lines of a wrapped mark were read by themselves too.
  for (const mark of sorted) if (mark.at >= (marks.at(-1)?.end ?? 0)) marks.push(mark);
  const table = sections.find(({ name }) => name === "lifecycle");
  const rows = table ? nonBlankLines(doc, table).filter((at) => doc.visible[at]?.startsWith("|")) : [];
  return {
    title,
    sections,
    marks,
    statuses: marks.filter((mark) => mark.status),
    statusSection,
    frames: framesOf(doc, marks, statusSection ? [statusSection, ...links] : links),
    lifecycle: rows.slice(2),
  };
}

/** Whether a heading is really a field above a rule, "## Status: Accepted", or "### Accepted" under "## Status". */
function holdsValue(doc: RecordOutline, { at, level, underlined, text }: Heading, above: Heading | undefined): boolean {
  const mark = lineMark(doc, at, "status");
  if (underlined && level === 2 && mark?.role !== "status" && (mark || text.includes(":"))) return true;
  if (mark?.status) return level > 1 || mark.word !== undefined;
  if (!above || above.level >= level || termOf(above.text) !== "status") return false;
  return readStatus(text, doc.ownStatuses) !== undefined;
}

function readSections(doc: RecordOutline): { title: Heading | undefined; sections: Section[] } {
  const headings = doc.headings.filter((heading, index) => !holdsValue(doc, heading, doc.headings[index - 1]));
  const sections = headings.map((heading, index) => ({
    heading: heading.text,
    name: stripDecoration(heading.text.replace(/^\d+\.? /, "")).toLowerCase(),
    term: termOf(heading.text),
    level: heading.level,
    hasParts: (headings[index + 1]?.level ?? 0) > heading.level,
    at: heading.at,
    bodyAt: heading.at + (heading.underlined ? 2 : 1),
    end: headings[index + 1]?.at ?? doc.lines.length,
  }));
  const [top] = headings;
  const looksLikeTitle = top && (top.level === 1 || /^(?:adr\W?)?\d/i.test(top.text));
  if (!looksLikeTitle || sections[0]?.term === "status") return { title: undefined, sections };
  return { title: top, sections: sections.slice(1) };
}

function preambleMarks(doc: RecordOutline, end: number, title: Heading | undefined): Mark[] {
  const marks: Mark[] = [];
  let prose = 0;
  for (let at = doc.bodyAt; at < end && prose < MAX_PREAMBLE_LINES; at++) {
    if (at === title?.at || !doc.visible[at]?.trim()) continue;
    const mark = columnMark(doc, at) ?? (isTableHead(doc, at) ? undefined : lineMark(doc, at, "preamble"));
    if (mark) marks.push(mark);
    else prose++;
    at = (mark?.end ?? at + 1) - 1;
  }
  return marks;
}

const isDivider = (line = ""): boolean => /^\|[ :]*-[ :|-]*$/.test(line);

/** A two-column table may have the status in its head, where a table of columns has only labels. */
const isTableHead = (doc: RecordOutline, at: number): boolean =>
  isDivider(doc.visible[at + 1]) && lineMark(doc, at, "preamble")?.status === "unknown";

/** The first row of a table that has a Status column. */
function columnMark(doc: RecordOutline, at: number): Mark | undefined {
  if (!isDivider(doc.visible[at - 1]) || lineMark(doc, at - 2, "preamble")?.word) return undefined;
  const column = (doc.visible[at - 2] ?? "").split("|").findIndex((cell) => termOf(cell) === "status");
  if (column === -1) return undefined;
  const cells = (doc.visible[at] ?? "").split("|");
  const valueAt = cells.slice(0, column).join("|").length + 1;
  const statusFirst = [...cells.splice(column, 1), ...cells].join("|");
  return { ...placeMark(doc, at, "table", readStatusValue(doc, statusFirst, at)), valueAt };
}

function statusMarks(doc: RecordOutline, section: Section): Mark[] {
  const written = nonBlankLines(doc, section);
  const lines: { at: number; mark: Mark | undefined }[] = [];
  for (const at of written) {
    if (at >= (lines.at(-1)?.mark?.end ?? 0)) lines.push({ at, mark: lineMark(doc, at, "status") });
  }
  const marks = lines.flatMap(({ mark }) => mark ?? []);
  const choices = checklistMarks(doc, written);
  if (choices.length > 0) return [...choices, ...marks];
  const successor = marks.find(({ name, pointers }) => name === "supersededBy" && pointers.length > 0);
  const first = lines.find(({ mark }) => !mark || mark.status || mark === successor);
  if (first?.mark?.status) return marks;
  const stated = first && !first.mark ? bareStatusMark(doc, first.at, "section") : undefined;
  const line = doc.visible[first?.at ?? -1] ?? "";
  // adr-tools removes "Accepted" and adds its pointer below any prose, even if that is "Approved by the board."
  const prose = successor && /^(?:approved|implemented|active|proposed) .*\.$/i.test(line.trim());
  if (stated?.word && !prose) {
    const unlabelled = lines.flatMap(({ at, mark }) => (mark ? [] : at));
    const log = logMarks(doc, stated.dates.length > 0 ? unlabelled : [], "dated");
    return [...(log.length > 1 ? log : [stated]), ...marks];
  }
  if (successor) {
    return marks.map((mark) => (mark === successor ? { ...mark, role: "status", status: "superseded" } : mark));
  }
  // A few words are a status that we do not know. A sentence is text.
  if (stated?.status && stripDecoration(line).split(" ").length <= 4) return [stated, ...marks];
  // "Superseded in part by ADR-9" and "Deprecated by ADR-9" are pointers, unless nothing else gives a status.
  const alone = marks
    .map(({ at }) => bareStatusMark(doc, at, "section"))
    .find(({ word }) => /super|repl|depr/i.test(word ?? ""));
  return marks.map((mark) => (mark.at === alone?.at ? alone : mark));
}

/** A list of statuses with boxes. The last that is ticked counts. */
function checklistMarks(doc: RecordOutline, lines: number[]): Mark[] {
  const choices = lines.flatMap((at) => {
    const [, box, value] = /^[-*+] +\[([ x])\] +(.*)/i.exec(unwrapLine(doc, at).text) ?? [];
    if (value === undefined) return [];
    const mark = placeMark(doc, at, "section", readStatusValue(doc, value, at));
    return mark.word ? { mark, ticked: box !== " " } : [];
  });
  const chosen = choices.findLast(({ ticked }) => ticked)?.mark;
  return chosen ? choices.map(({ mark }) => (mark === chosen ? mark : asFormer(mark))) : [];
}

/** The entries of a log that state a status. The latest counts: the last, unless ISO dates say otherwise. */
function logMarks(doc: RecordOutline, lines: number[], only?: "dated"): Mark[] {
  const entries = lines
    .map((at) => logEntryMark(doc, at))
    .filter(({ word, dates }) => word && (!only || dates.length > 0));
  const dayOf = ({ dates }: Mark): string => /^\d{4}-\d\d-\d\d/.exec(dates[0] ?? "")?.[0] ?? "";
  const latest = (entries.every(dayOf) ? entries.toSorted((a, b) => dayOf(a).localeCompare(dayOf(b))) : entries).at(-1);
  return entries.map((entry) => (entry === latest ? entry : asFormer(entry)));
}

/** The status may end the entry, as in "[First version](…) - approved (2026-01-02)" or in a table's last column. */
function logEntryMark(doc: RecordOutline, at: number): Mark {
  const whole = bareStatusMark(doc, at, "log");
  if (whole.word) return whole;
  const line = unwrapLine(doc, at).text;
  const starts = [...line.slice(0, 500).matchAll(/ [-–—] |: |\|/g)].map(({ index }) => index + 1);
  for (const start of starts) {
    const found = readStatus(line.slice(start), doc.ownStatuses);
    if (found && !/^ +\p{L}/u.test(found.rest)) return { ...whole, status: found.status, word: found.word };
  }
  return whole;
}

/** The places that count only in a record with no other status, and only for a word that we know. */
function fallbackMarks(doc: RecordOutline, sections: Section[], body: Section | undefined): Mark[] {
  const top = nonBlankLines(doc, { bodyAt: doc.bodyAt, end: body?.at ?? doc.lines.length }).slice(
    0,
    MAX_PREAMBLE_LINES,
  );
  const afterSubtitle = body && !body.term ? nonBlankLines(doc, body).slice(0, 6) : [];
  const candidates = [
    // `stage: accepted`, and `status:accepted`, which without its space is no YAML.
    ...range(1, doc.bodyAt - 1)
      .filter((at) => /^(?:stage:|state:|status:\S)/i.test(doc.lines[at] ?? ""))
      .map((at) => frontMatterMark(doc, { key: "status", at, end: at + 1 })),
    // A badge, or the line below "**Status**".
    ...top
      .filter((at, index) => isBadge(doc.visible[at]) || termOf(doc.visible[top[index - 1] ?? -1] ?? "") === "status")
      .map((at) => bareStatusMark(doc, at, "section")),
    ...top.map((at) => stateMark(doc, at)),
    ...unusualStatusSections(sections)
      .flatMap((section) => nonBlankLines(doc, section).slice(0, 1))
      .map((at) => bareStatusMark(doc, at, "section")),
    ...afterSubtitle.map((at) => lineMark(doc, at, "preamble")),
  ];
  const found = candidates.find((mark) => mark?.status && mark.word);
  if (found) return [found];

  const changelog = sections.find(({ term }) => term === "changelog");
  const entries = changelog ? nonBlankLines(doc, changelog).filter((at) => /^[-*+|]/.test(doc.visible[at] ?? "")) : [];
  const log = logMarks(doc, entries);
  const latest = log.find(({ status }) => status);
  // "Initial draft" at the start of a longer log says nothing about today.
  return latest?.status === "proposed" && latest.at !== entries.at(-1) ? [] : log;
}

/** "State: accepted". The label is too common to count with a word that we do not know. */
function stateMark(doc: RecordOutline, at: number): Mark | undefined {
  const [, value] = /^[-*+_ ]{0,5}state[*_]{0,2}:[*_]{0,2}(.*)/i.exec(unwrapLine(doc, at).text) ?? [];
  return value === undefined ? undefined : placeMark(doc, at, "field", readStatusValue(doc, value, at));
}

/** Each "State" section, and each "### Status" that is part of the decision. */
function unusualStatusSections(sections: Section[]): Section[] {
  const found: Section[] = [];
  let parent: Section | undefined;
  for (const section of sections) {
    if (section.name === "state" || (section.term === "status" && isMain(parent))) found.push(section);
    if (section.level <= 2) parent = section;
  }
  return found;
}

const isMain = (section: Section | undefined): boolean =>
  section?.term === "decision" || section?.term === "consequences";

const isBadge = (line = ""): boolean => /^\[?!\[/.test(line) && /status|badge/i.test(line);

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
