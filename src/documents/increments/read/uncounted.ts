import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";

// Reporting the lines that look like work but are not counted.

/** One problem for all such lines between two headings, so that a long checklist does not flood the output. */
export function oneProblemPerSection(
  doc: Outline,
  lines: number[],
  describe: (count: number) => Omit<ParseProblem, "line">,
): ParseProblem[] {
  const runs: { line: number; count: number }[] = [];
  let next = 0;
  for (const at of lines) {
    const before = next;
    while ((doc.headings[next]?.at ?? Infinity) <= at) next++;
    const run = runs.at(-1);
    if (run && next === before) run.count++;
    else runs.push({ line: at + 1, count: 1 });
  }
  return runs.map(({ line, count }) => ({ line, ...describe(count) }));
}

export const sortByLine = (problems: ParseProblem[]): ParseProblem[] =>
  problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));

/**
 * Reports work that an unclosed code fence hides. A fence was most likely paired with the wrong end if it holds the
 * opener of another fence, or a line that `isMissed` outside it. Markdown still says that this is code, so lines
 * that `looksLikeWork` are reported and not counted: the first of them, and every heading.
 */
export function hiddenByStrayFence(
  { lines, visible, bodyAt }: Outline,
  looksLikeWork: (line: string) => boolean,
  isMissed: (line: string) => boolean = () => false,
): ParseProblem[] {
  const problems: ParseProblem[] = [];
  let fence: { at: number; marks: string; stray: boolean; hidden: number[] } | undefined;
  for (let at = bodyAt; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (visible[at] !== "") fence = undefined;
    if (visible[at] !== "" || line === "") continue;
    const { 1: marks, 2: info } = /^\s*(`{3,}|~{3,})\s*(\S?)/.exec(line) ?? [];
    if (!fence) fence = marks ? { at, marks, stray: false, hidden: [] } : undefined;
    else if (!marks?.startsWith(fence.marks)) {
      if (!looksLikeWork(line)) continue;
      if (fence.hidden.length === 0 || line.startsWith("#")) fence.hidden.push(at);
      fence.stray ||= isMissed(line);
    } else if (info) fence.stray = true;
    else {
      for (const hidden of fence.stray ? fence.hidden : []) {
        problems.push({
          line: hidden + 1,
          message: `This is not counted, because the code fence of line ${fence.at + 1} runs on to line ${at + 1}.`,
          fix: "Close that fence where its code ends. A fence around other fences needs more marks than they have.",
        });
      }
      fence = undefined;
    }
  }
  return problems;
}
