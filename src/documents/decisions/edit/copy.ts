import { setFields, textField } from "../../../base/text/front-matter.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { type LinePatch, patchLines, replaceLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { lifecycleRow, lifecycleTable } from "../../planning/lifecycle-table.js";
import { type DecisionText, outlineRecord, ownNumberIn, readDecision } from "../read/decision.js";
import { readDecisionName } from "../read/file-name.js";
import { markupOf } from "../read/markup.js";
import type { KnownStatus, OwnStatuses } from "../read/status.js";
import { DATE } from "../read/tokens.js";
import { setStatus } from "./status.js";
import { headingLike, headingSpan, SYNTAX } from "./syntax.js";
import { statusWord } from "./wording.js";

/** The values that a copy of a record does not share with the original. */
export interface Identity {
  id: string;
  path: string;
  number: number | undefined;
  title: string;
  status: KnownStatus;
  day: string;
  /** The path of the original, whose number its title and front matter may repeat. */
  original: string;
  /** What stands before the title where the original shows no number, as a template does not. */
  titleLead?: string;
  ownStatuses?: OwnStatuses;
}

const SUCCESSION_VERBS = new Set(["supersedes", "supersededBy", "amends", "amendedBy"]);

/** Turns a record or a template into a new record: its own name, status, date and history, and the rest as it is. */
export function asNewRecord(text: string, identity: Identity): string {
  const { path, ownStatuses } = identity;
  const stated = setStatus(text, path, { ...identity, forget: true });
  return [removeHistory, setTitle, setDate].reduce((current, step) => {
    const doc = outlineRecord(current, path, ownStatuses);
    return patchLines(current, step(doc, readDecision(doc, path), identity));
  }, stated);
}

/** Removes the pointers to predecessors and successors, the former statuses, and swain's phases. */
function removeHistory(doc: Outline, { layout, dialect }: DecisionText, { status, day }: Identity): LinePatch[] {
  const history = layout.marks.filter((mark) =>
    mark.role === "status" ? mark.word && !mark.status : SUCCESSION_VERBS.has(mark.name),
  );
  const patches = history.map(({ at, end }): LinePatch => {
    const isParagraph = doc.lines[at - 1] === "" && doc.lines[end] === "";
    return { at, remove: end - at + (isParagraph ? 1 : 0), insert: [] };
  });
  const table = dialect === "swain" && lifecycleTable(doc);
  if (table) {
    const first = lifecycleRow(doc.lines[table.at] ?? "", statusWord(status, dialect), day, "Created");
    patches.push({ at: table.at + 2, remove: table.end - table.at - 2, insert: [first] });
  }
  return patches;
}

/** Puts another number in the place of the last one in a text, padded as that is. */
const withNumber = (text: string, number: number): string =>
  text.replace(/\d+(?:-0\d\d)?(?=\D*$)/, (old) => String(number).padStart(/^0\d*/.exec(old)?.[0].length ?? 0, "0"));

/** What stands before the title of record `number`, going by the title of the record at `path`: "8. ", "ADR 028: ". */
export function titleLeadLike(title: string, path: string, number: number | undefined): string {
  if (number === undefined) return "";
  // A heading may still show the number that its file had before it was renumbered.
  const lead = ownNumberIn(title, readDecisionName(path)) || (/^(?:\d{1,3}\.|ADR[- ]\d+:) /.exec(title)?.[0] ?? "");
  return withNumber(lead, number);
}

function setTitle(doc: Outline, record: DecisionText, identity: Identity): LinePatch[] {
  const { id, path, number, title, original, titleLead = "" } = identity;
  const leadOf = (old: string): string => titleLeadLike(old, original, number) || titleLead;
  const values: Record<string, string> = {};
  for (const key of ["title", "sidebar_label"]) {
    if (key in record.fields) values[key] = yamlText(leadOf(textField(record.fields[key]) ?? "") + title);
  }
  for (const key of ["id", "artifact", "number", "adr", "nav_order", "sidebar_position"]) {
    const old = textField(record.fields[key]) ?? "";
    if (number !== undefined && /^[\w-]*\d$/.test(old)) values[key] = withNumber(old, number);
    else if (key in record.fields && (key === "id" || key === "artifact")) values[key] = yamlText(id);
  }
  const patches = setFields(doc, values);
  const heading = record.layout.title;
  if (!heading) return patches;
  // An unchanged title keeps its own markup.
  const oldLead = ownNumberIn(heading.text, readDecisionName(original));
  const words = heading.text.slice(oldLead.length) === title ? title : SYNTAX[markupOf(path)].text(title);
  const { at, end } = headingSpan(doc, heading);
  const lines = headingLike(doc, heading, leadOf(heading.text) + words);
  return [...patches, { at, remove: end - at, insert: lines }];
}

const ANY_DATE = new RegExp(`${DATE}|y{4}[-/.]mm[-/.]dd`, "i");

function setDate(doc: Outline, { layout, fields }: DecisionText, { day }: Identity): LinePatch[] {
  const keys = ["date", "created", "last-updated", "updated"].filter((key) => key in fields);
  const inText = layout.marks.filter(({ role, form }) => form !== "front-matter" && role !== "pointer");
  const patches = inText.flatMap(({ at, valueAt, role, form }) => {
    const line = doc.lines[at] ?? "";
    // A date may share the status's line.
    if (ANY_DATE.test(line) && (role === "status" || !/[{[<]/.test(line)))
      return replaceLine(at, line.replace(ANY_DATE, day));
    if (role === "status") return [];
    return replaceLine(at, `${line.slice(0, valueAt)} ${day}${form === "table" ? " |" : ""}`);
  });
  return [...setFields(doc, Object.fromEntries(keys.map((key) => [key, day]))), ...patches];
}
