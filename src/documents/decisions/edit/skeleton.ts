import { fieldPlaces } from "../../../base/text/front-matter.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { readSections } from "../../../base/text/markdown/sections.js";
import { insertLines, type LinePatch, lineEndOf, patchLines } from "../../../base/text/text.js";
import { packageText } from "../../../package.js";
import type { DecisionRecord } from "../decisions.js";
import { outlineRecord, readDecision } from "../read/decision.js";
import { ENGLISH } from "../read/languages.js";
import { nonBlankLines, type Section } from "../read/layout.js";
import { termOf } from "../read/marks.js";
import { type Markup, markupOf } from "../read/markup.js";
import { DATE } from "../read/tokens.js";
import { wordFor } from "../read/vocabulary.js";
import { headingSpan, SYNTAX, sectionHeading } from "./syntax.js";
import { textLanguage } from "./wording.js";

/** The keys that every record of a series repeats, or that `asNewRecord` fills in. */
const SHARED_KEY =
  /^(?:title|id|number|adr|created|layout|parent|grand_parent|nav_order|sidebar_label|sidebar_position)$/;

const MAIN_SECTIONS = ["context", "decision", "consequences"] as const;

/** A record without its text: the head and the sections that it shares with most of its neighbours. */
export function skeletonOf(model: DecisionRecord, neighbours: DecisionRecord[]): string {
  const { outline: doc, text, markup } = model;
  const { sections, title, statusSection, statuses } = text.layout;
  const language = textLanguage(doc, text);
  const hint = (heading: string): string[] => (language === ENGLISH ? hintFor(heading, markup) : []);
  const mostHave = (test: (section: Section) => boolean): boolean =>
    2 * neighbours.filter((each) => each.text.layout.sections.some(test)).length > neighbours.length;

  const kept = sections.flatMap((section) => {
    const stated = statuses.filter(({ at }) => at > section.at && at < section.end);
    const isMain = section.level <= (sections[0]?.level ?? 0) || section.term !== undefined;
    const isUsual = isMain && mostHave(({ name }) => name === section.name);
    if (section !== statusSection && stated.length === 0 && !isUsual) return [];
    const heading = doc.lines.slice(startOf(doc, section), section.bodyAt);
    return {
      term: section.term,
      blocks: [heading, stated.map(({ at }) => doc.visible[at] ?? ""), hint(section.heading)],
    };
  });
  // Neighbours that share so little say nothing about what belongs in a record.
  const shareLittle = kept.filter(({ term }) => term !== "status").length < 2;
  for (const [index, term] of MAIN_SECTIONS.entries()) {
    if (kept.some((each) => each.term === term) || !(shareLittle || mostHave((each) => each.term === term))) continue;
    const heading = wordFor(language, term);
    const later = kept.findIndex((each) => MAIN_SECTIONS.slice(index).some((next) => next === each.term));
    const blocks = [sectionHeading(doc, markup, title, heading), hint(heading)];
    kept.splice(later === -1 ? kept.length : later, 0, { term, blocks });
  }
  const blocks = [frontMatterOf(model), ...headOf(model), ...kept.flatMap((each) => each.blocks)];
  const lines = blocks.filter((block) => block.length > 0).flatMap((block) => [...block, ""]);
  return lines.join(lineEndOf(model.document.text));
}

/** The first line of a section, which is the overline if its heading has one. */
const startOf = (doc: Outline, { at, bodyAt }: Section): number =>
  headingSpan(doc, { at, underlined: bodyAt - at > 1 }).at;

function frontMatterOf({ outline: doc, text }: DecisionRecord): string[] {
  const marked = new Set(text.layout.marks.filter(({ role }) => role !== "pointer").map(({ at }) => at));
  const places = fieldPlaces(doc).filter(({ key, at }) => marked.has(at) || SHARED_KEY.test(key));
  return places.length === 0 ? [] : ["---", ...places.flatMap(({ at, end }) => doc.lines.slice(at, end)), "---"];
}

/** The paragraphs above the first section, cut down to the title, the status and the date. */
function headOf({ outline: doc, text }: DecisionRecord): string[][] {
  const { title, sections, marks } = text.layout;
  const kept = new Map<number, string>();
  const keep = (at: number, end: number): void => {
    for (let line = at; line < end; line++) if (!kept.has(line)) kept.set(line, doc.lines[line] ?? "");
  };
  if (title) keep(headingSpan(doc, title).at, headingSpan(doc, title).end);
  for (const { at, role, form, name, valueAt } of marks) {
    if (at < doc.bodyAt || at > (sections[0]?.at ?? at) || (role !== "status" && name !== "date")) continue;
    const line = doc.lines[at] ?? "";
    kept.set(at, form === "table" ? withoutOtherCells(line, valueAt) : line);
    if (form === "section" && termOf(doc.lines[at - 2] ?? "") === "status") keep(at - 2, at);
    if (form !== "table") continue;
    let top = at;
    while (doc.lines[top - 1]?.startsWith("|")) top--;
    keep(top, top + 2);
  }
  const paragraphs = new Map<number, string[]>();
  let paragraph = 0;
  for (let at = doc.bodyAt; at < (sections[0]?.at ?? doc.lines.length); at++) {
    const line = kept.get(at);
    if (!doc.lines[at]?.trim()) paragraph++;
    else if (line !== undefined) paragraphs.set(paragraph, [...(paragraphs.get(paragraph) ?? []), line]);
  }
  return [...paragraphs.values()];
}

/** In a table of columns, the cells beside the status and the date belong to the old record. */
function withoutOtherCells(row: string, valueAt: number): string {
  const cells = row.split("|");
  const own = row.slice(0, valueAt).split("|").length - 1;
  const isKept = (cell: string, index: number): boolean =>
    index === own || termOf(cell) !== undefined || new RegExp(DATE, "i").test(cell);
  return cells.map((cell, index) => (isKept(cell, index) || cell === "" ? cell : " ")).join("|");
}

/** The comment that says what belongs under a heading, if it is one that we know. */
function hintFor(heading: string, markup: Markup): string[] {
  const term = termOf(heading);
  const known = readSections(packageText("templates/decisions/sections.md")).find(
    ({ name }) => name.toLowerCase() === heading.toLowerCase() || (term && termOf(name) === term),
  );
  const words = /<!-- (.*) -->/.exec(known?.lines.join("\n") ?? "")?.[1];
  return words ? [SYNTAX[markup].comment(words)] : [];
}

/** Adds the drivers, the pros and cons of each option, and the confirmation, where the text lacks them. */
export function withFullSections(text: string, path: string): string {
  const doc = outlineRecord(text, path);
  const { sections, title } = readDecision(doc, path).layout;
  const markup = markupOf(path);
  const top = sections.filter(({ level }) => level === sections[0]?.level);
  const context = top.findIndex(({ term }) => term === "context");
  const afterContext = context === -1 ? top.find(({ term }) => term === "decision") : top[context + 1];
  const last = top.find(({ name }) => /^(?:diagram|lifecycle|links|more information)$/.test(name));
  const places = {
    "Decision Drivers": afterContext,
    ...(!sections.some(({ name }) => /options|alternatives/.test(name)) && { "Considered Options": afterContext }),
    "Pros and Cons of the Options": last,
    Confirmation: last,
  };
  const patches = Object.entries(places)
    .filter(([heading]) => !sections.some(({ name }) => name === heading.toLowerCase()))
    .map(([heading, before]): LinePatch => {
      const lines = [...sectionHeading(doc, markup, title, heading), "", ...hintFor(heading, markup), ""];
      return insertLines(before ? startOf(doc, before) : doc.lines.length, ...lines);
    });
  return patchLines(text, patches);
}

/** A folder's template, with a plain status in place of whatever its Status section explains. */
export function withPlainStatus(template: string, path: string, word: string): string {
  const doc = outlineRecord(template, path);
  const { statusSection } = readDecision(doc, path).layout;
  if (!statusSection) return template;
  const [first, ...others] = nonBlankLines(doc, statusSection);
  if (first === undefined) return template;
  return patchLines(template, [{ at: first, remove: (others.at(-1) ?? first) + 1 - first, insert: [word] }]);
}
