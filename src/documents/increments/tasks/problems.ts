import { cached } from "../../../base/lib/collections.js";
import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";
import { labelsIn } from "../read/labels.js";
import { idKey } from "../read/local-ids.js";
import { type Box, BULLET, LIST_BOX, looksLikeBox, spanText } from "../read/marks.js";
import { hiddenByStrayFence, oneProblemPerSection } from "../read/uncounted.js";
import { STARTS_WITH_TASK, type Task } from "./headings.js";
import { startsWithStatus } from "./status.js";
import type { TaskRow } from "./table.js";

/** An open item that a formatter or a paste has run into the line of another. */
const JOINED_BOX = /\S\s?(?:[-*+]|\d{1,9}[.)]) \\?\[\s\\?\] \S/;
const OPEN_STATUS = /^[\s>*+-]{0,20}status[*:\s]{1,5}\\?\[\s?\\?\]/i;
const NUMBERED_TASK = /^\W{0,8}Task[ -]#?\d/i;

export interface Uncounted {
  problems: ParseProblem[];
  /** The lines that look like an open task and could not be read. They keep an increment from closing. */
  unreadOpen: { line: number; text: string }[];
}

/** Whatever looks like a task and was not counted as one, so that unfinished work cannot look complete. */
export function taskProblems(
  doc: Outline,
  tasks: Task[],
  boxes: Box[],
  rows: Map<string, TaskRow>,
  theirExample?: string,
): Uncounted {
  const named = tasks.filter(({ naming }) => naming === "id");
  const known = new Set(named.map(({ id }) => idKey(id)));
  const idOf = (text: string): string | undefined => STARTS_WITH_TASK.exec(text)?.[2];
  const isKnown = (id: string | undefined): boolean => id !== undefined && known.has(idKey(id));
  const inTask = new Uint8Array(doc.lines.length);
  for (const { at, end } of tasks) inTask.fill(1, at, end);

  const strayBoxes = boxes.filter(({ at, text }) => !inTask[at] && !isKnown(idOf(text))).map(({ at }) => at);
  const lookalikes = new Set([...rows.values()].filter(({ id }) => !isKnown(id)).map(({ at }) => at));
  const starts = new Set(named.map(({ at }) => at));
  for (const [index, { at, text }] of doc.headings.entries()) {
    if (starts.has(at)) continue;
    // An East Asian keyboard may give full-width letters and digits.
    const id = idOf(text.normalize("NFKC"));
    const holdsTasks = (): boolean => inTask.subarray(at, (doc.headings[index + 1]?.at ?? Infinity) + 1).includes(1);
    if (id ? !isKnown(id) : NUMBERED_TASK.test(text) && !holdsTasks()) lookalikes.add(at);
  }
  const boxed = new Uint8Array(doc.lines.length);
  for (const { at } of boxes) boxed[at] = 1;
  for (let at = 0; at < doc.visible.length; at++) {
    const line = doc.visible[at] ?? "";
    if (line === "" || boxed[at] || starts.has(at)) continue;
    // Inside a task, only a heading that Markdown does not take for one can hide another task.
    if (inTask[at] && !line.includes("##")) continue;
    const text = inTask[at] ? (/^\s*(#{2,}.*)/.exec(line)?.[1] ?? "") : line.replace(BULLET, "");
    const id = idOf(text);
    if (id ? !isKnown(id) : !inTask[at] && looksLikeBox(line) && !isLegend(line)) lookalikes.add(at);
  }
  for (const { at, end, place } of tasks) {
    // Where boxes decide the status, one that is not read would let the task pass for done.
    for (let inner = at; place.form === "boxes" && inner < end; inner++) {
      const line = (doc.visible[inner] ?? "").replace(/`[^`]*`/g, "");
      const isBroken = !boxed[inner] && !LIST_BOX.test(line) && looksLikeBox(line) && !isLegend(line);
      if (isBroken || JOINED_BOX.test(line.replace(BULLET, ""))) lookalikes.add(inner);
    }
  }
  for (const at of doc.visible.keys()) if (startsWrappedBox(doc.visible, at)) lookalikes.add(at);

  const lookalikeLines = [...lookalikes].sort((a, b) => a - b);
  const example = theirExample ?? (tasks[0]?.level === 0 ? "- [ ] T-001: Title" : "### T-001: Title");
  const hidden = hiddenByStrayFence(
    doc,
    (line) => (line.startsWith("#") ? idOf(line) !== undefined : !tasks[0]?.level && LIST_BOX.test(line)),
    (line) => fillsGap(idOf(line), known),
  );
  const problems = [
    ...repeatedIds(tasks),
    ...tasks.flatMap((task) => statusInProse(doc, task)),
    ...oneProblemPerSection(doc, strayStatuses(doc, tasks, lookalikes), () => ({
      message: "This open status belongs to no task that is counted.",
      fix: `If it is a task's, write that task as:  ${example}`,
    })),
    ...hidden,
    ...oneProblemPerSection(doc, strayBoxes, (count) => ({
      message: `${count === 1 ? "This box is" : `${count} boxes from here on are`} under no task heading, and so not counted.`,
      fix: "Put what is still to do under a heading such as ### T-001: Title.",
    })),
    ...oneProblemPerSection(doc, lookalikeLines, (count) => ({
      message: `${count === 1 ? "This line looks like a task but is" : `${count} lines from here on look like tasks but are`} not counted.`,
      fix: `Write a task as:  ${example}`,
    })),
  ];
  const uncounted = [...strayBoxes, ...lookalikeLines, ...hidden.map(({ line = 1 }) => line - 1)];
  const unreadOpen = uncounted
    .filter((at) => looksOpen(doc, at))
    .map((at) => ({ line: at + 1, text: doc.lines[at]?.trim() ?? "" }));
  return { problems, unreadOpen };
}

/** A formatter may break a line at the space in an empty box. */
const startsWrappedBox = (lines: string[], at: number): boolean =>
  /(?:^|\s)(?:[-*+]|\d{1,9}[.)]) \\?\[$/.test(lines[at] ?? "") && /^\s*\\?\] \S/.test(lines[at + 1] ?? "");

const OPEN_SIGN = /\\?\[\s?\\?\]|☐|\b(?:pending|todo|in progress)\b/i;
const CLOSED_SIGN = /\[[x-]\\?\]|[✅☑☒]|\b(?:done|completed?|skipped|cancelled|deferred|descoped)\b/i;

/** A heading is open unless its section says otherwise, as a task's is. Any other line has to say that it is open. */
function looksOpen({ lines }: Outline, at: number): boolean {
  if (startsWrappedBox(lines, at)) return true;
  const isHeading = (line = ""): boolean => /^\s*#/.test(line);
  if (!isHeading(lines[at]))
    return OPEN_SIGN.test(lines[at] ?? "") && !/^\W*\[[x-]\](?!.*\[ \\?\])/i.test(lines[at] ?? "");
  let end = at + 1;
  while (end < lines.length && !isHeading(lines[end])) end++;
  const section = lines.slice(at, end).join("\n");
  return /\[ \]/.test(section) || !CLOSED_SIGN.test(section);
}

/** Whether an ID is missing from the numbering: a lower and a higher one, at most three away, are counted. */
function fillsGap(id: string | undefined, known: Set<string>): boolean {
  if (id === undefined || known.has(idKey(id))) return false;
  const has = (step: number): boolean =>
    known.has(idKey(id).replace(/\d+$/, (number) => String(Number(number) + step)));
  return [-1, -2, -3].some(has) && [1, 2, 3].some(has);
}

const isLegend = (line: string): boolean => /\]\s*=|\[ \].{1,80}\[x\]|\[x\].{1,80}\[ \]/i.test(line);

/**
 * The lines of fields such as `**Status**: [ ] pending` that keep no task open. However its heading is misspelt, a
 * task that was not recognised leaves one behind. A section that is `reported` already is not reported again.
 */
function strayStatuses(doc: Outline, tasks: Task[], reported: Set<number>): number[] {
  const explained = new Uint8Array(doc.lines.length);
  for (const { at, end, status } of tasks) if (status === "open") explained.fill(1, at, end);
  const stray: number[] = [];
  let isExcused = false;
  for (const [at, line] of doc.visible.entries()) {
    // A test case has a status of its own.
    if (line.startsWith("#")) isExcused = /^#+\W{0,8}TC-?\w/.test(line);
    isExcused ||= reported.has(at);
    if (!isExcused && !explained[at] && OPEN_STATUS.test(line)) stray.push(at);
  }
  const own = new Set(tasks.flatMap(({ place }) => (place.form === "value" ? place.span.at : [])));
  return stray.filter((at) => !own.has(at));
}

/** A Status field at the end of a sentence may be one that a formatter moved there, or only a mention. */
function statusInProse(doc: Outline, { id, at, end, place }: Task): ParseProblem[] {
  if (place.form !== "none" && place.form !== "boxes") return [];
  const field = labelsIn(doc, at + 1, end).find(
    (label) => label.name === "status" && label.position === "prose" && startsWithStatus(spanText(doc, label.whole)),
  );
  if (!field) return [];
  const message = `This is not read as the status of ${id}, because it stands inside a sentence.`;
  return [{ line: field.at + 1, message, fix: "Put a blank line before it." }];
}

function repeatedIds(tasks: Task[]): ParseProblem[] {
  const first = new Map<string, number>();
  const problems: ParseProblem[] = [];
  for (const { id, line } of tasks) {
    const earlier = cached(first, idKey(id), () => line);
    if (earlier === line) continue;
    const message = `${id} is also the ID of the task on line ${earlier}. Both are counted.`;
    problems.push({ line, message, fix: "Give one of them another ID." });
  }
  return problems;
}
