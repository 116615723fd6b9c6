import { fieldPlaces, setFields, textField } from "../../../base/text/front-matter.js";
import { insertLines, type LinePatch, patchLines, replaceLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { recordPhase } from "../../planning/lifecycle-table.js";
import { type DecisionText, type Dialect, outlineRecord, readDecision } from "../read/decision.js";
import type { Language } from "../read/languages.js";
import type { Mark, RecordOutline } from "../read/marks.js";
import { splitFields } from "../read/marks.js";
import { type Markup, markupOf } from "../read/markup.js";
import { EMOJI_CODE, type KnownStatus, type OwnStatuses, readStatus } from "../read/status.js";
import { stripDecoration } from "../read/tokens.js";
import { wordFor } from "../read/vocabulary.js";
import { unwrapLine } from "../read/wrapping.js";
import { fieldBelow, paragraphEnd, type Reference } from "./pointers.js";
import { headingSpan, sectionHeading } from "./syntax.js";
import { matchCase, statusLanguage, statusWord, textLanguage } from "./wording.js";

export interface StatusChange {
  status: KnownStatus;
  day: string;
  successor?: Reference;
  ownStatuses?: OwnStatuses;
  /** For a copy that becomes a new record: what was said of the old status is not kept. */
  forget?: boolean;
}

/** A change of status, with the record that it is made in. */
interface Editing extends StatusChange {
  doc: RecordOutline;
  record: DecisionText;
  language: Language;
}

const SIGNS: Record<KnownStatus, { emoji: string; code: string; colour: string }> = {
  proposed: { emoji: "📝", code: ":memo:", colour: "yellow" },
  accepted: { emoji: "✅", code: ":white_check_mark:", colour: "green" },
  rejected: { emoji: "❌", code: ":x:", colour: "red" },
  deprecated: { emoji: "⚠️", code: ":warning:", colour: "orange" },
  superseded: { emoji: "🔄", code: ":arrows_counterclockwise:", colour: "lightgrey" },
};

/** Changes the status in the record's own form and language. Every other byte stays. */
export function setStatus(written: string, path: string, change: StatusChange): string {
  const text = withStatusUnwrapped(written, path, change.ownStatuses);
  const doc = outlineRecord(text, path, change.ownStatuses);
  const record = readDecision(doc, path);
  const editing = { ...change, doc, record, language: statusLanguage(doc, record) };
  // A "Superseded by" line may stand for the status, but a copy loses that line.
  const marks = record.layout.marks.filter(({ name }) => !change.forget || name !== "supersededBy");
  const statuses = marks.filter(({ status }) => status);
  // A status that is left empty is filled in, and one that is repeated is changed everywhere.
  const stated = statuses[0] ?? marks.find(({ role }) => role === "status");
  const repeats = statuses.filter((mark) => mark !== stated && (change.forget || mark.status === stated?.status));
  const patches = stated
    ? [stated, ...repeats].flatMap((mark) => changeMark(editing, mark))
    : addStatus(editing, markupOf(path));
  const edited = patchLines(text, patches);
  if (record.dialect !== "swain") return edited;
  const phase = statusWord(change.status, "swain");
  return recordPhase(edited, { phase, day: change.day, successor: change.successor?.id });
}

/** A status that a formatter has wrapped goes back on one line, where it can be edited by column. */
function withStatusUnwrapped(text: string, path: string, ownStatuses: OwnStatuses | undefined): string {
  const doc = outlineRecord(text, path, ownStatuses);
  const wrapped = readDecision(doc, path).layout.statuses.filter(
    ({ form, at, end }) => form !== "front-matter" && end > at + 1,
  );
  return patchLines(
    text,
    wrapped.map(({ at, end }) => ({ at, remove: end - at, insert: [unwrapLine(doc, at).text] })),
  );
}

/** " by ADR-0008". swain and the design plugin take a bare word, and name the successor elsewhere. */
function bySuccessor({ successor, record, language }: Editing, form: "id" | "link"): string {
  if (!successor || record.dialect === "swain" || record.dialect === "design-plugin") return "";
  return ` ${wordFor(language, "by")} ${successor[form]}`;
}

const newWord = ({ status, record, language }: Editing, old: string): string =>
  matchCase(old, statusWord(status, record.dialect, language));

const withSigns = (lead: string, status: KnownStatus): string =>
  lead.replace(/\p{Extended_Pictographic}\ufe0f?/u, SIGNS[status].emoji).replace(EMOJI_CODE, SIGNS[status].code);

/** The value of a status: its columns, and the text before and after its word. */
interface Value {
  start: number;
  end: number;
  before: string;
  word: string;
  after: string;
}

function findValue({ doc, forget }: Editing, { at, valueAt, form, word }: Mark): Value {
  const line = (form === "front-matter" ? doc.lines[at] : doc.visible[at]) ?? "";
  const start = valueAt + (/^\s*/.exec(line.slice(valueAt))?.[0].length ?? 0);
  // A value ends at a YAML comment, a table cell or another field. A template's "Proposed | Accepted" is one value.
  const [field = ""] = form === "front-matter" ? [line.slice(start)] : splitFields(line.slice(start));
  const cellEnd = form === "table" || !forget ? /\||[·•]\s*$/ : /[|·•]\s*$/;
  const [part = ""] = field.split(form === "front-matter" ? /(?:^|\s)#(?![^"']*["']\s*$)/ : cellEnd, 1);
  const text = part.trimEnd();
  const end = start + text.length;
  const known = word ? text.indexOf(word) : -1;
  if (word && known >= 0)
    return { start, end, before: text.slice(0, known), word, after: text.slice(known + word.length) };
  // A status that we do not know cannot be told from its remark, so all of the value is taken for it.
  const [, emoji = "", wrapper = "", words = ""] =
    /^(\p{Extended_Pictographic}\ufe0f?\s*)?(?:([*_`"']{1,3})(?=.*\2$))?[*_`]*(.*)\2$/su.exec(text) ?? [];
  return { start, end, before: emoji + wrapper, word: words, after: wrapper };
}

/** Whether more is said than the bare word: "Approved by the board" must not become "Superseded by the board". */
function hasRemark({ doc, record }: Editing, mark: Mark, { before, after, word }: Value): boolean {
  if (mark.word === undefined) return false;
  if (stripDecoration(after) !== "" || readStatus(word, doc.ownStatuses)?.inPart) return true;
  const next = mark.at + 1;
  const continues = mark.form === "section" && paragraphEnd(doc, mark.at) > next;
  return /\d{4}/.test(before) || (continues && !record.layout.marks.some(({ at }) => at === next));
}

function changeMark(editing: Editing, mark: Mark): LinePatch[] {
  if (mark.form === "log") return [logEntry(editing, mark)];
  const value = findValue(editing, mark);
  if (mark.form === "front-matter") return changeInFrontMatter(editing, mark, value);
  const old = editing.doc.lines[mark.at]?.slice(value.start, value.end) ?? "";
  if (mark.word && /^\[?!\[/.test(old))
    return [replaceValue(editing, mark, value, changeBadge(editing, old, mark.word))];

  const word = newWord(editing, value.word);
  const by = bySuccessor(editing, "link");
  if (!hasRemark(editing, mark, value)) {
    const emphasis = /^(?:\s?[*_`]+)?/.exec(value.after)?.[0] ?? "";
    const text = withSigns(value.before, editing.status) + word + emphasis + by + value.after.slice(emphasis.length);
    return [replaceValue(editing, mark, value, text)];
  }
  const sign = /^(?:\p{Extended_Pictographic}\ufe0f?|:\w+:)\s*/u.exec(value.before)?.[0] ?? "";
  const emphasis = /[*_]*$/.exec(value.before)?.[0];
  const changed = replaceValue(editing, mark, value, withSigns(sign, editing.status) + emphasis + word + emphasis + by);
  return editing.forget ? [changed] : [changed, keepFormerStatus(editing, mark, old)];
}

function replaceValue({ doc }: Editing, { at }: Mark, { start, end }: Value, text: string): LinePatch {
  const line = doc.lines[at] ?? "";
  const gap = start === end && !/\s$/.test(line.slice(0, start)) ? " " : "";
  return replaceLine(at, line.slice(0, start) + gap + text + line.slice(end));
}

/** "Previously: Approved by the board", below the status and in its form. */
function keepFormerStatus({ doc, language }: Editing, mark: Mark, old: string): LinePatch {
  const label = wordFor(language, "previously");
  return mark.form === "section" ? insertLines(mark.at + 1, "", `${label}: ${old}`) : fieldBelow(doc, mark, label, old);
}

function changeInFrontMatter(editing: Editing, mark: Mark, value: Value): LinePatch[] {
  const { doc, record, status, forget } = editing;
  const text = newWord(editing, value.word) + bySuccessor(editing, "id");
  const remarked = hasRemark(editing, mark, value);
  // In place, the quotes and the spacing stay.
  if (!remarked && value.word !== "" && mark.end === mark.at + 1 && yamlText(text) === text) {
    return [replaceValue(editing, mark, value, withSigns(value.before, status) + text + value.after)];
  }
  const key = stripDecoration(doc.lines[mark.at]?.slice(0, mark.valueAt) ?? "");
  const isValidYaml = fieldPlaces(doc).some(({ at }) => at === mark.at);
  const changed = isValidYaml
    ? setFields(doc, { [key]: yamlText(text) })
    : [replaceLine(mark.at, `${key}: ${yamlText(text)}`)];
  const old = textField(record.fields[key]);
  if (forget || !old || !mark.word || stripDecoration(old) === mark.word) return changed;
  const earlier = textField(record.fields.previously);
  if (earlier) return [...changed, ...setFields(doc, { previously: yamlText(`${old}; ${earlier}`) })];
  return [...changed, insertLines(mark.end, `previously: ${yamlText(old)}`)];
}

/** The word stands in a badge's text and address, and its colour follows it there. */
function changeBadge(editing: Editing, badge: string, old: string): string {
  const word = newWord(editing, old);
  const spellings = [old, old.replaceAll(" ", "%20")].map((each) => each.replace(/[^\p{L}\p{N} %]/gu, "."));
  const pattern = new RegExp(`(?:${spellings.join("|")})(?:(-|&color=)\\w+)?`, "giu");
  const changed = badge.replace(pattern, (_, separator?: string) =>
    separator ? encodeURIComponent(word) + separator + SIGNS[editing.status].colour : word,
  );
  return changed + bySuccessor(editing, "link");
}

/** A log gains an entry, at the end that its latest one is at. */
function logEntry(editing: Editing, mark: Mark): LinePatch {
  const { doc, record, day, forget } = editing;
  const line = doc.lines[mark.at] ?? "";
  const text = newWord(editing, mark.word ?? "") + bySuccessor(editing, "link");
  const dateFirst = line.indexOf(mark.dates[0] ?? "\n") < line.indexOf(mark.word ?? "");
  const parts = dateFirst ? [day, text] : [text, day];
  const lead = line.slice(0, mark.valueAt);
  const entry = line.startsWith("|") ? `| ${parts.join(" | ")} |` : lead + parts.join(" ");
  if (forget) return replaceLine(mark.at, entry);
  const gap = lead.trim() === "" && !line.startsWith("|") ? [""] : [];
  const newestFirst = record.layout.marks.some(({ form, at }) => form === "log" && at > mark.at);
  return newestFirst ? insertLines(mark.at, entry, ...gap) : insertLines(paragraphEnd(doc, mark.at), ...gap, entry);
}

/** The bullet and emphasis of the label, in the dialects that keep the status in a field below the title. */
const FIELDS: Partial<Record<Dialect, (label: string) => string>> = {
  madr2: (label) => `* ${label}: `,
  log4brains: (label) => `- ${label}: `,
  specweave: (label) => `**${label}**: `,
};

function addStatus(editing: Editing, markup: Markup): LinePatch[] {
  const { doc, record } = editing;
  const { title, statusSection, sections } = record.layout;
  const label = wordFor(textLanguage(doc, record), "status");
  const by = bySuccessor(editing, "link");
  if (statusSection) return [insertLines(statusSection.bodyAt, "", newWord(editing, "A") + by)];
  const belowTitle = title ? headingSpan(doc, title).end : doc.bodyAt;
  if (record.dialect === "adr-tools" || markup === "asciidoc" || markup === "rst") {
    const section = [...sectionHeading(doc, markup, title, label), "", newWord(editing, "A") + by];
    const first = doc.headings.find(({ at }) => at === sections[0]?.at);
    if (first) return [insertLines(headingSpan(doc, first).at, ...section, "")];
    return [insertLines(paragraphEnd(doc, belowTitle - 1), "", ...section)];
  }
  const word = newWord(editing, "");
  const lead = FIELDS[record.dialect]?.(label);
  if (!lead) return setFields(doc, { status: yamlText(word + bySuccessor(editing, "id")) });
  const line = lead + word + by;
  const spaced = doc.lines[belowTitle]?.trim() === "";
  const joinsList = spaced && /^[-*] \w[\w ]{0,30}:/.test(doc.visible[belowTitle + 1] ?? "");
  if (joinsList) return [insertLines(belowTitle + 1, line)];
  return [insertLines(belowTitle, ...(title ? [""] : []), line, ...(spaced ? [] : [""]))];
}
