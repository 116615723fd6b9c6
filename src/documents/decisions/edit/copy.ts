import { setFields } from "../../../base/text/front-matter.js";
import { toMarkdown } from "../../../base/text/markdown/inline.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { type LinePatch, patchLines, replaceLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { lifecycleRow, lifecycleTable } from "../../planning/lifecycle-table.js";
import { type DecisionText, readDecision } from "../read/decision.js";
import { type KnownStatus, setStatus, statusSpan, statusWord } from "./status.js";

/** The values that a copy of a record does not share with the original. */
export interface Identity {
  id: string;
  number: number | undefined;
  title: string;
  status: KnownStatus;
  day: string;
}

const SUCCESSION_VERBS = new Set(["supersedes", "supersededBy", "amends", "amendedBy"]);
const NUMBERED_TITLE = /^(?:(\d+)\.|\(?ADR[- ]?\d+(?:-\d+)?\)?(\s?[:.–—-]?))\s+/i;

/** Turns the text of one record into a new record: its own name, status, date and history, and the rest as it is. */
export function asNewRecord(text: string, path: string, identity: Identity): string {
  const steps = [removePointers, setTitle, setDate];
  const stated = setStatus(text, path, identity);
  return steps.reduce((current, step) => {
    const doc = outline(current);
    return patchLines(current, step(doc, readDecision(doc, path), identity));
  }, stated);
}

function removePointers(doc: Outline, { layout, dialect }: DecisionText, { status, day }: Identity): LinePatch[] {
  const patches = layout.marks.flatMap((mark): LinePatch[] => {
    const { at, end, role, name, form, pointers } = mark;
    if (role === "status" && pointers.length > 0 && form === "front-matter") {
      return setFields(doc, { status: statusWord(status, dialect) });
    }
    if (role === "status" && pointers.length > 0 && form !== "table") {
      const { start, word, end: stop } = statusSpan(doc, mark);
      const line = doc.lines[at] ?? "";
      const emphasis = /\s([*_]+)$/.exec(line.slice(Math.max(start, word - 4), word))?.[1] ?? "";
      return [replaceLine(at, line.slice(0, stop) + emphasis)];
    }
    if (role !== "pointer" || !SUCCESSION_VERBS.has(name)) return [];
    const alone = doc.lines[at - 1] === "" && doc.lines[end] === "";
    return [{ at: alone ? at - 1 : at, remove: end - at + (alone ? 1 : 0), insert: [] }];
  });
  const table = dialect === "swain" && lifecycleTable(doc);
  if (table) {
    const first = lifecycleRow(doc.lines[table.at] ?? "", statusWord(status, dialect), day, "Created");
    patches.push({ at: table.at + 2, remove: table.end - table.at - 2, insert: [first] });
  }
  return patches;
}

function setTitle(doc: Outline, record: DecisionText, { id, number, title }: Identity): LinePatch[] {
  const patches = setExistingFields(doc, record, { title: yamlText(title), artifact: yamlText(id), id: yamlText(id) });
  const heading = record.layout.title;
  if (!heading) return patches;
  const [prefix = "", plain, mark] = NUMBERED_TITLE.exec(heading.text) ?? [];
  const numbering = plain ? `${number}. ` : `${id}${mark} `;
  const name = prefix === "" || number === undefined ? "" : numbering;
  const words = title === record.title ? heading.text.slice(prefix.length) : toMarkdown(title);
  return [
    ...patches,
    replaceLine(heading.at, `${heading.underlined ? "" : `${"#".repeat(heading.level)} `}${name}${words}`),
  ];
}

function setDate(doc: Outline, record: DecisionText, { day }: Identity): LinePatch[] {
  const patches = setExistingFields(doc, record, { date: day, created: day });
  const { dateAt } = record;
  if (dateAt === undefined || dateAt < doc.bodyAt) return patches;
  const line = doc.lines[dateAt] ?? "";
  const written = /\d{4}-\d\d-\d\d/.test(line) ? /\d{4}-\d\d-\d\d/ : record.date;
  return written ? [...patches, replaceLine(dateAt, line.replace(written, day))] : patches;
}

const setExistingFields = (doc: Outline, { fields }: DecisionText, values: Record<string, string>): LinePatch[] =>
  setFields(doc, Object.fromEntries(Object.entries(values).filter(([key]) => Object.hasOwn(fields, key))));
