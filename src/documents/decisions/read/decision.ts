import { type Fields, listField, readFrontMatter, textField } from "../../../base/text/front-matter.js";
import { hasLetter } from "../../../base/text/letters.js";
import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { ParseProblem } from "../../../base/text/markdown/outline.js";
import { type DecisionName, readDecisionName, recordStem, SWAIN_NAME } from "./file-name.js";
import { type Layout, nonBlankLines, readLayout } from "./layout.js";
import { lineMark, type Mark, type RecordOutline } from "./marks.js";
import { markupOf, outlineIn } from "./markup.js";
import type { DecisionStatus, OwnStatuses } from "./status.js";
import { stripDecoration } from "./tokens.js";
import type { Pointer } from "./values.js";

export type Dialect = "madr" | "madr2" | "adr-tools" | "log4brains" | "specweave" | "design-plugin" | "swain";

export interface DecisionText {
  /** Without the record's number. */
  title?: string;
  /** Undefined if the record gives none. */
  status: DecisionStatus | undefined;
  date?: string;
  dialect: Dialect;
  fields: Fields;
  /** The globs of the code that it governs. */
  covers: string[];
  /** The lines outside the front matter that give them. */
  coversAt: number[];
  statusAt?: { form: Mark["form"]; at: number };
  dateAt?: number;
  pointers: Pointer[];
  layout: Layout;
  problems: ParseProblem[];
}

/** The outline of a record in the markup that its path names. */
export const outlineRecord = (text: string, path: string, ownStatuses?: OwnStatuses): RecordOutline => ({
  ...outlineIn(markupOf(path), text),
  ownStatuses,
});

export function readDecision(doc: RecordOutline, path: string): DecisionText {
  const { fields, problems } = readFrontMatter(doc);
  const layout = readLayout(doc);
  const [stated] = layout.statuses;
  const name = readDecisionName(path);
  const dialect = dialectOf(doc, path, fields, layout);
  const dates = layout.marks.filter(({ role }) => role === "date");
  const dated = dates.find((mark) => mark.name === "date") ?? dates[0];
  const statusDate = [stated, ...layout.marks].find((mark) => mark?.role === "status" && mark.dates.length > 0)
    ?.dates[0];
  const title = titleOf(doc, layout) ?? textField(fields.title);
  const coversAt = markupOf(path) === "markdown" ? [] : coversLines(doc, layout);
  return {
    title: (title && withoutOwnNumber(title, name)) || undefined,
    status: stated?.status,
    date: dated?.dates[0] ?? textField(fields.created) ?? statusDate ?? dateInName(name),
    dialect,
    fields,
    covers: [...listField(fields.covers), ...coversAt.flatMap((at) => globsIn(doc.visible[at]))],
    coversAt,
    statusAt: stated && { form: stated.form, at: stated.at },
    dateAt: dated?.at,
    pointers: layout.marks.flatMap(({ pointers }) => pointers),
    layout: dialect === "swain" ? layout : { ...layout, lifecycle: [] },
    problems: [...doc.problems, ...problems, ...unreadStatus(doc, layout)],
  };
}

const COVERS = /^:covers:\s/i;

/** AsciiDoc's attribute and reStructuredText's field, above the first section. */
function coversLines(doc: RecordOutline, { sections }: Layout): number[] {
  const preamble = nonBlankLines(doc, { bodyAt: doc.bodyAt, end: sections[0]?.at ?? doc.lines.length });
  return preamble.filter((at) => COVERS.test(doc.visible[at] ?? ""));
}

/** reStructuredText needs backticks around a star. A comma between braces is part of the glob. */
const globsIn = (line = ""): string[] =>
  line
    .replace(COVERS, "")
    .replaceAll("`", "")
    .split(/,(?![^{}]*\})/)
    .map((glob) => glob.trim())
    .filter((glob) => glob !== "");

/** Some templates have "Title" as a heading, and the title below it. */
function titleOf(doc: RecordOutline, { title, sections }: Layout): string | undefined {
  const heading = title ?? doc.headings[0];
  if (!heading || !/^title:?$/i.test(heading.text)) return title && asTyped(title.text);
  const bodyAt = heading.at + (heading.underlined ? 2 : 1);
  const end = sections.find(({ at }) => at > heading.at)?.at ?? doc.lines.length;
  const [first = -1] = nonBlankLines(doc, { bodyAt, end });
  const line = doc.visible[first];
  return line === undefined || lineMark(doc, first, "preamble") ? title?.text : asTyped(line.trim());
}

function withoutOwnNumber(title: string, name: DecisionName): string {
  const emoji = /^(?:\p{Extended_Pictographic}|\ufe0f|\u200d| )*/u.exec(title)?.[0] ?? "";
  const words = title.slice(emoji.length);
  return emoji + words.slice(ownNumberIn(words, name).length);
}

/** A title without its escapes. AsciiDoc's are references to the characters `+`, `:` and `{`. */
const asTyped = (heading: string): string =>
  fromMarkdown(heading).replace(/&#(43|58|123);/g, (_, code: string) => String.fromCharCode(Number(code)));

const NUMBER_IN_TITLE =
  /^[[(]?((?:[a-z][a-z\d]*[-_]){0,4}|(?:m?adr|(?:architectur(?:e|al) )?decision(?: record)?)[\s#:-]{0,3})(\d{1,15})(?:-0\d\d)?[\])]?(\s?[:：.–—-]\s+|\s?[:：、]\s*(?!\d)|\s+)/i;

/** The start of a title that only repeats the record's number, such as "7. " or "ADR 027: ". Any other number is text. */
export function ownNumberIn(title: string, { number, prefix }: Pick<DecisionName, "number" | "prefix">): string {
  const [lead = "", label = "", digits, separator = ""] = NUMBER_IN_TITLE.exec(title) ?? [];
  const isId = /adr|decision/i.test(label);
  // A file without a number may still carry one in its heading.
  if (number === undefined) return isId && separator.trim() !== "" ? lead : "";
  // "HTTP-2 push" in record 2 keeps its name.
  const isOwnLabel = label === "" || isId || label.toLowerCase().split(/[-_]/, 1)[0] === prefix.split(":", 1)[0];
  return isOwnLabel && Number(digits) === number ? lead : "";
}

/** A status that cannot be read seals the record, which its author may not expect. */
function unreadStatus(doc: RecordOutline, { statuses: [stated], statusSection }: Layout): ParseProblem[] {
  const at = stated?.at ?? (statusSection && nonBlankLines(doc, statusSection)[0]);
  if (at === undefined || (stated && stated.status !== "unknown")) return [];
  const value = stripDecoration((doc.lines[at] ?? "").slice(stated?.valueAt));
  const word = /^[\p{L}\p{M}]+(?:[ -][\p{L}\p{M}]+){0,2}/u.exec(value)?.[0].slice(0, 40) ?? "WORD";
  return [
    {
      line: at + 1,
      message: `This status is not one that Specwarden knows, so the record is sealed once it is committed.`,
      fix: `Write proposed, accepted, rejected, deprecated or superseded. Or map your word in the configuration:\n"decisions": { "statuses": { "${word}": "proposed" } }`,
    },
  ];
}

/** None for a name that gives only the month. */
const dateInName = ({ dated, id }: DecisionName): string | undefined =>
  dated ? /^(\d{4})\D?(\d\d)\D?([0-3]\d)(?:[-_ ]|$)/.exec(id)?.slice(1).join("-") : undefined;

function dialectOf(doc: RecordOutline, path: string, fields: Fields, { statuses: [stated], title }: Layout): Dialect {
  const name = recordStem(path);
  if (SWAIN_NAME.test(name) || /^ADR-\d/.test(textField(fields.artifact) ?? "")) return "swain";
  if (readDecisionName(path).dated) return "log4brains";
  const usesFrontMatter = stated ? stated.form === "front-matter" : doc.bodyAt > 0;
  if (usesFrontMatter) return /^ADR-\d/.test(name) && markupOf(path) === "markdown" ? "design-plugin" : "madr";
  if (!stated) return /^\d+\. /.test(title?.text ?? "") ? "adr-tools" : "madr";
  if (stated.form === "section") return "adr-tools";
  const [, afterBullet = ""] = /^\s*[-*+] +(.)/.exec(doc.lines[stated.at] ?? "") ?? [];
  return hasLetter(afterBullet) ? "madr2" : "specweave";
}
