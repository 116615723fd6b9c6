import { groupBy, unique } from "../../../base/lib/collections.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { labelsIn, valuesOf } from "../read/labels.js";
import { idKey, TASK_ID, withPlainIds } from "../read/local-ids.js";
import { paragraphEnd, unwrap } from "../read/paragraphs.js";
import type { Task } from "./headings.js";

const FIELD = /^(?:depends?(?: on)?|dependenc(?:y|ies)|deps|blocked by|after|requires|prerequisites?)$/;
const ALL_EARLIER = /^all (?:(?:previous|prior|earlier|above|other)\b|tasks\b(?! (?:in|of|from)))/i;
const MAY_DEPEND = /depend|deps|block|prerequisite|[(*_](?:after|requires|needs)|(?:after|requires):/i;

/** An ID or a number. `0007/T-001` belongs to another increment, and in `ADR-7` or `2 days` there is no task. */
const NAME = `(?<![\\w/.-])(?:${TASK_ID.source}|\\d{1,4}(?:\\.\\d{1,4}){0,4}(?![\\w/%]|\\.\\d| (?!and |to |through )[a-z]))`;
const RANGE_MARK = "(?: (?:to|through|thru) | ?(?:[-–]|\\.{2,3}) ?)";
const NAME_OR_RANGE = new RegExp(`(${NAME})(?:${RANGE_MARK}(${TASK_ID.source}|\\d[\\d.]{0,12}(?<!\\.)))?`, "g");
const LIST = `(?:tasks? )?${NAME_OR_RANGE.source}(?:(?:, | and |, and | & )(?:tasks? )?${NAME_OR_RANGE.source}){0,50}`;

/** In a task's own text: `(depends on T010)`, `blocked by 1.2 and 1.3`, `(after T-003)`. */
const PHRASE = new RegExp(`(?:depends on|blocked by|(?<=\\()(?:after|requires|needs)):? (?<list>${LIST})`, "gi");
/** Anywhere, as under a heading "Dependencies": `T011 depends on T010`, `T008 blocks T009`. */
const STATEMENT = new RegExp(
  `(?<![\\w/])(?<subject>${TASK_ID.source}) (?<verb>depends on|is blocked by|blocks) (?<list>${LIST})`,
  "g",
);

export interface OrderedTask extends Task {
  /** The IDs of the tasks that must be finished first. */
  dependsOn: string[];
}

/** Adds what each task waits for. A name that no task has is kept as written, for `sw validate` to report. */
export function withDependencies(doc: Outline, tasks: Task[]): OrderedTask[] {
  const resolve = resolver(tasks);
  const stated = groupBy(statementsIn(doc, resolve), ({ task }) => task);
  return tasks.map((task, index) => {
    const own = ownDependencies(doc, task, resolve) ?? tasks.slice(0, index).map(({ id }) => id);
    const all = [...own, ...(stated.get(task.id) ?? []).map(({ waitsFor }) => waitsFor)];
    return { ...task, dependsOn: unique(all).filter((id) => id !== task.id) };
  });
}

/** What a task's own fields and text name. Undefined if it waits for all that come before it. */
function ownDependencies(doc: Outline, { at, end }: Task, resolve: Resolver): string[] | undefined {
  const paragraphs = paragraphsMatching(doc, at, end, MAY_DEPEND);
  if (paragraphs.length === 0) return [];
  const labels = paragraphs.flatMap((each) => labelsIn(doc, Math.max(at + 1, each.at), each.end));
  const lines = paragraphs.flatMap((each) => doc.visible.slice(each.at, each.end));
  const field = plainText([valuesOf(doc, labels, FIELD)]);
  if (ALL_EARLIER.test(field)) return undefined;
  // "T-002 (it opens port 80)" names one task, and "Phase 1" none.
  const listed = field.replace(STATEMENT, "").replace(/\([^()]*\)|\b(?:phase|step)s? [\d-]+/gi, "");
  const phrases = [...plainText(lines).replace(STATEMENT, "").matchAll(PHRASE)].map(({ groups }) => groups?.list);
  return resolve([listed, ...phrases].join(", "));
}

function statementsIn(doc: Outline, resolve: Resolver): { task: string; waitsFor: string }[] {
  const statements: { task: string; waitsFor: string }[] = [];
  for (const { at, end } of paragraphsMatching(doc, 0, doc.visible.length, /depends|block/)) {
    for (const { groups = {} } of plainText(doc.visible.slice(at, end)).matchAll(STATEMENT)) {
      const [subject = ""] = resolve(groups.subject ?? "");
      for (const other of resolve(groups.list ?? "")) {
        statements.push(
          groups.verb === "blocks" ? { task: other, waitsFor: subject } : { task: subject, waitsFor: other },
        );
      }
    }
  }
  return statements;
}

/** The paragraphs between two line indexes in which some line matches. */
function paragraphsMatching(doc: Outline, from: number, until: number, words: RegExp): { at: number; end: number }[] {
  const found: { at: number; end: number }[] = [];
  if (!doc.visible.slice(from, until).some((line) => words.test(line))) return found;
  for (let at = from, end = from; at < until; at = end) {
    end = Math.min(until, paragraphEnd(doc, at));
    if (doc.visible.slice(at, end).some((line) => words.test(line))) found.push({ at, end });
  }
  return found;
}

const plainText = (lines: string[]): string => withPlainIds(unwrap(lines)).replace(/[*`]|\b_|_\b/g, "");

/** Turns a list of names and ranges into the IDs of tasks, as the tasks spell them. */
type Resolver = (list: string) => string[];

function resolver(tasks: Task[]): Resolver {
  const positions = new Map(tasks.map(({ id }, index) => [idKey(id), index]));
  const find = (name: string): number => positions.get(idKey(name)) ?? positions.get(idKey(`T-${name}`)) ?? -1;
  const idOf = (name: string): string => tasks[find(name)]?.id ?? name;
  return (list) =>
    [...list.matchAll(NAME_OR_RANGE)].flatMap(([, first = "", last]) => {
      if (last === undefined) return [idOf(first)];
      const isRange = find(first) >= 0 && find(last) > find(first);
      return isRange ? tasks.slice(find(first), find(last) + 1).map(({ id }) => id) : [idOf(first), idOf(last)];
    });
}
