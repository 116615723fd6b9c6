import type { DecisionRecord } from "../model/decisions.js";
import type { Project } from "../model/project.js";
import { changedLines } from "./seal-diff.js";
import { brokenLifecycle } from "./seal-lifecycle.js";
import { brokenMarks, type Fault } from "./seal-marks.js";
import { brokenPointers } from "./seal-pointers.js";
import { firstDifference, textLines, withoutNumber } from "./seal-text.js";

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
  const [old, fresh] = [textLines(was), textLines(now)];
  const difference = firstDifference(old, fresh, was.key === now.key ? undefined : now.key);
  const fault = brokenMarks(was, now) ?? brokenLifecycle(was, now) ?? (await brokenPointers(was, now, after, before));
  // A line that left a field for the text, or the reverse, is better explained by the field.
  if (fault && (!difference || (fault.now ?? Number.POSITIVE_INFINITY) === fresh[difference.index]?.at))
    return explained(was, now, fault);
  if (!difference) return undefined;
  const { index, blank } = difference;
  const line = (fresh[index]?.at ?? fresh.at(-1)?.at ?? 0) + 1;
  if (blank)
    return { line, why: "The blank lines above this line changed.", diff: changedLines([], [], fresh[index]?.text) };
  const [removed = [], added = []] = [old, fresh].map((lines) => lines.slice(index).map(({ text }) => text));
  return { line, diff: changedLines(removed, added) };
}

function explained(was: DecisionRecord, now: DecisionRecord, fault: Fault): BrokenSeal {
  const lineOf = ({ outline, text }: DecisionRecord, at: number | undefined): string[] =>
    at === undefined ? [] : outline.lines.slice(at, text.layout.marks.find((mark) => mark.at === at)?.end ?? at + 1);
  const line = Math.min((fault.now ?? fault.was ?? 0) + 1, now.outline.lines.length);
  return { line, why: fault.why, diff: changedLines(lineOf(was, fault.was), lineOf(now, fault.now)) };
}
