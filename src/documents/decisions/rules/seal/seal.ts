import type { Project } from "../../../../base/project/project.js";
import type { SealBreak } from "../../../../base/project/seal.js";
import { changedLines, type Line, showChange } from "../../../../base/text/show-change.js";
import type { DecisionRecord } from "../../decisions.js";
import { type Passage, saysTheSame, tokensOf } from "./form.js";
import { brokenMarks, type Fault } from "./marks.js";
import { brokenPointers } from "./pointers.js";
import { isRemark, retires } from "./remarks.js";
import { bodyText, fieldText, linesOf, statusNote } from "./text.js";

/**
 * The first change from `was` to `now` that a seal forbids. It judges content only: whether the record may move or
 * take another number is the caller's question. With `before`, a link can follow a file that moved.
 */
export async function brokenSeal(
  was: DecisionRecord,
  now: DecisionRecord,
  after: Project,
  before?: Project,
): Promise<SealBreak | undefined> {
  // Under another extension the same bytes can give another status.
  if (was.document.bytes.equals(now.document.bytes) && was.status === now.status) return undefined;
  if (was.document.oversized || now.document.oversized) {
    return { line: 1, why: "A record over 10 MB is compared byte for byte." };
  }
  const mayRemark = retires(was, now) && [was, now].every((each) => isRemark(statusNote(each).map(({ text }) => text)));
  function passageOf(record: DecisionRecord, project: Project, whole = false): Passage {
    const lines = linesOf(record, [was.key, now.key]);
    const fields = fieldText(record, lines, after.config.decisions.freeKeys, whole);
    if (whole) return { record, project, fields, body: lines.slice(record.outline.bodyAt) };
    const note = mayRemark ? [] : statusNote(record);
    return { record, project, fields, body: [...bodyText(record, lines), { at: -1, text: "" }, ...note] };
  }
  const old = passageOf(was, before ?? after);
  const fresh = passageOf(now, after);
  const fault = brokenMarks(was, now) ?? (await brokenPointers(was, now, after, before));
  const sameText = await saysTheSame(old, fresh);
  if (sameText && !fault) return undefined;
  // A formatter may join or wrap the lines of a status or a pointer, so that they are read in another way.
  const mayBeJoined = was.status === now.status && markText(was) !== markText(now);
  if (mayBeJoined && (await saysTheSame(passageOf(was, before ?? after, true), passageOf(now, after, true))))
    return undefined;
  const shown = sameText ? undefined : showChange(asWritten(old), asWritten(fresh));
  // A line that is at fault both as a field and as text is better explained as a field.
  if (fault && (!shown || shown.line === (fault.now ?? -2) + 1)) return explain(was, now, fault);
  return fault ? shown : { ...shown, tokens: () => tokensOf(old, fresh) };
}

/** With the record's own number, which the comparison masks. */
function asWritten({ record, fields, body }: Passage): Line[] {
  const title = record.text.layout.title?.at;
  return [
    ...fields,
    ...body.map((line) => (line.at === title ? { ...line, text: record.outline.lines[title] ?? "" } : line)),
  ];
}

function explain(was: DecisionRecord, now: DecisionRecord, fault: Fault): SealBreak {
  const lineOf = ({ outline, text }: DecisionRecord, at: number | undefined): string[] =>
    at === undefined ? [] : outline.lines.slice(at, text.layout.marks.find((mark) => mark.at === at)?.end ?? at + 1);
  const line = Math.min((fault.now ?? fault.was ?? 0) + 1, now.outline.lines.length);
  return { line, why: fault.why, diff: changedLines(lineOf(was, fault.was), lineOf(now, fault.now)) };
}

const markText = ({ outline, text }: DecisionRecord): string =>
  text.layout.marks.map(({ at }) => outline.lines[at]).join("\n");
