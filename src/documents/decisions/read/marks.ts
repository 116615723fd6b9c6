import type { FieldPlace } from "../../../base/text/front-matter.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import {
  type DecisionStatus,
  isStruckOut,
  otherRelation,
  type Parts,
  type Relation,
  readParts,
  readStatus,
  relationOf,
  SEE,
  stripDecoration,
} from "./values.js";

/** A line, or a front matter field, that gives a record's status, its date or pointers to other records. */
export interface Mark extends Parts {
  role: "status" | "date" | "pointer";
  form: "front-matter" | "field" | "table" | "section";
  at: number;
  end: number;
  /** For a date, its label; for a pointer, its verb. */
  name: string;
  /** Absent where a status is left empty. */
  status?: DecisionStatus;
}

type Reading = Omit<Mark, "form" | "at" | "end">;

/** Where a line lies: above the first section, under `## Status`, or in a section of links. */
export type Zone = "preamble" | "status" | "links";

const DATE_LABEL =
  /^(?:date|(?:last)?(?:updated|modified)|(?:decision|status)date|decided(?:on)?|(?:accepted|rejected|deprecated|super[sc]eded)(?:date|on|at))$/;
const LEAD = /^(?:[ \t>*_+#-]|\p{Extended_Pictographic}|\ufe0f){0,20}/u;
const FIELD = /^([a-z][a-z _-]{0,30}?)[*_]{0,3}[ \t]{0,3}[:：][*_]{0,3}/i;
const BOLD_FIELD = /^([a-z][a-z -]{0,30})(?:\*\*|__)(?=[ \t])/i;
const ROW = /^[ \t]{0,3}\|[ \t*_]{0,99}([a-z][a-z _-]{0,30}?)[*_:]{0,4}[ \t]{0,99}\|/i;
const SHARED_STATUS = /[|·•] {0,3}(?:\*\*|__)?status(?:\*\*|__)?:/i;
/** `adr link` takes any verb. One word is a relation; more would be a sentence. */
const VERB =
  /^((?:is |partially |partly )?(?:[a-z]{2,20}(?:s|ed)|see|see also|part|follow-up)(?:[ -](?:by|to|on|in|with|of|from|for))?)[*_:]{0,4}[ \t]+(?=[*_(]{0,3}(?:\[|adr|\d))/i;

/** What follows the status is a successor if the status is superseded, and else a plain reference. */
export function readStatusValue(value: string, at: number): Reading {
  const found = readStatus(value);
  const relation = (found?.status === "superseded" && relationOf("superseded by")) || SEE;
  const status = found?.status ?? (stripDecoration(value) === "" ? undefined : "unknown");
  return {
    role: "status",
    name: "status",
    ...(status && { status }),
    ...readParts(found?.rest ?? value, at, relation),
  };
}

const readPointers = (relation: Relation, value: string, at: number): Reading => ({
  role: "pointer",
  name: relation.verb,
  ...readParts(value, at, relation),
});

function readField(label: string, value: string, at: number): Reading | undefined {
  const name = label.toLowerCase().replace(/[ _-]/g, "");
  if (name === "status") return readStatusValue(value, at);
  if (DATE_LABEL.test(name)) return { role: "date", name, ...readParts(value, at) };
  const relation = /\d/.test(label) ? undefined : relationOf(label);
  return relation && readPointers(relation, value, at);
}

/** Reads the field as written, since parsing the YAML would lose its comments, and all of it to one bad line. */
export function frontMatterMark({ lines }: Outline, { key, at, end }: FieldPlace): Mark | undefined {
  const text = lines.slice(at, end).join(" ");
  const value = text.slice(text.indexOf(":") + 1).replace(/^ +[>|][+-]? /, "");
  const reading = readField(key, value, at);
  return reading && { ...reading, form: "front-matter", at, end };
}

function readLine(line: string, at: number, zone: Zone): Reading | undefined {
  const text = line.replace(LEAD, "");
  if (zone === "status" && isStruckOut(text)) return readStatusValue("", at);
  const field = ROW.exec(line) ?? FIELD.exec(text) ?? BOLD_FIELD.exec(text);
  const reading = field && readField(field[1] ?? "", field.input.slice(field[0].length), at);
  const shared = zone === "preamble" && reading?.role !== "status" && SHARED_STATUS.exec(line);
  if (shared) {
    const before = readParts(line.slice(0, shared.index), at);
    const status = readStatusValue(line.slice(shared.index + shared[0].length), at);
    return { ...status, dates: [...before.dates, ...status.dates], remarks: [...before.remarks, ...status.remarks] };
  }
  if (reading) return zone !== "links" || reading.role === "pointer" ? reading : undefined;
  const [lead, verb] = VERB.exec(text) ?? [];
  if (!lead || !verb) return undefined;
  const relation = relationOf(verb) ?? (zone === "preamble" || readStatus(verb) ? undefined : otherRelation(verb));
  const pointers = relation && readPointers(relation, text.slice(lead.length), at);
  return pointers?.pointers.length ? pointers : undefined;
}

/** A comment on a marked line is text like any other, so it counts among the remarks. */
export function placeMark({ lines, visible }: Outline, at: number, form: Mark["form"], reading: Reading): Mark {
  const line = lines[at] ?? "";
  const shown = visible[at] ?? "";
  const comment =
    line === shown ? "" : line.replace(/\S/g, (unit, column: number) => (unit === shown[column] ? " " : unit));
  const remarks = comment === "" ? reading.remarks : [...reading.remarks, comment.replace(/\s+/g, " ").trim()];
  return { ...reading, remarks, form, at, end: at + 1 };
}

export function lineMark(doc: Outline, at: number, zone: Zone): Mark | undefined {
  const line = doc.visible[at] ?? "";
  const reading = readLine(line, at, zone);
  if (!reading) return undefined;
  if (ROW.test(line)) return placeMark(doc, at, "table", reading);
  const labelled = reading.role !== "pointer" || zone !== "status";
  return placeMark(doc, at, labelled ? "field" : "section", reading);
}
