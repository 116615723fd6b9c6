import type { Project } from "../../../../base/project/project.js";
import type { DecisionRecord } from "../../decisions.js";
import { changedLines } from "./diff.js";
import { brokenLifecycle } from "./lifecycle.js";
import { brokenMarks, type Fault } from "./marks.js";
import { brokenPointers } from "./pointers.js";
import { textDifference, textLines, withoutNumber } from "./text.js";

export interface BrokenSeal {
  /** In the new version, counted from 1. */
  line: number;
  /** A sentence, where it is not simply the text that changed. */
  why?: string;
  diff: string[];
}

/**
 * The text without what may change, to recognise a record under another name or number. Two versions that differ
 * only in allowed ways have the same; whether a change is allowed is for `brokenSeal` to say.
 */
export function frozenText(record: DecisionRecord): string {
  if (record.document.oversized) return record.document.bytes.toString("latin1");
  return textLines(record)
    .map((line) => withoutNumber(line))
    .join("\n");
}

/**
 * The first change from `was` to `now` that a seal forbids. It judges content only: whether the record may move or
 * take another number is the caller's question. With `before`, a pointer by ID can follow a renumbered record.
 */
export async function brokenSeal(
  was: DecisionRecord,
  now: DecisionRecord,
  after: Project,
  before?: Project,
): Promise<BrokenSeal | undefined> {
  if (was.document.bytes.equals(now.document.bytes)) return undefined;
  if (was.document.oversized || now.document.oversized) {
    return { line: 1, why: "A record over 10 MB is compared byte for byte.", diff: [] };
  }
  const difference = textDifference(was, now);
  const fault = brokenMarks(was, now) ?? brokenLifecycle(was, now) ?? (await brokenPointers(was, now, after, before));
  // A line that is at fault both as a field and as text is better explained as a field.
  if (fault && (!difference || fault.now === difference.at)) return explained(was, now, fault);
  if (!difference) return undefined;
  const { at, blank, removed, added } = difference;
  if (!blank) return { line: at + 1, diff: changedLines(removed, added) };
  return { line: at + 1, why: "The blank lines above this line changed.", diff: changedLines([], [], added[0]) };
}

function explained(was: DecisionRecord, now: DecisionRecord, fault: Fault): BrokenSeal {
  const lineOf = ({ outline, text }: DecisionRecord, at: number | undefined): string[] =>
    at === undefined ? [] : outline.lines.slice(at, text.layout.marks.find((mark) => mark.at === at)?.end ?? at + 1);
  const line = Math.min((fault.now ?? fault.was ?? 0) + 1, now.outline.lines.length);
  return { line, why: fault.why, diff: changedLines(lineOf(was, fault.was), lineOf(now, fault.now)) };
}
