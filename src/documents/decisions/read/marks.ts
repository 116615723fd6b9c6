import { remembering } from "../../../base/lib/collections.js";
import type { FieldPlace } from "../../../base/text/front-matter.js";
import { hasLetter, LETTERS } from "../../../base/text/letters.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { type DecisionStatus, IN_PART, isStatusWord, type OwnStatuses, readStatus } from "./status.js";
import { stripDecoration } from "./tokens.js";
import { otherRelation, type Parts, type Relation, readParts, relation, relationOf, SEE } from "./values.js";
import { dictionary, leadingPhrase } from "./vocabulary.js";
import { unwrapLine } from "./wrapping.js";

/** A record's outline, with the team's own words for statuses. */
export interface RecordOutline extends Outline {
  ownStatuses?: OwnStatuses;
}

/** A line, or a front matter field, that gives a record's status, its date or pointers to other records. */
export interface Mark extends Parts {
  role: "status" | "date" | "pointer";
  /** `log` is an entry in a list of dated statuses. */
  form: "front-matter" | "field" | "table" | "section" | "log";
  at: number;
  end: number;
  /** For a date, its label; for a pointer, its verb. */
  name: string;
  /** Absent where a status is left empty, or is a former one. */
  status?: DecisionStatus;
  /** The status as written, if it is a known one. */
  word?: string;
  /** The column after the label. */
  valueAt: number;
}

type Reading = Omit<Mark, "form" | "at" | "end" | "valueAt"> & { value: string };

/** Where a line lies: above the first section, under `## Status`, or in a section of links. */
export type Zone = "preamble" | "status" | "links";

const DATE_LABEL =
  /^(?:(?:last)?(?:updated|modified)|(?:decision|status|rev)date|decided(?:on)?|(?:accepted|rejected|deprecated|super[sc]eded)(?:date|on|at))$/;
const LEAD = /^(?:[\s>*_+#=-]|\p{Extended_Pictographic}|\ufe0f){0,20}/u;
/** Perhaps with a translation, as in "ステータス (Status)". */
const LABEL = `[${LETTERS}][${LETTERS} _-]{0,30}?(?: ?[(（/][${LETTERS} ]{1,20}[)）]?)?`;
/** `Status: x`, AsciiDoc's and reStructuredText's `:status: x`, and TOML's `status = x`. */
const FIELD = new RegExp(`^:?(${LABEL})[*_]{0,3}(?:\\s{0,3}[:：](?!(?:doc|ref):)| =(?= "))[*_]{0,3}`, "u");
const BOLD_FIELD = new RegExp(`^(${LABEL})(?:\\*\\*|__)(?=[ \\t])`, "u");
const ROW = new RegExp(`^[ \\t]{0,3}\\|[ \\t*_]{0,99}(${LABEL})[*_:]{0,4}[ \\t]{0,99}\\|`, "u");
/** Where a further field starts on a line: at a bold label, or at a plain one that we know. */
const NEXT_FIELD = new RegExp(
  [
    String.raw`(?<=[\s|·•])(?=\*\*[${LETTERS}][${LETTERS} -]{0,30}(?:\*\*:|:\*\*))`,
    /(?<=[\s|·•])(?=(?:Status|Date|Supersedes|Superseded by|Amends|Amended by|Previously):\s)/.source,
    /(?<=[|·•] {0,3})(?=(?:__)?[sS]tatus(?:__)?:)/.source,
  ].join("|"),
  "u",
);
const REFERENCE_FOLLOWS =
  /^[*_:]{0,4}[ \t]+(?=[*_(]{0,3}(?:\[|\d|`|<<|link:|xref:|:doc:|:ref:|(?:[a-z]+-){0,3}adr|[a-z]+-\d))/i;

/** Every reference has one of these. Most headings have none, and looking for a verb is slow. */
const MAY_REFER = /[[\d`<:]|adr/i;
/** `adr link` takes any verb. One word is a relation; more would be a sentence. */
const ANY_VERB =
  /^(?:is |partially |partly )?(?:[a-z]{2,20}(?:s|ed)|see also|see|part|follow-up)(?:[ -](?:by|to|on|in|with|of|from|for))?\b/i;

const findLabel = dictionary("status", "date", "previously", "changelog", "context", "decision", "consequences");

/** What a label or heading stands for, in any language. With a translation beside it, the two have to agree. */
export const termOf = remembering((label): ReturnType<typeof findLabel> => {
  if (label.length > 200) return undefined;
  const names = stripDecoration(label.replace(/^\d+\.? /, "")).split(/[(（/]/);
  const [term, ...translations] = names.map((name) => findLabel(stripDecoration(name)));
  return translations.every((each) => each === term) ? term : undefined;
}, 5000);

/** What follows the status is a successor if the status is superseded, and else a plain reference. */
export function readStatusValue({ ownStatuses }: RecordOutline, value: string, at: number): Reading {
  const found = readStatus(value, ownStatuses);
  const reading = { role: "status", name: "status", value } as const;
  if (!found) {
    const stated = stripDecoration(value) !== "";
    return { ...reading, ...(stated && { status: "unknown" }), ...readParts(value, at, SEE) };
  }
  const { status, word, inPart, rest } = found;
  const plain = status === "superseded" ? relation("supersededBy") : SEE;
  return { ...reading, status, word, ...readParts(rest, at, inPart ? relation("amendedBy") : plain) };
}

/** A status that no longer counts. Its remarks, dates and pointers still do. */
export const asFormer = <T extends { status?: DecisionStatus }>({ status: _, ...rest }: T): Omit<T, "status"> => rest;

const IN_PART_KINDS: Record<string, Relation> = { supersedes: relation("amends"), supersededBy: relation("amendedBy") };

function readPointers(stated: Relation, value: string, at: number): Reading {
  const meant = (IN_PART.test(value) && IN_PART_KINDS[stated.kind]) || stated;
  return { role: "pointer", name: meant.verb, value, ...readParts(value, at, meant) };
}

function readField(doc: RecordOutline, label: string, value: string, at: number): Reading | undefined {
  const term = termOf(label);
  if (term === "status") return readStatusValue(doc, value, at);
  if (term === "previously") {
    const former = readStatusValue(doc, value, at);
    return former.word === undefined ? undefined : asFormer(former);
  }
  const name = term === "date" ? term : label.toLowerCase().replace(/[ _-]/g, "");
  if (term === "date" || DATE_LABEL.test(name)) return { role: "date", name, value, ...readParts(value, at) };
  const stated = /\d/.test(label) ? undefined : relationOf(label);
  return stated && readPointers(stated, value, at);
}

/** Reads the field as written, since parsing the YAML would lose its comments, and all of it to one bad line. */
export function frontMatterMark(doc: RecordOutline, { key, at, end }: FieldPlace): Mark | undefined {
  const text = doc.lines.slice(at, end).join(" ");
  const valueAt = text.indexOf(":") + 1;
  const reading = readField(doc, key, text.slice(valueAt).replace(/^ +[>|][+-]? /, ""), at);
  if (!reading) return undefined;
  const { value: _, ...mark } = reading;
  return { ...mark, form: "front-matter", at, end, valueAt };
}

function readLabelled(doc: RecordOutline, line: string, at: number): Reading | undefined {
  const text = line.replace(LEAD, "");
  const field = ROW.exec(line) ?? FIELD.exec(text) ?? BOLD_FIELD.exec(text);
  return field ? readField(doc, field[1] ?? "", field.input.slice(field[0].length), at) : undefined;
}

/** The fields of a line, if it has several. A formatter joins fields that were written on lines of their own. */
export const splitFields = (line: string): string[] =>
  line.length > 2000 || !line.includes(":") ? [line] : line.split(NEXT_FIELD);

/** "**Date**: 2026-01-02 | **Status**: Accepted" is one mark: the status, with the dates and pointers of all its fields. */
function readSharedLine(doc: RecordOutline, line: string, at: number): Reading | undefined {
  const fields = splitFields(line).filter(hasLetter);
  if (fields.length < 2 || ROW.test(line)) return undefined;
  const readings = fields.map((field) => readLabelled(doc, field, at));
  const main = readings.find((each) => each?.status) ?? readings.find(Boolean);
  if (!main) return undefined;
  const parts = fields.map((field, index) => readings[index] ?? readParts(field, at));
  return {
    ...main,
    value: main.value + fields.slice(readings.indexOf(main) + 1).join(""),
    pointers: parts.flatMap(({ pointers }) => pointers),
    dates: parts.flatMap(({ dates }) => dates),
    remarks: parts.flatMap(({ remarks }) => remarks),
  };
}

/** "Supersedes [3. X](0003-x.md)" */
function readSentence(doc: RecordOutline, text: string, at: number, zone: Zone): Reading | undefined {
  if (!MAY_REFER.test(text)) return undefined;
  const known = leadingPhrase(text, relationOf);
  if (!known && zone === "preamble") return undefined;
  const verb = known?.phrase ?? ANY_VERB.exec(text)?.[0];
  const gap = verb && REFERENCE_FOLLOWS.exec(text.slice(verb.length))?.[0];
  if (!verb || !gap) return undefined;
  if (!known && readStatus(verb, doc.ownStatuses)) return undefined;
  const reading = readPointers(known?.meaning ?? otherRelation(verb), text.slice(verb.length + gap.length), at);
  return reading.pointers.length > 0 ? reading : undefined;
}

function readLine(doc: RecordOutline, line: string, at: number, zone: Zone): Reading | undefined {
  const text = line.replace(LEAD, "");
  const struck = zone === "status" && /^~~(.*)~~$/.exec(stripDecoration(text))?.[1];
  if (struck && isStatusWord(struck, doc.ownStatuses)) return readStatusValue(doc, "", at);
  const reading = (zone !== "links" && readSharedLine(doc, line, at)) || readLabelled(doc, line, at);
  if (reading) return zone !== "links" || reading.role === "pointer" ? reading : undefined;
  return readSentence(doc, text, at, zone);
}

/** A comment on a marked line is text like any other, so it counts among the remarks. */
export function placeMark(doc: Outline, at: number, form: Mark["form"], reading: Reading): Mark {
  const line = doc.lines[at] ?? "";
  const shown = doc.visible[at] ?? "";
  const comment =
    line === shown ? "" : line.replace(/\S/g, (unit, column: number) => (unit === shown[column] ? " " : unit));
  const { value, ...mark } = reading;
  const remarks = comment === "" ? mark.remarks : [...mark.remarks, comment.replace(/\s+/g, " ").trim()];
  const { text, end } = unwrapLine(doc, at);
  return { ...mark, remarks, form, at, end, valueAt: text.length - value.length };
}

/** A line that has no label, read as a status. It may be a heading, a quote or an item of a list. */
export function bareStatusMark(doc: RecordOutline, at: number, form: Mark["form"]): Mark {
  const value = unwrapLine(doc, at).text.replace(/^\s{0,9}(?:(?:#{1,6}|={2,6}|[>*+-])\s+){0,3}/, "");
  return placeMark(doc, at, form, readStatusValue(doc, value, at));
}

export function lineMark(doc: RecordOutline, at: number, zone: Zone): Mark | undefined {
  const reading = readLine(doc, unwrapLine(doc, at).text, at, zone);
  if (!reading) return undefined;
  if (ROW.test(doc.visible[at] ?? "")) return placeMark(doc, at, "table", reading);
  const labelled = reading.role !== "pointer" || zone !== "status";
  return placeMark(doc, at, labelled ? "field" : "section", reading);
}
