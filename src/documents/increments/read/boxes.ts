import type { Lines } from "../../../base/text/markdown/outline.js";
import { isOnlyStatus, startsWithStatus, statusOfValue } from "../tasks/status.js";
import { TASK_ID } from "./local-ids.js";
import { type Box, boxAt } from "./marks.js";

/** In lower case. */
const LEGEND_TITLE =
  /^[^a-z]{0,20}(?:(?:task|status|checkbox|progress|mark|symbol)s? ){0,2}(?:legend|key|notation|markers|indicators|symbols)[^a-z]{0,20}$/;

/** No status word is longer, with its emoji and emphasis. */
const LONGEST_STATUS = 30;

const NOTATION = /^[-*+] (?:[`*]{1,2}\[|\[[^\]]{2,20}\])/;

/** As in `- [x] = done`. */
const isLegendEntry = ({ text }: Box): boolean =>
  /^(?:=|means )/i.test(text) && startsWithStatus(text.replace(/^(?:=|means)\s*/i, ""));

const isTaskHeading = (line: string): boolean => /^ {0,3}#/.test(line) && TASK_ID.test(line);

/** Every checkbox item of a document, except those in a legend that explains the marks. */
export function listBoxes(doc: Lines): Box[] {
  const runs: Box[][] = [];
  let run: Box[] = [];
  for (let at = 0; at < doc.visible.length; at++) {
    const box = boxAt(doc, at);
    if (!box) continue;
    if (run[run.length - 1]?.at !== at - 1) {
      run = [];
      runs.push(run);
    }
    run.push(box);
  }
  const isLast = (boxes: Box[]): boolean => boxes === run && !doc.visible.slice(run[0]?.at).some(isTaskHeading);
  return runs.flatMap((boxes) => boxes.slice(legendLength(doc, boxes, isLast))).filter((box) => !isLegendEntry(box));
}

/** A legend shows each mark once. Without a title, it is known by holding nothing but status words. */
function legendLength({ visible }: Lines, run: Box[], isLast: (run: Box[]) => boolean): number {
  const marks = new Set<string | undefined>();
  for (const { at, from, to } of run) {
    const mark = visible[at]?.slice(from, to);
    if (marks.has(mark)) break;
    marks.add(mark);
  }
  if (marks.size < 2) return 0;
  const at = run[0]?.at ?? 0;
  // A legend may explain other notation first, such as `- [T###]: Task ID`.
  const above = visible.slice(Math.max(0, at - 6), at).findLast((line) => line.trim() && !NOTATION.test(line)) ?? "";
  if (LEGEND_TITLE.test(above.trim().toLowerCase())) return marks.size;
  if (marks.size < run.length || run.some(({ text }) => text.length > LONGEST_STATUS)) return 0;
  const onlyStatusWords = run.every((box) => isOnlyStatus(box.text) && statusOfValue(box.text) === box.status);
  return onlyStatusWords && !isLast(run) ? run.length : 0;
}
