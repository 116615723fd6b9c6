// The text of a record: all but its status, its date, its pointers and the keys that file it.

import { compareText, isRecord, remembering } from "../../../../base/lib/collections.js";
import { fieldPlaces } from "../../../../base/text/front-matter.js";
import { type Line, numberLines } from "../../../../base/text/show-change.js";
import { parseYaml } from "../../../../base/text/yaml.js";
import type { DecisionRecord } from "../../decisions.js";
import { readDecisionName } from "../../read/file-name.js";

const FILING_KEYS = `tags id slug permalink layout parent grand_parent has_children has_toc nav_order nav_exclude
  order weight sidebar sidebar_label sidebar_position sidebar_class_name hide_table_of_contents toc`.split(/\s+/);

const OWN_FIELD = /^(?:title|id|artifact|number|adr|nav_order):/i;
const OWN_NUMBER = /^((?:[#=]+ +|\w+: *["']?)?[[(*]{0,3}(?:[a-z]+[-_]){0,2}(?:ADR ?)?)(\d+(?:-0\d\d)?)/i;

/** A heading that may come with a status or a pointer holds its name, and no word of its own. */
const FRAME_LINE =
  /^(?![\s\S]*related (?!(?:adrs?|decisions?|records?|documents?|links|work)\b))[-#=~^*\s\d.]*[\p{L} ]*[\s:：#*]*$/iu;

/** The lines in which a record shows its own number: the title, and fields that repeat the ID. */
export function numberedLines({ outline: { lines, bodyAt }, text: { layout } }: DecisionRecord): Line[] {
  const fields = numberLines(lines.slice(0, bodyAt)).filter(({ text }) => OWN_FIELD.test(text));
  const title = layout.title ? [{ at: layout.title.at, text: lines[layout.title.at] ?? "" }] : [];
  return [...fields, ...title].filter(({ text }) => OWN_NUMBER.test(text));
}

const numberShownIn = (line: string): string => readDecisionName(OWN_NUMBER.exec(line)?.[2] ?? "").key;

/** A record's lines, with its own number masked where it is one of `keys`. */
export function linesOf(record: DecisionRecord, keys: string[]): Line[] {
  const lines = numberLines(record.outline.lines);
  for (const { at, text } of numberedLines(record)) {
    const isOwn = keys.some((key) => key.split(":")[0] === numberShownIn(text));
    if (isOwn) lines[at] = { at, text: text.replace(OWN_NUMBER, (_, lead: string) => `${lead}0`) };
  }
  return lines;
}

function markedLines({ text: { layout } }: DecisionRecord): Set<number> {
  const marked = new Set(layout.lifecycle);
  for (const { at, end } of layout.marks) for (let line = at; line < end; line++) marked.add(line);
  return marked;
}

/** What stands under the Status heading besides the status and the pointers. */
export function statusNote(record: DecisionRecord): Line[] {
  const { bodyAt = 0, end = 0 } = record.text.layout.statusSection ?? {};
  const marked = markedLines(record);
  return numberLines(record.outline.lines.slice(bodyAt, end), bodyAt).filter(({ at }) => !marked.has(at));
}

/** The lines of the body that are text, the status note aside. */
export function bodyText(record: DecisionRecord, lines: Line[]): Line[] {
  const { frames, statusSection } = record.text.layout;
  const marked = markedLines(record);
  const free = new Set([...marked, ...record.text.coversAt, ...statusNote(record).map(({ at }) => at)]);
  const framesMark = (frame: number): boolean => {
    const next = lines.find(({ at, text }) => at > frame && text.trim() !== "" && !frames.includes(at));
    return next !== undefined && marked.has(next.at);
  };
  const headsStatus = (at: number): boolean =>
    statusSection !== undefined && at >= statusSection.at && at < statusSection.bodyAt;
  const isFrame = ({ at, text }: Line): boolean =>
    (headsStatus(at) || (frames.includes(at) && framesMark(at))) && FRAME_LINE.test(text);
  return lines.slice(record.outline.bodyAt).filter((line) => !free.has(line.at) && !isFrame(line));
}

const sortKeys = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value;

/** A field in one spelling, whatever its quoting and wrapping. Its comments are text too. */
const spellField = remembering((source): string => {
  const { value, problem } = parseYaml(source);
  if (problem || !isRecord(value)) return source.trim();
  const spelled = Object.entries(value)
    .map(([key, each]) => `${key}: ${JSON.stringify(each, sortKeys)}`)
    .join();
  const comments = source.match(/\s#[^\n"']*/g)?.filter((comment) => !spelled.includes(comment.trim())) ?? [];
  return spelled + comments.join("");
}, 2000);

/** The front matter that is text, in one order and spelling. `covers` is left out too: its change only warns. */
export function fieldText(record: DecisionRecord, lines: Line[], freeKeys: string[], withMarks = false): Line[] {
  const { outline } = record;
  const free = withMarks ? new Set<number>() : markedLines(record);
  const fields: Line[] = [];
  for (const { key, at, end } of fieldPlaces(outline)) {
    const isText = !free.has(at) && key !== "covers" && !FILING_KEYS.includes(key) && !freeKeys.includes(key);
    const source = lines.slice(at, end).map(({ text }) => text);
    if (isText) fields.push({ at, text: spellField(source.join("\n")) });
    for (let line = at; line < end; line++) free.add(line);
  }
  const rest = lines.slice(0, outline.bodyAt).filter(({ at, text }) => !free.has(at) && !/^(?:---)?\s*$/.test(text));
  return [...fields, ...rest].sort((a, b) => compareText(a.text, b.text));
}

/** To recognise a record under another name, number or status. Whether a change is allowed is for `brokenSeal` to say. */
export function frozenText(record: DecisionRecord): string {
  if (record.document.oversized) return record.document.bytes.toString("latin1");
  const lines = linesOf(
    record,
    numberedLines(record).map(({ text }) => numberShownIn(text)),
  );
  const text = [...fieldText(record, lines, []), ...bodyText(record, lines), ...statusNote(record)];
  return text
    .map((line) => line.text.trimEnd())
    .filter((line) => line.trim() !== "")
    .join("\n");
}
