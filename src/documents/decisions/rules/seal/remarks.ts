import type { DecisionRecord } from "../../decisions.js";
import type { Mark } from "../../read/marks.js";
import type { Fault } from "./marks.js";

interface Remark {
  mark: Mark;
  words: string;
  /** The words and what they are said of, so that a remark cannot move from one relation to another. */
  key: string;
}

function remarksOf({ text }: DecisionRecord): Remark[] {
  return text.layout.marks.flatMap((mark) => {
    // Under "## Status", a "Superseded by" line becomes the status when the line above it goes.
    const topic = mark.name === "supersededBy" ? "status" : mark.name;
    const said = mark.role === "pointer" ? [...mark.remarks, ...mark.dates] : mark.remarks;
    return said.map((words) => ({ mark, words, key: `${topic}: ${words}` }));
  });
}

/** The other words on status, date and pointer lines are text. `isCaption` excuses those that come with a new pointer. */
export async function brokenRemarks(
  was: DecisionRecord,
  now: DecisionRecord,
  isCaption: (mark: Mark, words: string) => Promise<boolean>,
): Promise<Fault | undefined> {
  const [old, fresh] = [remarksOf(was), remarksOf(now)];
  const mayGo = (remark: Remark | undefined): boolean =>
    remark !== undefined && was.status !== now.status && describesStatus(was, remark);
  const fault = (lost: Remark | undefined, added: Remark | undefined): Fault => {
    const twin = ({ text }: DecisionRecord, of: Remark | undefined): Mark | undefined =>
      text.layout.marks.find(({ name }) => name === of?.mark.name);
    const why = "The other words on a status, date or pointer line are part of its text.";
    return { why, was: (added ? twin(was, added) : lost?.mark)?.at, now: (added?.mark ?? twin(now, lost))?.at };
  };
  let next = 0;
  for (const remark of fresh) {
    if (old[next]?.key !== remark.key && (await isCaption(remark.mark, remark.words))) continue;
    while (old[next]?.key !== remark.key && mayGo(old[next])) next++;
    if (old[next]?.key !== remark.key)
      return fault(old[next], old.some(({ key }) => key === remark.key) && old[next] ? undefined : remark);
    next++;
  }
  const lost = old.slice(next).find((remark) => !mayGo(remark));
  return lost && fault(lost, undefined);
}

/** What is said about a status, or stands in for its date, may go with it. Another field on the same line may not. */
function describesStatus({ outline }: DecisionRecord, { mark, words }: Remark): boolean {
  const otherColumns = mark.form === "table" && (outline.lines[mark.at] ?? "").split("|", 5).length > 4;
  const about = mark.role === "status" || (mark.role === "date" && mark.dates.length === 0);
  return about && !otherColumns && !/\*\*:|:\*\*/.test(words);
}
