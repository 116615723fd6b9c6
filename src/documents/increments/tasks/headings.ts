import { hasLetter, hasLetterOrDigit } from "../../../base/text/letters.js";
import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { Heading, Outline } from "../../../base/text/markdown/outline.js";
import { type Label, labelsIn, valuesOf } from "../read/labels.js";
import { criteriaIn, DECORATION, idKey, storiesIn, TASK_ID, textAfterId } from "../read/local-ids.js";
import { type Box, type Span, spanText, statusOfBox, type TaskStatus } from "../read/marks.js";
import { startsWithBox, statusOfValue, statusWraps } from "./status.js";
import type { TaskRow } from "./table.js";

/** Where a task's status is written, which is where an edit goes. */
export type StatusPlace = { form: "value" | "tick"; span: Span } | { form: "boxes"; boxes: Box[] } | { form: "none" };

export interface Task {
  id: string;
  /** Where `id` comes from: an ID such as `T-001`, a number such as `1.1` before the title, or its place in the list. */
  naming: "id" | "number" | "position";
  title: string;
  status: TaskStatus;
  line: number;
  /** Its lines: from index `at` up to, not including, `end`. */
  at: number;
  end: number;
  /** The IDs that it names. */
  stories: string[];
  criteria: string[];
  /** Only other tools' layouts have these two. An optional task does not keep its increment open. */
  optional?: boolean;
  underWay?: boolean;
  /** The level of its heading; 0 for a list item. */
  level: number;
  place: StatusPlace;
}

export const STARTS_WITH_TASK = new RegExp(`^(${DECORATION.source}(?:Task:? )?)(${TASK_ID.source})`, "u");
const RANGE = /^\s*(?:[-–—.]{1,3}|to|through)\s*T-?\d/;
const TICK = /`[^`]{1,200}`|"[^"]{1,200}"|(✅\ufe0f?|(?<![\w\\\]])\\?\[[\sxX~-]\\?\](?!\())/g;
const STORY_LABEL = /stor(?:y|ies)|^us$/;
const CRITERIA_LABEL = /\bacs?\b|criteri|^(?:satisfies|covers|acceptance)/;
const STATUS_TAIL = /^[\s*]*(?:(?:completed?|done)\b|[)\]]|$)/i;

interface Section {
  heading: Heading;
  /** How the heading starts: all of that, what stands before the ID, and the ID. */
  start: RegExpExecArray;
  end: number;
  /** The headings inside it. */
  inner: Heading[];
  /** The stories that the headings above it name. */
  stories: string[];
}

function taskSections(doc: Outline): Section[] {
  const headings = doc.headings.filter((heading) => !heading.underlined || STARTS_WITH_TASK.test(heading.text));
  const sections: Section[] = [];
  const above: string[][] = [];
  let current: Section | undefined;
  for (const [index, heading] of headings.entries()) {
    const start = taskStart(heading, headings[index + 1]);
    if (current && (start || heading.level <= current.heading.level)) {
      current.end = heading.at;
      current = undefined;
    }
    above.length = heading.level;
    if (start) {
      const stories = above.findLast((ids) => ids?.length) ?? [];
      current = { heading, start, end: doc.lines.length, inner: [], stories };
      sections.push(current);
    } else {
      current?.inner.push(heading);
      above[heading.level - 1] = storiesIn(heading.text).slice(0, 20);
    }
  }
  return sections;
}

function taskStart({ level, text }: Heading, next: Heading | undefined): RegExpExecArray | undefined {
  const start = level >= 2 && level <= 4 ? STARTS_WITH_TASK.exec(text) : null;
  if (!start) return undefined;
  // `## T-001 to T-004: Set-up` above those tasks is a phase.
  const isPhase =
    next && next.level > level && RANGE.test(text.slice(start[0].length)) && STARTS_WITH_TASK.test(next.text);
  return isPhase ? undefined : start;
}

/** The tasks that are written as headings. `boxes` are all those of the document, in order. */
export function headingTasks(doc: Outline, boxes: Box[], rows: Map<string, TaskRow>): Task[] {
  let next = 0;
  return taskSections(doc).map((section) => {
    const { at, level, text } = section.heading;
    const own: Box[] = [];
    for (let box = boxes[next]; box && box.at < section.end; box = boxes[++next]) if (box.at > at) own.push(box);
    const id = section.start[2] ?? "";
    const labels = labelsIn(doc, at + 1, section.end);
    const field = statusField(doc, labels, section);
    const place = findStatusPlace(doc, field, findTick(doc, at), own, rows.get(idKey(id))?.status);
    const bracketed = text.match(/[([][^()[\]]*[)\]]/g)?.join(" ") ?? "";
    const stories = storiesIn(`${valuesOf(doc, labels, STORY_LABEL)} ${bracketed}`);
    return {
      id,
      naming: "id",
      title: titleOf(doc, section, place),
      status: statusAt(doc, place),
      line: at + 1,
      at,
      end: section.end,
      stories: stories.length > 0 ? stories : section.stories,
      criteria: criteriaIn(`${valuesOf(doc, labels, CRITERIA_LABEL)} ${bracketed}`),
      level,
      place,
    };
  });
}

function findStatusPlace(
  doc: Outline,
  field: Span | undefined,
  tick: Span | undefined,
  boxes: Box[],
  cell: Span | undefined,
): StatusPlace {
  if (field && spanText(doc, field) !== "") return { form: "value", span: field };
  if (tick) return { form: "tick", span: tick };
  if (boxes.length > 0) return { form: "boxes", boxes };
  const span = cell ?? field;
  return span ? { form: "value", span } : { form: "none" };
}

function statusAt(doc: Outline, place: StatusPlace): TaskStatus {
  if (place.form === "none") return "open";
  if (place.form === "boxes") {
    const any = (status: TaskStatus): boolean => place.boxes.some((box) => box.status === status);
    if (any("open")) return "open";
    return any("done") ? "done" : "skipped";
  }
  const text = spanText(doc, place.span);
  if (place.form === "value") return statusOfValue(text);
  return text.startsWith("✅") ? "done" : statusOfBox(text);
}

/** A task's text may hold other statuses too: its test cases', a plain one in its steps, or the file's in a footer. */
function statusField(doc: Outline, labels: Label[], { heading, end, inner }: Section): Span | undefined {
  // Between two tasks, a rule starts no footer.
  const rule = STARTS_WITH_TASK.test(doc.visible[end] ?? "") ? -1 : findRule(doc.visible.slice(heading.at + 1, end));
  const all = labels
    .filter(({ name, at }) => name === "status" && (rule === -1 || at <= heading.at + rule))
    .map((label) => (label.whole.last === label.at ? label : { ...label, ...statusSpan(doc, label) }))
    .filter((label) => label.position !== "prose" || startsWithBox(spanText(doc, label)));
  const bold = all.filter((label) => label.bold);
  const fields = bold.length > 0 ? bold : all.filter(({ at }) => !/^\s{2}/.test(doc.visible[at] ?? ""));
  const firstCase = inner.find(({ text }) => /^\W{0,8}TC-?\w/.test(text))?.at ?? Infinity;
  const own = fields.filter((field) => field.at < firstCase && spanText(doc, field) !== "");
  // In the middle of a line it may be a mention, so there an open status outranks the others.
  const open = own.find((field) => statusOfValue(spanText(doc, field)) === "open");
  const first = own[0]?.position === "start" ? own[0] : (open ?? own.find(({ position }) => position === "start"));
  return first ?? own[0] ?? fields.at(-1);
}

/** The value of a Status field, with as many wrapped lines as the status itself takes. */
function statusSpan(doc: Outline, { at, from, to, whole }: Label): Span {
  let span: Span = { at, from, to, last: at };
  for (let last = at + 1; last <= (whole.last ?? at); last++) {
    const end = last === whole.last ? whole.to : (doc.visible[last] ?? "").trimEnd().length;
    if (!statusWraps(spanText(doc, span), spanText(doc, { at: last, from: 0, to: end }).trim())) break;
    span = { at: whole.at, from: whole.from, last, to: end };
  }
  return span;
}

/** The index of the first horizontal rule that follows some text, or -1. */
function findRule(body: string[]): number {
  const firstText = body.findIndex(hasLetterOrDigit);
  return body.findIndex((line, offset) => offset > firstText && /^-{3,}\s*$/.test(line));
}

/** A tick in the middle of a sentence, as in "Show ✅ on success", is part of the title. */
function findTick({ visible }: Outline, at: number): Span | undefined {
  const line = visible[at] ?? "";
  if (!line.includes("[") && !line.includes("✅")) return undefined;
  const titleAt = line.search(/[a-z]{2}/);
  for (const { 1: tick, index: from } of line.matchAll(TICK)) {
    if (!tick) continue;
    const after = line.slice(from + tick.length, from + tick.length + 20);
    if (from < titleAt || STATUS_TAIL.test(after) || !/^\s*[a-z]/.test(after))
      return { at, from, to: from + tick.length };
  }
  return undefined;
}

function titleOf(doc: Outline, { heading, start }: Section, place: StatusPlace): string {
  const before = start[1] ?? "";
  let after = heading.text.slice(start[0].length);
  if (place.form === "tick" && !before.includes(spanText(doc, place.span))) {
    const tick = spanText(doc, place.span);
    const from = after.indexOf(tick);
    const head = after.slice(0, from).trimEnd();
    const tail = after.slice(from + tick.length);
    after = hasLetter(head) && STATUS_TAIL.test(tail) ? head.replace(/\s?[-–—([]$/, "") : head + tail;
  }
  // In `T-004 [RED]: Title` the tag belongs to the title.
  return fromMarkdown(textAfterId(before, after.replace(/^ (\[[^\]]{1,20}\]|\([^)]{1,20}\)):/, ": $1")));
}
