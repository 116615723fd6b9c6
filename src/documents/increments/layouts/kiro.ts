import { groupBy, isRecord, unique } from "../../../base/lib/collections.js";
import { parseJson } from "../../../base/text/json.js";
import { fromMarkdown, toMarkdown } from "../../../base/text/markdown/inline.js";
import { type Heading, type Lines, type Outline, sectionEnd } from "../../../base/text/markdown/outline.js";
import type { Criterion, Spec, Story } from "../spec/spec.js";
import type { OrderedTask } from "../tasks/dependencies.js";
import type { TaskBox } from "../tasks/list.js";
import type { Task } from "../tasks/tasks.js";
import { itemText, markOf, numberedItems, readFrame, tickedOrOpen } from "./items.js";
import type { Layout } from "./layout.js";

// Tasks and criteria are both numbered 2.1, so requirements and their criteria get an R in front: R2 and R2.1.

/** A word in any language, a number, and perhaps a title: `Requirement 2: Export`, `需求 A1：导出`. */
const NUMBERED_HEADING = /^\**([^\d:：]{0,30}?)[\s-]*((?:\b[A-Z])?\d{1,3})(?![\w]|\.\d)[\s*:：.–—-]*(.*)/;
/** A criterion that is written with its whole number, as in bugfix.md. */
const DOTTED = /^(?:[-*+] +)?\**(\d{1,3})\.(\d{1,3})[.:*]* +(.*)/;

function criteriaUnder(doc: Outline, { id, at, end }: Story): Criterion[] {
  const criterion = (number: number | string, line: number, text: string): Criterion => ({
    id: `${id}.${number}`,
    text,
    line: line + 1,
    story: id,
    ticked: undefined,
  });
  const dotted = doc.visible.slice(at, end).flatMap((line, offset) => {
    const { 2: number, 3: first = "" } = DOTTED.exec(line) ?? [];
    return number ? criterion(number, at + offset, itemText(doc, at + offset, first)) : [];
  });
  return dotted.length > 0
    ? dotted
    : numberedItems(doc, at, end).map((item) => criterion(item.number, item.at, item.text));
}

/** Many headings have no title. The user story below says what is wanted. */
function wishUnder(doc: Outline, heading: Heading): string | undefined {
  const text = doc.visible.slice(heading.at + 1, sectionEnd(doc, heading)).join(" ");
  const wish = /\bI want (?:to )?(.{1,200}?),? so\b/.exec(text)?.[1];
  return wish && wish.charAt(0).toUpperCase() + wish.slice(1);
}

const storyAt = (doc: Outline, heading: Heading, number: string, title: string): Story => ({
  id: `R${number.replace(/^R/, "")}`,
  title: fromMarkdown(title || wishUnder(doc, heading) || heading.text),
  line: heading.at + 1,
  at: heading.at,
  end: sectionEnd(doc, heading),
});

/** The words may be translated, so the requirements are the largest series of numbered headings that hold criteria. */
function numberedRequirements(doc: Outline): Story[] {
  const candidates = doc.headings.flatMap((heading) => {
    const { 1: word = "", 2: number, 3: title = "" } = NUMBERED_HEADING.exec(heading.text) ?? [];
    return number && heading.level > 1 ? { word, story: storyAt(doc, heading, number, title) } : [];
  });
  const series = [...groupBy(candidates, ({ word }) => word.toLowerCase())].map(([word, members]) => {
    const stories = members.map(({ story }) => story);
    const filled = stories.filter((story) => criteriaUnder(doc, story).length > 0);
    return { stories, weight: word === "requirement" ? Infinity : filled.length };
  });
  return series.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight)[0]?.stories ?? [];
}

/** In bugfix.md the headings have no number: the first line below each gives it. */
function bugfixSections(doc: Outline): Story[] {
  return doc.headings.flatMap((heading, index) => {
    const own = doc.visible.slice(heading.at, doc.headings[index + 1]?.at);
    const number = own.map((line) => DOTTED.exec(line)?.[1]).find(Boolean);
    return number ? { ...storyAt(doc, heading, number, heading.text), end: heading.at + own.length } : [];
  });
}

function readSpec(doc: Outline): Spec {
  const numbered = numberedRequirements(doc);
  const stories = numbered.length > 0 ? numbered : bugfixSections(doc);
  // The first heading is mostly "Requirements Document", so the folder gives the title.
  return { ...readFrame(doc, () => ""), stories, criteria: stories.flatMap((story) => criteriaUnder(doc, story)) };
}

/** `_Requirements: 2.1_`, `**Validates: Requirements 2.1**`, or a label in italics in another script. */
const CITATION =
  /(?:(?<![a-z])(?:requirements?|requisitos?|requisiti|exigences?|anforderungen)[*_]*\s*[:：]|validates[*_:\s]+requirements?|^[\s*+-]*_(?!設計|设计|依存|依赖)[^\0-\x7f]{1,12}[:：])(.*)/gim;
const CITED =
  /(?<![A-Za-z\d.])(?:R|REQ-?)?([A-Z]?\d{1,3})(?:\.(\d{1,3}))?(?: ?[-–~] ?R?(?:\1\.)?(\d{1,3}))?(?![A-Za-z\d%]|\.\d)/g;

/** `2.1-2.3` names three criteria, and `R1–R3` three requirements. */
function citedIds(text: string): string[] {
  const values = [...text.matchAll(CITATION)].map(([, value = ""]) => value.replace(/\([^)]*\)/g, ""));
  return [...values.join("\n").matchAll(CITED)].flatMap(([, requirement = "", criterion, last]) => {
    const stem = criterion ? `R${requirement}.` : "R";
    const first = criterion ?? requirement;
    const count = Number(last) - Number(first) + 1;
    if (!(count > 1)) return stem + first;
    return Array.from({ length: count }, (_, step) => stem + (Number(first) + step));
  });
}

/** A star after the box or after the number. A formatter escapes it. */
const STAR = /^(?:\\?\*(?!\*)| +\\?\* | +[\w.]+\\?\*\s)/;

/** `[-]` is in progress here. */
const boxesOf = (doc: Lines): TaskBox[] =>
  tickedOrOpen(doc).map((box) => ({
    ...box,
    optional: STAR.test(doc.visible[box.at]?.slice(box.to) ?? ""),
    underWay: markOf(doc, box) === "-",
  }));

/** A line break that a formatter put inside a note. */
const WRAP = /\n *(?![-*+_\s])/g;

function withLinks(task: Task, doc: Outline): Task {
  const text = doc.visible.slice(task.at, task.end).join("\n").replace(WRAP, " ");
  const cited = unique(citedIds(text));
  return {
    ...task,
    title: task.title.replace(/^(?:\* +)?(?:\(P\) +)?/, ""),
    stories: cited.filter((id) => !id.includes(".")),
    criteria: cited.filter((id) => id.includes(".")),
  };
}

/** The tasks of each wave of the dependency graph, which is a JSON fence at the end of tasks.md. */
function wavesOf({ lines }: Outline): string[][] {
  const fence = /```json\s+(\{\s*"waves"[^`]*)```/.exec(lines.join("\n"))?.[1];
  const { value } = fence ? parseJson(fence) : {};
  const waves: unknown[] = isRecord(value) && Array.isArray(value.waves) ? value.waves : [];
  return waves.map((wave) => (isRecord(wave) && Array.isArray(wave.tasks) ? wave.tasks.map(String) : []));
}

/** A task waits for its children, which its number gives, and for the wave before its own. Never for an optional one. */
function withOrder(tasks: OrderedTask[], doc: Outline): OrderedTask[] {
  const waves = wavesOf(doc);
  const required = tasks.filter(({ optional }) => !optional).map(({ id }) => id);
  const children = groupBy(required, (id) => id.slice(0, Math.max(0, id.lastIndexOf("."))));
  return tasks.map((task) => {
    const earlier = waves[waves.findIndex((wave) => wave.includes(task.id)) - 1] ?? [];
    const awaited = [...(children.get(task.id) ?? []), ...earlier.filter((id) => required.includes(id))];
    return { ...task, dependsOn: unique([...task.dependsOn, ...awaited]) };
  });
}

/** Kiro, and cc-sdd, which writes the same files: `.kiro/specs/name/`. */
export const kiro: Layout = {
  tool: "Kiro",
  unit: "spec",
  homes: [".kiro/specs"],
  specFiles: ["requirements.md", "bugfix.md"],
  planFile: "design.md",
  markers: [".config.kiro", "spec.json"],
  closedBy: "boxes",
  citesEveryCriterion: true,
  tick: "x",
  example: "- [ ] 1. Title",
  splitName: (name) => ({ number: 0, slug: name }),
  readSpec,
  boxesOf,
  interpret: (tasks, doc) => tasks.map((task) => withLinks(task, doc)),
  withOrder,
  formatTask({ title, stories = [], criteria = [] }, tasks) {
    const highest = tasks.reduce((most, { id }) => Math.max(most, Number.parseInt(id, 10) || 0), 0);
    const cited = (criteria.length > 0 ? criteria : stories).map((id) => id.slice(1)).join(", ");
    return ["", `- [ ] ${highest + 1}. ${toMarkdown(title)}`, ...(cited ? [`  - _Requirements: ${cited}_`] : [])];
  },
};
