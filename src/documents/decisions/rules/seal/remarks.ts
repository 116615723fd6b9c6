import { groupBy } from "../../../../base/lib/collections.js";
import type { DecisionRecord } from "../../decisions.js";
import type { Mark } from "../../read/marks.js";
import type { Fault } from "./marks.js";
import { statusNote } from "./text.js";

/** The longest remark that may come or go as a record is retired. */
const MOST_REMARK = 200;

/** A line with a new pointer, and the title that may stand beside it. */
export interface Caption {
  mark: Mark;
  title: string;
}

interface Remark {
  mark: Mark;
  words: string;
  /** The words and what they are said of, so that a remark cannot move from one relation to another. */
  key: string;
}

const withoutForm = (words: string): string => words.replace(/[\\*_]/g, "");

const spelling = (words: string): string => words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

function remarksOf({ text }: DecisionRecord): Remark[] {
  return text.layout.marks.flatMap((mark) => {
    // Under "## Status", a "Superseded by" line becomes the status when the line above it goes.
    const topic = mark.name === "supersededBy" ? "status" : mark.name;
    const said = mark.role === "pointer" ? [...mark.remarks, ...mark.dates] : mark.remarks;
    return said.map((words) => ({ mark, words, key: `${topic}: ${withoutForm(words)}` }));
  });
}

export const retires = (was: DecisionRecord, now: DecisionRecord): boolean =>
  was.status !== now.status && ["deprecated", "superseded", "rejected"].includes(now.status);

/** Short, and with nothing that could hide the text below it. The target of a link is not counted. */
export function isRemark(texts: string[]): boolean {
  const text = texts.join(" ").trim();
  return text.replace(/\]\([^)\s]*\)?/g, "").length <= MOST_REMARK && !/<(?!https?:)|```|~~~|^\[.*\]:/.test(text);
}

/** What is said about a status, or stands in for its date. Another field on the same line is neither. */
function describesStatus({ outline }: DecisionRecord, { mark, words }: Remark): boolean {
  const otherColumns = mark.form === "table" && (outline.lines[mark.at] ?? "").split("|", 5).length > 4;
  const about = mark.role === "status" || (mark.role === "date" && mark.dates.length === 0);
  return about && !otherColumns && !/\*\*:|:\*\*/.test(words);
}

const NO = /[❌❎✖⛔🚫🛑👎]/u;

const signsIn = (text: string): string[] => text.match(/[!?]|\p{Extended_Pictographic}/gu) ?? [];

/** The other words on status, date and pointer lines are text, apart from a new pointer's caption and a last remark. */
export function brokenRemarks(was: DecisionRecord, now: DecisionRecord, captions: Caption[]): Fault | undefined {
  const why = "The other words on a status, date or pointer line are part of its text.";
  const twinIn = ({ text }: DecisionRecord, mark: Mark): number | undefined =>
    text.layout.marks.find(({ name }) => name === mark.name)?.at;
  const unmatched = groupBy(remarksOf(was), ({ key }) => key);
  const allowed = captions.flatMap(({ mark, title }) =>
    [title, ...mark.dates].map((words) => `${mark.at} ${spelling(words)}`),
  );
  const unused = groupBy(allowed, (caption) => caption);
  const added = remarksOf(now).filter(
    ({ mark, words, key }) =>
      !unmatched.get(key)?.pop() && !(spelling(words) && unused.get(`${mark.at} ${spelling(words)}`)?.pop()),
  );
  const lastWords = [
    ...added.map(({ words }) => words),
    ...(added.length > 0 ? statusNote(now).map(({ text }) => text) : []),
  ];
  const mayRemark = retires(was, now) && isRemark(lastWords);
  const stray = added.find((remark) => !(mayRemark && remark.mark.role === "status" && describesStatus(now, remark)));
  if (stray) return { why, was: twinIn(was, stray.mark), now: stray.mark.at };

  const lost = [...unmatched.values()]
    .flat()
    .find((remark) => was.status === now.status || !describesStatus(was, remark));
  if (lost) return { why, was: lost.mark.at, now: twinIn(now, lost.mark) };

  const lineOf = ({ outline }: DecisionRecord, { at, end }: Mark): string => outline.lines.slice(at, end).join("\n");
  const known = [
    ...was.text.layout.marks.map((mark) => lineOf(was, mark)),
    ...captions.map(({ title }) => title),
  ].join();
  const newSigns = (mark: Mark): string[] => signsIn(lineOf(now, mark)).filter((sign) => !known.includes(sign));
  const { statuses, marks } = now.text.layout;
  const denied = now.status === "accepted" && statuses.find((mark) => newSigns(mark).some((sign) => NO.test(sign)));
  if (denied) return { why: "This sign contradicts its status.", was: twinIn(was, denied), now: denied.at };
  const decorated = marks.find((mark) => mark.role !== "status" && newSigns(mark).length > 0);
  return decorated && { why: "No other character comes with a pointer.", now: decorated.at };
}
