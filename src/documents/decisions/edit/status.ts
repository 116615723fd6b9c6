import { setFields } from "../../../base/text/front-matter.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { insertLines, type LinePatch, patchLines, replaceLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { recordPhase } from "../../planning/lifecycle-table.js";
import { type DecisionText, type Dialect, readDecision } from "../read/decision.js";
import type { Layout } from "../read/layout.js";
import type { Mark } from "../read/marks.js";
import { type KnownStatus, readStatus } from "../read/values.js";

export type { KnownStatus };

/** Another record, as front matter names it and as Markdown links to it. */
export interface Reference {
  id: string;
  link: string;
}

export interface StatusChange {
  status: KnownStatus;
  day: string;
  successor?: Reference;
}

const PHASES: Record<KnownStatus, string> = {
  proposed: "Proposed",
  accepted: "Active",
  rejected: "Rejected",
  deprecated: "Retired",
  superseded: "Superseded",
};

const EMOJI: Record<KnownStatus, string> = {
  proposed: "📝",
  accepted: "✅",
  rejected: "❌",
  deprecated: "⚠️",
  superseded: "🔄",
};

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** A status as a dialect spells it. */
export function statusWord(status: KnownStatus, dialect: Dialect): string {
  if (dialect === "swain") return PHASES[status];
  return dialect === "adr-tools" || dialect === "specweave" ? capitalised(status) : status;
}

/** Changes the status in the record's own form. A remark beside it stays, and so does every other byte. */
export function setStatus(text: string, path: string, change: StatusChange): string {
  const doc = outline(text);
  const record = readDecision(doc, path);
  const edited = patchLines(text, statusPatches(doc, record, change));
  if (record.dialect !== "swain") return edited;
  return recordPhase(edited, { phase: PHASES[change.status], day: change.day, successor: change.successor?.id });
}

function statusPatches(doc: Outline, { dialect, layout }: DecisionText, change: StatusChange): LinePatch[] {
  // swain and the design plugin take a bare word, and name the successor elsewhere.
  const named = dialect === "swain" || dialect === "design-plugin" ? undefined : change.successor;
  const by = (inYaml: boolean): string => (named ? ` by ${inYaml ? named.id : named.link}` : "");
  const word = statusWord(change.status, dialect);
  // A status that is left empty is filled in, and one that is repeated is changed everywhere.
  const [stated = layout.marks.find(({ role }) => role === "status")] = layout.statuses;
  if (!stated) {
    const inYaml = !LABELS[dialect] && !layout.statusSection;
    return inYaml
      ? setFields(doc, { status: yamlText(word + by(true)) })
      : [addField(doc, layout, dialect, word + by(false))];
  }
  const repeats = layout.statuses.filter((mark) => mark !== stated && mark.status === stated.status);
  return [stated, ...repeats].flatMap((mark) => {
    const inYaml = mark.form === "front-matter";
    const line = doc.lines[mark.at] ?? "";
    const span = statusSpan(doc, mark);
    const old = line.slice(span.word, span.end);
    const value = matchCase(old, word) + by(inYaml);
    if (inYaml && (old === "" || yamlText(value) !== value)) {
      return setFields(doc, { [/\w+/.exec(line)?.[0] ?? "status"]: yamlText(value) });
    }
    const lead = line.slice(span.start, span.word).replace(/\p{Extended_Pictographic}\ufe0f?/u, EMOJI[change.status]);
    const gap = old === "" ? " " : "";
    return replaceLine(mark.at, line.slice(0, span.start) + lead + gap + value + line.slice(span.end));
  });
}

function matchCase(old: string, word: string): string {
  if (/^\p{Lu}{2}/u.test(old)) return word.toUpperCase();
  if (/^\p{Ll}/u.test(old)) return word.toLowerCase();
  return /^\p{Lu}/u.test(old) ? capitalised(word) : word;
}

const LABEL = /(?<!\p{L})status(?:["'*_\s]{0,99}[:|：]|\*\*|__)/iu;

/** The columns of a status: its value starts at `start`, and after any emoji or emphasis runs from `word` to `end`. */
export function statusSpan(doc: Outline, { form, at }: Mark): { start: number; word: number; end: number } {
  const line = (form === "front-matter" ? doc.lines[at] : doc.visible[at]) ?? "";
  const label = form === "section" ? null : LABEL.exec(line);
  const column = form === "table" ? statusColumn(doc, at) : 0;
  const start = label ? label.index + label[0].length : column;
  const known = readStatus(line.slice(start));
  if (known) {
    const end = line.length - known.rest.length;
    return { start, word: end - (/[a-z]*$/i.exec(line.slice(Math.max(start, end - 20), end))?.[0].length ?? 0), end };
  }
  // A status that we do not know cannot be told from its remark, so all of the value is taken for it.
  const value = (line.slice(start).split(form === "front-matter" ? /\s#/ : /\||<!--/, 1)[0] ?? "").trimEnd();
  const lead = /^[^\p{L}\p{N}([{]*/u.exec(value)?.[0] ?? "";
  const opener = lead === value ? "" : (/\s([*_`"']{1,3})$/.exec(lead)?.[1] ?? "");
  const wraps = value.endsWith(opener);
  const word = start + lead.length - (wraps ? 0 : opener.length);
  return { start, word, end: start + value.length - (wraps ? opener.length : 0) };
}

/** Where the status starts in a row of a table that has Status among its headers. */
function statusColumn({ visible }: Outline, at: number): number {
  const column = (visible[at - 2] ?? "").split("|").findIndex((cell) => /status/i.test(cell));
  return column > 0 ? (visible[at] ?? "").split("|", column).join("|").length + 1 : 0;
}

/** What stands before the status, in the dialects that keep it below the title. */
const LABELS: Partial<Record<Dialect, string[]>> = {
  madr2: ["* Status: "],
  log4brains: ["- Status: "],
  specweave: ["**Status**: "],
  "adr-tools": ["## Status", "", ""],
};

function addField(doc: Outline, { title, statusSection }: Layout, dialect: Dialect, value: string): LinePatch {
  const lines = (LABELS[dialect] ?? []).join("\n").concat(value).split("\n");
  if (statusSection) return insertLines(statusSection.bodyAt, "", value);
  const at = title ? title.at + (title.underlined ? 2 : 1) : doc.bodyAt;
  const spaced = doc.lines[at]?.trim() === "";
  if (spaced && /^[-*] \w[\w ]{0,30}:/.test(doc.visible[at + 1] ?? "")) return insertLines(at + 1, ...lines);
  return insertLines(at, ...(title ? [""] : []), ...lines, ...(spaced ? [] : [""]));
}
