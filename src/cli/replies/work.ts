import type { Increment } from "../../base/lib/types.js";
import { oneLine } from "../../base/text/text.js";
import type { GoverningDecision } from "../../graph/governing.js";
import type { CriterionSummary, Step, TaskSummary } from "../../work/status.js";
import { bold, columns, dim, green, nextStep, yellow } from "../style.js";

const WIDTH = 20;
const MARKS = { done: () => green("[x]"), skipped: () => dim("[-]"), open: () => "[ ]" };

/** Rounded down, so that the bar is full only when nothing is left. */
function bar(done: number, total: number): string {
  const filled = total === 0 ? 0 : Math.floor((WIDTH * done) / total);
  return green("█".repeat(filled)) + dim("░".repeat(WIDTH - filled));
}

const taskBar = ({ tasks }: Increment): string => bar(tasks.done + tasks.skipped, tasks.total);

const taskCount = ({ tasks: { done, total, skipped } }: Increment): string =>
  `${done}/${total}${skipped > 0 ? `, ${skipped} skipped` : ""}`;

const stateOf = ({ status, archived }: Increment): string => (archived ? `${status}, archived` : status);

export const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`.trimEnd());

/** Blocks of lines with a blank line between them. Empty ones are left out. */
export const paragraphs = (...blocks: string[][]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, at) => (at === 0 ? block : ["", ...block]));

export const section = (title: string, lines: string[]): string[] =>
  lines.length === 0 ? [] : [bold(title), ...indented(lines)];

/** An increment with a bar for its tasks and one for its criteria. */
export function incrementCard(increment: Increment, withOwner = false): string[] {
  const { id, title, status, criteria } = increment;
  const rows = [["Tasks", taskBar(increment), taskCount(increment)]];
  if (criteria.total > 0) {
    rows.push(["Criteria", bar(criteria.done, criteria.total), `${criteria.done}/${criteria.total}`]);
  }
  const owner = withOwner && increment.owner ? `, ${increment.owner}` : "";
  const state = (status === "paused" ? yellow : dim)(`(${stateOf(increment)}${owner})`);
  return [`${bold(oneLine(id))}  ${oneLine(title)}  ${state}`, ...indented(columns(rows))];
}

export const incrementCells = (increment: Increment): string[] => [
  taskBar(increment),
  taskCount(increment),
  stateOf(increment),
  oneLine(increment.id),
];

export const incrementRows = (increments: Increment[]): string[] => columns(increments.map(incrementCells));

function remarkOn({ status, optional, underWay }: TaskSummary): string {
  if (underWay) return dim("  (under way)");
  return optional && status === "open" ? dim("  (optional)") : "";
}

export const taskRows = (tasks: TaskSummary[]): string[] =>
  columns(tasks.map((task) => [`${MARKS[task.status]()} ${task.id}`, oneLine(task.title) + remarkOn(task)]));

export const criterionRows = (criteria: CriterionSummary[]): string[] =>
  columns(criteria.map(({ id, met, text }) => [`${MARKS[met ? "done" : "open"]()} ${id}`, oneLine(text)]));

export const governingLines = (decisions: GoverningDecision[]): string[] =>
  section(
    "Decisions that govern this code",
    columns(
      decisions.map(({ id, title, reason, path }) => [id, `${oneLine(title)}  ${dim(`${path}, ${oneLine(reason)}`)}`]),
    ),
  );

export const stepLines = (step: Step | undefined): string[] =>
  step ? [nextStep(oneLine(step.command), oneLine(step.reason))] : [];
