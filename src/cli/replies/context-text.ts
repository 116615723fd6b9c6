import { type Finding, plural } from "../../base/lib/findings.js";
import type { Increment } from "../../base/lib/types.js";
import { oneLine } from "../../base/text/text.js";
import type { Omitted, Part, Trimmed } from "../../reports/context.js";
import { indented } from "./work.js";

/** One endless line must not crowd out all that follows it. */
const LONGEST_LINE = 600;

const NAMES: Record<Part, (count: number) => string> = {
  next: () => "next command",
  increment: () => "increment",
  task: () => "task",
  criteria: (count) => (count === 1 ? "1 criterion" : `${count} criteria`),
  governing: (count) => plural(count, "governing decision"),
  notes: (count) => `${plural(count, "line")} of notes`,
  alsoOpen: (count) => plural(count, "open increment"),
  planning: (count) => `${count} in planning`,
  findings: (count) => plural(count, "warning"),
  decisions: (count) => plural(count, "other decision"),
};

function omissions(omitted: Omitted, terse: boolean): string[] {
  const parts = Object.entries(omitted).map(([part, count]) => NAMES[part as Part](count));
  if (parts.length === 0) return [];
  const total = Object.values(omitted).reduce((sum, count) => sum + count, 0);
  return [terse ? `Left out: ${plural(total, "item")}.` : `Left out: ${parts.join(", ")}. Raise --budget for more.`];
}

const titled = <T>(title: string, items: T[], toLine: (item: T) => string): string[] =>
  items.length === 0 ? [] : [title, ...indented(items.map(toLine))];

const describeFinding = ({ path, line, message }: Finding): string =>
  `${path ?? ""}${line ? `:${line}` : ""} ${message}`.trim();

const describe = ({ id, title, status, tasks }: Increment): string =>
  `${id}: ${title} (${status}, ${tasks.done}/${tasks.total} tasks done)`;

function clipLine(line: string): string {
  const plain = line.replace(/[^\P{Cc}\t]/gu, " ");
  return plain.length > LONGEST_LINE ? `${plain.slice(0, LONGEST_LINE).replace(/\p{Cs}$/u, "")}…` : plain;
}

/** With no colour and no padding, since the reader pays for each character. `terse` only counts what is left out. */
export function contextText({ kept, omitted }: Trimmed, terse: boolean): string {
  const lines = [
    ...kept.increment.map((each) => `Increment ${describe(each)}`),
    ...(kept.increment.length === 0 && !omitted.increment
      ? [kept.planning.length > 0 ? "No increment is open." : "Nothing is open."]
      : []),
    ...kept.task.map(({ id, title, path, line }) => `Task ${id}: ${title} (${path}:${line})`),
    ...titled("Criteria:", kept.criteria, ({ id, met, text }) => `[${met ? "x" : " "}] ${id} ${oneLine(text)}`),
    ...titled("Decisions that govern this code:", kept.governing, (d) => `${d.id} ${d.title} (${d.path}, ${d.reason})`),
    ...titled("Notes:", kept.notes, String),
    ...titled("Also open:", kept.alsoOpen, describe),
    ...titled("Under way:", kept.planning, ({ id, title, status, path }) => `${id}: ${title} (${status}, ${path})`),
    ...titled("Warnings:", kept.findings, describeFinding),
    ...titled("Decisions in force:", kept.decisions, ({ id, title, path }) => `${id} ${title} (${path})`),
    ...kept.next.map(({ command, reason }) => `Next: ${command}  (${reason})`),
    ...omissions(omitted, terse),
  ];
  return lines.map(clipLine).join("\n");
}
