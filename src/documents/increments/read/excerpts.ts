import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { type LinePatch, patchLines } from "../../../base/text/text.js";
import type { Criterion, Story } from "../spec/spec.js";
import { taskRows } from "../tasks/table.js";
import type { Task } from "../tasks/tasks.js";
import { startsField } from "./labels.js";
import { idKey, storiesIn } from "./local-ids.js";
import { paragraphEnd } from "./paragraphs.js";

// Copies parts of tasks.md and spec.md as their author wrote them. Excerpts have LF line ends.

const indentOf = (line = ""): number => line.length - line.trimStart().length;

const dedent = (lines: string[], width: number): string[] =>
  lines.map((line) => line.slice(Math.min(width, indentOf(line))));

/** A list item goes on for as long as lines are indented below it, across blank lines and fences. */
function itemEnd(doc: Outline, at: number, limit: number): number {
  const { lines } = doc;
  let end = Math.max(at + 1, Math.min(limit, paragraphEnd(doc, at, startsField)));
  for (let next = end; next < limit; next++) {
    if (lines[next]?.trim() === "") continue;
    if (indentOf(lines[next]) <= indentOf(lines[at])) break;
    end = next + 1;
  }
  return end;
}

/** Blank lines and rules at the end of a section only set it off from the next. */
function withoutTrailingRules(lines: string[]): string {
  const last = lines.findLastIndex((line, at) => line.trim() !== "" && (at < 2 || !/^-{3,}\s*$/.test(line)));
  return lines.slice(0, last + 1).join("\n");
}

/** Takes the open tasks out of the file that holds `tasks`, each with its body and its row in a table. */
export function takeOpenTasks(text: string, tasks: Task[]): { rest: string; excerpt: string } {
  const doc = outline(text);
  const { cuts, blocks } = tasks[0]?.level === 0 ? openItems(doc, tasks) : openSections(doc, tasks);
  // Cutting the last task leaves the blank line that stood before it.
  const rest = patchLines(text, cuts).replace(/(\r\n|\r|\n)\1$/, (ends, end) => (text.endsWith(ends) ? ends : end));
  return { rest, excerpt: withDefinitions(doc, blocks.join("\n\n")) };
}

interface Taken {
  cuts: LinePatch[];
  blocks: string[];
}

const cut = (at: number, end: number): LinePatch => ({ at, remove: end - at, insert: [] });

function openItems(doc: Outline, tasks: Task[]): Taken {
  const cuts: LinePatch[] = [];
  const items: string[] = [];
  // An item stays nested only under a parent that goes with it.
  const parents: { indent: number; shift: number | undefined }[] = [];
  for (const [index, { at, status }] of tasks.entries()) {
    const indent = indentOf(doc.lines[at]);
    while ((parents.at(-1)?.indent ?? -1) >= indent) parents.pop();
    const shift = status === "open" ? (parents.at(-1)?.shift ?? indent) : undefined;
    parents.push({ indent, shift });
    if (shift === undefined) continue;
    const end = itemEnd(doc, at, tasks[index + 1]?.at ?? doc.lines.length);
    cuts.push(cut(at, end));
    items.push(dedent(doc.lines.slice(at, end), shift).join("\n"));
  }
  return { cuts, blocks: [items.join("\n")] };
}

function openSections(doc: Outline, tasks: Task[]): Taken {
  const open = tasks.filter(({ status }) => status === "open");
  const taken = new Uint8Array(doc.lines.length);
  for (const { at, end } of open) taken.fill(1, at, end);
  const rows = taskRows(doc);
  const rowsAt = new Set(open.flatMap(({ id }) => rows.get(idKey(id))?.at ?? []).filter((at) => !taken[at]));
  // The empty last "line" is the file's final newline, which stays.
  const last = doc.lines.length - (doc.lines.at(-1) === "" ? 1 : 0);
  return {
    cuts: [...open.map(({ at, end }) => cut(at, Math.min(end, last))), ...[...rowsAt].map((at) => cut(at, at + 1))],
    blocks: [...tablesOf(doc, rowsAt), ...open.map((task) => sectionOf(doc, task))],
  };
}

/** A task's lines. If it has its story from a heading above it, which is not copied, it gains a field for that. */
function sectionOf({ lines }: Outline, { at, end, stories }: Task): string {
  const own = lines.slice(at, end);
  if (stories.length > 0 && storiesIn(own.join("\n")).length === 0) {
    const below = own[0]?.includes("#") ? 1 : 2;
    const gap = own[below]?.trim() ? [] : [""];
    own.splice(below, 0, ...gap, `**User Story**: ${stories.join(", ")}`);
  }
  return withoutTrailingRules(own);
}

/** These rows, under the heads of the tables that they stand in. */
function tablesOf({ lines, visible }: Outline, rowsAt: Set<number>): string[] {
  const tables = new Map<number, string[]>();
  let top = 0;
  for (const [at, line] of visible.entries()) {
    if (!line.includes("|")) top = at + 1;
    if (!rowsAt.has(at)) continue;
    if (!tables.has(top)) tables.set(top, lines.slice(top, top + 2));
    tables.get(top)?.push(lines[at] ?? "");
  }
  return [...tables.values()].map((table) => table.join("\n"));
}

/** Copies the `wanted` criteria of a spec, and the `stories` without their other criteria. */
export function copyStories(text: string, stories: Story[], all: Criterion[], wanted: Set<Criterion>): string {
  const doc = outline(text);
  const endOf = (index: number): number =>
    itemEnd(doc, (all[index]?.line ?? 0) - 1, (all[index + 1]?.line ?? doc.lines.length + 1) - 1);
  const copied = new Uint8Array(doc.lines.length);
  for (const { at, end } of stories) copied.fill(1, at, end);
  const loose: string[] = [];
  for (const [index, criterion] of all.entries()) {
    const at = criterion.line - 1;
    if (!wanted.has(criterion)) copied.fill(0, at, endOf(index));
    else if (!copied[at]) loose.push(dedent(doc.lines.slice(at, endOf(index)), indentOf(doc.lines[at])).join("\n"));
  }
  const blocks = stories.map(({ at, end }) =>
    withoutTrailingRules(doc.lines.slice(at, end).filter((_, index) => copied[at + index])),
  );
  if (loose.length > 0) blocks.push("## Acceptance criteria", loose.join("\n"));
  return withDefinitions(doc, blocks.join("\n\n"));
}

/** A link such as `[the API][api]` needs its definition, which may stand anywhere in the file. */
function withDefinitions({ lines, visible }: Outline, excerpt: string): string {
  const labels = new Set(excerpt.toLowerCase().match(/\[[^[\]\n]{1,200}\]/g));
  const present = new Set(excerpt.split("\n"));
  const needed = lines.filter((line, at) => {
    const label = /^ {0,3}(\[[^[\]]{1,200}\]):/.exec(visible[at] ?? "")?.[1];
    return label && labels.has(label.toLowerCase()) && !present.has(line);
  });
  return needed.length > 0 ? `${excerpt}\n\n${needed.join("\n")}` : excerpt;
}
