import { posix } from "node:path";
import { type Fields, readFrontMatter, textField } from "../../../base/text/front-matter.js";
import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";
import { readDecisionName, SWAIN_NAME } from "./file-name.js";
import { type Layout, readLayout } from "./layout.js";
import type { Mark } from "./marks.js";
import type { DecisionStatus, Pointer } from "./values.js";

export type { DecisionStatus } from "./values.js";

export type Dialect = "madr" | "madr2" | "adr-tools" | "log4brains" | "specweave" | "design-plugin" | "swain";

export interface DecisionText {
  /** Without the record's number. */
  title?: string;
  /** Undefined if the record gives none. */
  status: DecisionStatus | undefined;
  date?: string;
  dialect: Dialect;
  fields: Fields;
  statusAt?: { form: Mark["form"]; at: number };
  dateAt?: number;
  pointers: Pointer[];
  layout: Layout;
  problems: ParseProblem[];
}

const NUMBER_IN_TITLE = /^(?:[[(]?ADR[-_ ]?\d+(?:-0\d\d)?[\])]?(?: ?[:.–—-])?|\d+(?:[.:]| [–—-])|0\d+) +/i;

export function readDecision(doc: Outline, path: string): DecisionText {
  const { fields, problems } = readFrontMatter(doc);
  const layout = readLayout(doc);
  const [stated] = layout.statuses;
  const name = posix.basename(path);
  const dialect = dialectOf(doc, name, fields, layout);
  const dates = layout.marks.filter(({ role }) => role === "date");
  const dated = dates.find((mark) => mark.name === "date") ?? dates[0];
  const title = layout.title ? fromMarkdown(layout.title.text) : textField(fields.title);
  return {
    title: (title && withoutNumber(title, name)) || undefined,
    status: stated?.status,
    date: dated?.dates[0] ?? textField(fields.created) ?? stated?.dates[0] ?? dateInName(name),
    dialect,
    fields,
    statusAt: stated && { form: stated.form, at: stated.at },
    dateAt: dated?.at,
    pointers: layout.marks.flatMap(({ pointers }) => pointers),
    layout: dialect === "swain" ? layout : { ...layout, lifecycle: [] },
    problems: [...doc.problems, ...problems, ...(stated?.status === "unknown" ? [unknownStatus(stated)] : [])],
  };
}

/** "7. " is a number even if the file was renumbered since. "2026: " and "12 - " are one only if the file agrees. */
function withoutNumber(title: string, name: string): string {
  const [, digits] = /^(?!\d{1,3}\.)([1-9]\d*)/.exec(title) ?? [];
  return digits && Number(digits) !== readDecisionName(name).number ? title : title.replace(NUMBER_IN_TITLE, "");
}

const unknownStatus = ({ at }: Mark): ParseProblem => ({
  line: at + 1,
  message: "This status is not one that Specwarden knows, so the record is sealed once it is committed.",
  fix: "Use proposed, accepted, rejected, deprecated or superseded.",
});

const dateInName = (name: string): string | undefined =>
  readDecisionName(name).dated ? name.replace(/^(\d{4})-?(\d\d)-?(\d\d).*/s, "$1-$2-$3") : undefined;

function dialectOf(doc: Outline, name: string, fields: Fields, { statuses: [stated], title }: Layout): Dialect {
  if (SWAIN_NAME.test(name) || /^ADR-\d/.test(textField(fields.artifact) ?? "")) return "swain";
  if (readDecisionName(name).dated) return "log4brains";
  const usesFrontMatter = stated ? stated.form === "front-matter" : doc.bodyAt > 0;
  if (usesFrontMatter) return /^ADR-\d/.test(name) ? "design-plugin" : "madr";
  if (!stated) return /^\d+\. /.test(title?.text ?? "") ? "adr-tools" : "madr";
  if (stated.form === "section") return "adr-tools";
  return /^\s*[-*+] +status/i.test(doc.lines[stated.at] ?? "") ? "madr2" : "specweave";
}
