import { type Fields, readFrontMatter, textField } from "../../../base/text/front-matter.js";
import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import { type Outline, outline, type ParseProblem } from "../../../base/text/markdown/outline.js";
import { oneLine, patchLines } from "../../../base/text/text.js";
import { type Label, labelsIn } from "../read/labels.js";
import { setBox, spanText } from "../read/marks.js";
import { withPlainMarks } from "../read/pasted.js";
import { sortByLine } from "../read/uncounted.js";
import { type Criterion, criterionBox, readCriteria } from "./criteria.js";
import { type StorySection, storySections } from "./stories.js";

export type { Criterion } from "./criteria.js";

export interface Story extends StorySection {
  project?: string;
  board?: string;
  team?: string;
}

export interface Spec {
  title?: string;
  /** As written. It counts only where metadata.json gives none. */
  status?: string;
  fields: Fields;
  stories: Story[];
  criteria: Criterion[];
  /** Those of the outline and the front matter too. */
  problems: ParseProblem[];
}

export function readSpec(written: Outline): Spec {
  const doc = withPlainMarks(written);
  const front = readFrontMatter(doc);
  const { sections, problems: storyProblems } = storySections(doc);
  const stories = sections.map((section) => withFields(doc, section));
  const { criteria, problems } = readCriteria(doc, stories);
  const [first] = doc.headings;
  const heading = first && first.at !== stories[0]?.at ? fromMarkdown(first.text) : "";
  const preambleEnd = doc.headings.find(({ level, underlined }) => level > 1 && !underlined)?.at ?? doc.lines.length;
  return {
    title: oneLine(textField(front.fields.title) ?? heading) || undefined,
    status: textField(front.fields.status) ?? labelValue(doc, labelsIn(doc, doc.bodyAt, preambleEnd), "status"),
    fields: front.fields,
    stories,
    criteria,
    problems: sortByLine([
      ...(front.problems.length > 0 ? front.problems : keysWithoutSpace(doc)),
      ...doc.problems,
      ...storyProblems,
      ...problems,
    ]),
  };
}

function withFields(doc: Outline, story: StorySection): Story {
  const labels = labelsIn(doc, story.at + 1, story.end);
  const field = (name: string): string | undefined => labelValue(doc, labels, name);
  return { project: field("project"), board: field("board"), team: field("team"), ...story };
}

/** YAML takes `status:paused` for a piece of text, and says nothing. */
function keysWithoutSpace({ lines, bodyAt }: Outline): ParseProblem[] {
  return lines.slice(0, bodyAt).flatMap((line, at) => {
    const [, key, value] = /^([\w-]+):([^\s/:]\S*)\s*$/.exec(line) ?? [];
    if (!key) return [];
    return {
      line: at + 1,
      message: `${key} is not read without a space after its colon.`,
      fix: `Write:  ${key}: ${value}`,
    };
  });
}

function labelValue(doc: Outline, labels: Label[], name: string): string | undefined {
  const label = labels.find((each) => each.name === name && each.position !== "prose");
  if (!label) return undefined;
  const value = spanText(doc, label) || spanText(doc, label.whole);
  return textField(fromMarkdown(value).replace(/^`([^`]*)`$/, "$1"));
}

/** Ticks or clears the boxes of these criteria. One without a box is left as it is. */
export function tickCriteria(text: string, ids: string[], ticked: boolean): string {
  const wanted = new Set(ids);
  return tickWhere(text, ({ id }) => wanted.has(id), ticked);
}

/** Like `tickCriteria`, with a predicate, which can tell apart two criteria that share an ID. */
export function tickWhere(
  text: string,
  picks: (criterion: Criterion, index: number) => boolean,
  ticked: boolean,
): string {
  const doc = withPlainMarks(outline(text));
  const boxes = readCriteria(doc, storySections(doc).sections)
    .criteria.filter((criterion, index) => picks(criterion, index) && criterion.ticked === !ticked)
    .flatMap(({ line }) => criterionBox(doc, line - 1) ?? []);
  const patches = boxes.map((box) => setBox(doc, box, ticked ? "done" : "open"));
  return patchLines(text, patches);
}
