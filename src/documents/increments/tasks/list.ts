import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { startsField } from "../read/labels.js";
import { criteriaIn, storiesIn, textAfterId } from "../read/local-ids.js";
import { type Box, looksLikeBox } from "../read/marks.js";
import { paragraphEnd, unwrap } from "../read/paragraphs.js";
import { STARTS_WITH_TASK, type Task } from "./headings.js";

/** `2.`, `2)`, `1.1`, `0.V`, `F1.`, `Task 2:`. A star before or after it marks an optional task in some tools. */
const OWN_NUMBER =
  /^(?<before>(?:\\?\*\s+)?(?:\*\*|__)?(?<word>Task #?)?)(?<id>[A-Z]?\d{1,4}(?:\.(?:\d{1,4}|[A-Z](?![a-z]))){0,4}[a-z]?)(?<stop>\\?[.):])?(?:\\?\*(?!\*))?(?=(?:\*\*|__)?:?(?:\s|$))/;

/** A box with what another tool's marks add to its status. */
export type TaskBox = Box & Pick<Task, "optional" | "underWay">;

interface Name {
  id: string;
  naming: Task["naming"];
  title: string;
}

/** The index of the line after an item's title, which may wrap. */
export const titleEnd = (doc: Outline, at: number): number =>
  paragraphEnd(doc, at, (line) => startsField(line) || looksLikeBox(line) || /^T-?\d+:|^\s*##/.test(line));

/** An item goes on over blank lines to its last indented line, but not into the next task. */
function itemEnd(doc: Outline, afterTitle: number, limit: number): number {
  let end = afterTitle;
  for (let next = end; next < limit && /^\s|^$/.test(doc.lines[next] ?? ""); next++) {
    if (doc.lines[next]?.trim()) end = next + 1;
  }
  return end;
}

/** Each box as a task. */
export function listTasks(doc: Outline, boxes: TaskBox[]): Task[] {
  const titleEnds = boxes.map(({ at }) => titleEnd(doc, at));
  const names = nameItems(doc, boxes, titleEnds);
  return boxes.map((box, index) => {
    const { at, status, optional, underWay } = box;
    const end = itemEnd(doc, titleEnds[index] as number, boxes[index + 1]?.at ?? doc.lines.length);
    const text = unwrap(doc.visible.slice(at, end));
    const { id, naming, title } = names[index] as Name;
    return {
      id,
      naming,
      title: fromMarkdown(title),
      status,
      optional,
      underWay,
      line: at + 1,
      at,
      end,
      stories: storiesIn(text),
      criteria: criteriaIn(text),
      level: 0,
      place: { form: "boxes", boxes: [box] },
    };
  });
}

/** An item is named by its ID, else by its own number, else by its number in an ordered list, else by its position. */
function nameItems(doc: Outline, boxes: Box[], titleEnds: number[]): Name[] {
  const texts = boxes.map(({ at, text }, index) =>
    unwrap([text, ...doc.visible.slice(at + 1, titleEnds[index])]).trim(),
  );
  const numbers = texts.flatMap((text) => OWN_NUMBER.exec(text)?.groups?.id?.match(/^[\d.]+$/) ?? []);
  const countsUp = /^[01]$|\./.test(numbers[0] ?? "");
  const mostAreNumbered = countsUp && numbers.length > Math.max(1, texts.length / 2);
  const own = texts.map((text) => nameById(text) ?? nameByNumber(text, mostAreNumbered));
  const markers = own.some(Boolean) ? [] : listNumbers(doc, boxes);
  // `sw task done 2` must never mean the second box where another task is T-002, 2 or 2.1.
  const taken = new Set(own.map((name, index) => Number(/\d+/.exec(name?.id ?? markers[index] ?? "")?.[0])));
  return texts.map((title, index) => {
    const position = taken.has(index + 1) ? `item-${index + 1}` : String(index + 1);
    return own[index] ?? { id: markers[index] ?? position, naming: "position", title };
  });
}

function nameById(text: string): Name | undefined {
  const [start = "", before = "", id] = STARTS_WITH_TASK.exec(text) ?? [];
  return id ? { id, naming: "id", title: textAfterId(before, text.slice(start.length)) } : undefined;
}

/** Among items without numbers, "3 retries", "1.5 seconds" and "S3 uploads" are titles. */
function nameByNumber(text: string, mostAreNumbered: boolean): Name | undefined {
  const match = OWN_NUMBER.exec(text);
  if (!match) return undefined;
  const { before = "", word, id = "", stop } = match.groups ?? {};
  const title = textAfterId(before, text.slice(match[0].length));
  const hasLetter = /^[A-Z]|\d[a-z]$/.test(id);
  const isDotted = id.includes(".");
  const isMarked = word !== undefined || (stop !== undefined && !(hasLetter && stop === ":"));
  const isLikely = mostAreNumbered ? isDotted || !hasLetter : isDotted && !/^\p{Ll}/u.test(title);
  return isMarked || isLikely ? { id, naming: "number", title } : undefined;
}

/** The `2` of `2. [ ] Text`, for each box. None if they repeat, as in a list written all `1.` or one for each phase. */
function listNumbers({ visible }: Outline, boxes: Box[]): (string | undefined)[] {
  const numbers = boxes.map(({ at }) => /^[\s>]*(\d+)[.)]/.exec(visible[at] ?? "")?.[1]);
  const given = numbers.filter((number) => number !== undefined);
  return new Set(given).size === given.length ? numbers : [];
}
