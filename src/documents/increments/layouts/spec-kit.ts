import { unique } from "../../../base/lib/collections.js";
import { fromMarkdown, toMarkdown } from "../../../base/text/markdown/inline.js";
import { type Heading, type Outline, sectionEnd } from "../../../base/text/markdown/outline.js";
import { idFinder, storiesIn } from "../read/local-ids.js";
import { BULLET } from "../read/marks.js";
import { unwrap } from "../read/paragraphs.js";
import type { Criterion, Spec, Story } from "../spec/spec.js";
import type { Task } from "../tasks/tasks.js";
import { itemText, markOf, numberedItems, readFrame, tickedOrOpen } from "./items.js";
import type { Layout } from "./layout.js";

const TIMESTAMP = /^\d{8}(?:-\d{6})?-(.+)/s;
const NUMBERED = /^(\d{1,7})-(.+)/s;

/** `Feature Specification:` in the languages that it was seen in, and `Spec 022:`. */
const TITLE_PREFIX =
  /^[^:：]{0,30}(?:\bspec\b|sp[eé]cifi|spezifi|specyfi|специфи|\bfeature\b|仕様|规格|規格|规范|規範|명세|사양|đặc tả)[^:：]{0,30}[:：]\s*/i;

const DASHED_PREFIX = /^(?:feature )?spec(?:ification)?(?: \d+)? [-–—] /i;

const STORY = /^\W{0,8}(?:(?:user )?story |US-?)(\d{1,3}[a-z]?|[A-Z])\b/i;
/** In any language, a story's heading has its number and ends with its priority. */
const TRANSLATED_STORY = /^[^\d(（]{1,30}(\d{1,3})(?=\s*[-–—:：].*[(（][^()（）]*P\d)/;
const PRIORITY = /\s*[(（][^()（）]{0,30}\bP\d\b[^()（）]{0,40}[)）].*$/;
const SCENARIOS = /^\W{0,8}acceptance scenarios/i;

/** `FR-001`, `FR-008a`, `FR-011-001`, `FR-A1`. `PR-12` is a pull request, and `PR-012` a requirement. */
const REQUIREMENT_ID = /(?:N?FR|SC|CN|PR(?=-0))-(?:[A-Z]{1,6}-?)?\d{1,4}(?:[-.]\d{1,4})?[a-z]?(?![A-Za-z\d])/;
/** An ID defines a requirement if a colon, a dash or a label follows it. Otherwise it mentions one. */
const AFTER_ID = [
  String.raw`\1 ?[:：]|[:：]\1`,
  String.raw`(?:\1)? [-–—] `,
  // `**FR-001** (Label):` and `**FR-001 (Label)**:`
  String.raw`(?:\1)? ?(?=[*_]?[([][^:：]{1,120}[:：])`,
  // `**FR-1 Label.** Text`
  String.raw`(?<=\*\*[\w.-]{1,30}) (?=[^*]{1,80}[.:]\*\*)`,
];
const REQUIREMENT = new RegExp(`^(?:\\[.\\] +|#+ +)?(\\*\\*|)(${REQUIREMENT_ID.source})(?:${AFTER_ID.join("|")})(.*)`);

const requirementsIn = idFinder(REQUIREMENT_ID);

/** Scenarios have no ID of their own. Tasks cite the second of the first story as `US1/AC2`. */
const scenarioId = (story: string, number: number | string): string => `${story}-AC${number}`;

function storyAt(doc: Outline, heading: Heading): Story | undefined {
  const { at, level, text } = heading;
  const isOnlyStory = /^primary user story/i.test(text);
  const [start = "", number] = STORY.exec(text) ?? TRANSLATED_STORY.exec(text) ?? [];
  if (level < 2 || (!number && !isOnlyStory)) return undefined;
  const title = text.slice(start.length).replace(/^[\s*:：–—.-]+/, "");
  const end = sectionEnd(doc, heading);
  // The older template has the scenarios in a section beside the story.
  const beside = doc.headings.find((each) => each.at === end && SCENARIOS.test(each.text));
  return {
    id: `US${number ?? 1}`,
    title: fromMarkdown(title.replace(PRIORITY, "")),
    line: at + 1,
    at,
    end: beside ? sectionEnd(doc, beside) : end,
  };
}

function scenariosOf(doc: Outline, story: Story): Criterion[] {
  const lines = doc.visible.slice(story.at, story.end);
  const label = lines.findIndex((line) => SCENARIOS.test(line));
  const numbered = numberedItems(doc, story.at + Math.max(0, label), story.end);
  const bulleted = (): typeof numbered =>
    lines
      .flatMap((line, offset) => (/^[-*+] +\**Given\b/.test(line) ? story.at + offset : []))
      .map((at, index) => ({ number: index + 1, at, text: itemText(doc, at, doc.visible[at]?.slice(2) ?? "") }));
  return (numbered.length > 0 ? numbered : bulleted()).map(({ number, at, text }) => ({
    id: scenarioId(story.id, number),
    text,
    line: at + 1,
    story: story.id,
    ticked: undefined,
  }));
}

function requirementsOf(doc: Outline): Criterion[] {
  const found = new Map<string, Criterion>();
  for (const [at, line] of doc.visible.entries()) {
    if (!/(?:FR|SC|CN|PR)-/.test(line.slice(0, 30))) continue;
    const { 2: id, 3: rest = "" } = REQUIREMENT.exec(line.replace(BULLET, "")) ?? [];
    if (!id || found.has(id)) continue;
    // In `**FR-001 (Label)**: text` the emphasis closes after the label.
    const hasOpenEmphasis = rest.split("**").length % 2 === 0;
    const text = itemText(doc, at, hasOpenEmphasis ? rest.replace("**", "") : rest);
    const kind = id.startsWith("SC") ? "outcome" : "requirement";
    found.set(id, { id, text, line: at + 1, ticked: undefined, kind });
  }
  return [...found.values()];
}

function readSpec(doc: Outline): Spec {
  const frame = readFrame(doc, (heading) =>
    heading.replace(TITLE_PREFIX, "").replace(DASHED_PREFIX, "").replace("[FEATURE NAME]", ""),
  );
  const found = doc.headings.flatMap((heading) => storyAt(doc, heading) ?? []);
  const stories = found.filter(({ id }, index) => found.findIndex((each) => each.id === id) === index);
  return {
    ...frame,
    stories,
    criteria: [...stories.flatMap((story) => scenariosOf(doc, story)), ...requirementsOf(doc)],
  };
}

/** The tags `[P]` and `[US1]` are data. Free ones, such as `[BE]`, stay in the title. */
const KNOWN_TAGS = /^(?:\*{0,2}\[(?:P|US[\w, +/-]{1,40})\]\*{0,2}\s*)+/;

const STORY_TAG = /\[US[\w, +/-]{1,40}\]/g;
const SCENARIO = /\b(US\d{1,3})[/-]AC-?(\d{1,3})\b/g;

function withLinks(task: Task, text: string): Task {
  const scenarios = text.includes("AC") ? [...text.matchAll(SCENARIO)] : [];
  const cited = scenarios.map(([, story = "", number = ""]) => scenarioId(story, number));
  return {
    ...task,
    title: task.title.replace(KNOWN_TAGS, ""),
    stories: unique((text.match(STORY_TAG) ?? []).flatMap(storiesInTag)),
    criteria: unique([...cited, ...requirementsIn(text)]),
  };
}

/** Nearly every tag names one story, as `[US1]` does. */
const storiesInTag = (tag: string): string[] => (/^\[US\d+\]$/.test(tag) ? [tag.slice(1, -1)] : storiesIn(tag));

/** GitHub's spec-kit: `specs/001-name/`. */
export const specKit: Layout = {
  tool: "spec-kit",
  unit: "feature",
  homes: ["specs"],
  specFiles: ["spec.md"],
  planFile: "plan.md",
  markers: [],
  closedBy: "boxes",
  citesEveryCriterion: false,
  tick: "X",
  example: "- [ ] T001 Title",
  splitName(name) {
    const stamped = TIMESTAMP.exec(name)?.[1];
    const { 1: digits = "0", 2: slug = name } = NUMBERED.exec(name) ?? [];
    return stamped ? { number: 0, slug: stamped } : { number: Number(digits), slug };
  },
  readSpec,
  // The template's notes explain the tag in a line that starts `- [P]`.
  boxesOf: (doc) =>
    tickedOrOpen(doc).filter(
      (box) => box.status === "done" || markOf(doc, box) !== "P" || /^\W{0,4}T\d/.test(box.text),
    ),
  interpret: (tasks, { visible }) => tasks.map((task) => withLinks(task, unwrap(visible.slice(task.at, task.end)))),
  formatTask({ title, stories = [], criteria = [] }, tasks) {
    const highest = tasks.reduce((most, { id }) => Math.max(most, Number(/^T(\d+)/.exec(id)?.[1] ?? 0)), 0);
    const tag = stories.length > 0 ? `[${stories.join(", ")}] ` : "";
    const cited = criteria.length > 0 ? ` (${criteria.join(", ").replaceAll("-AC", "/AC")})` : "";
    return [`- [ ] T${String(highest + 1).padStart(3, "0")} ${tag}${toMarkdown(title)}${cited}`];
  },
};
