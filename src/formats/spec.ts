import { type Fields, readFrontMatter, textField } from "./front-matter.js";
import { fromMarkdown } from "./inline.js";
import { ORNAMENT, STORY_ID, textAfterId } from "./local-ids.js";
import { boxAt, type Label, labelsIn, setBox, textOf } from "./marks.js";
import { type Outline, outline, type Problem } from "./outline.js";
import { type Criterion, readCriteria } from "./spec-criteria.js";
import { oneLine, patchLines } from "./text.js";
import { byLine } from "./uncounted.js";

export type { Criterion } from "./spec-criteria.js";

export interface Story {
  id: string;
  title: string;
  line: number;
  /** Its lines: from index `at` up to, not including, `end`. */
  at: number;
  end: number;
  project?: string;
  board?: string;
}

export interface Spec {
  title?: string;
  /** As written. It counts only where metadata.json gives none. */
  status?: string;
  fields: Fields;
  stories: Story[];
  criteria: Criterion[];
  /** Those of the outline and the front matter too. */
  problems: Problem[];
}

const STORY_HEADING = new RegExp(`^(${ORNAMENT.source}(?:(?:User )?Story:? )?)(${STORY_ID.source})`, "u");

export function readSpec(doc: Outline): Spec {
  const front = readFrontMatter(doc);
  const stories = readStories(doc);
  const { criteria, problems } = readCriteria(doc, stories);
  const [first] = doc.headings;
  const heading = first && first.at !== stories[0]?.at ? fromMarkdown(first.text) : "";
  const preambleEnd = doc.headings.find(({ level, underlined }) => level > 1 && !underlined)?.at ?? doc.lines.length;
  return {
    title: oneLine(textField(front.fields.title) ?? heading) || undefined,
    status: textField(front.fields.status) ?? labelled(doc, labelsIn(doc, doc.bodyAt, preambleEnd), "status"),
    fields: front.fields,
    stories,
    criteria,
    problems: byLine([...front.problems, ...doc.problems, ...problems]),
  };
}

function readStories(doc: Outline): Story[] {
  const stories: Story[] = [];
  let open: { story: Story; level: number } | undefined;
  for (const { at, level, text, underlined } of doc.headings) {
    const [start = "", before = "", id] = (level > 1 && STORY_HEADING.exec(text)) || [];
    if (open && (id || (level <= open.level && !underlined))) {
      open.story.end = at;
      open = undefined;
    }
    if (!id) continue;
    const title = fromMarkdown(textAfterId(before, text.slice(start.length)));
    open = { story: { id, title, line: at + 1, at, end: doc.lines.length }, level };
    stories.push(open.story);
  }
  return stories.map((story) => {
    const labels = labelsIn(doc, story.at + 1, story.end);
    return { ...story, project: labelled(doc, labels, "project"), board: labelled(doc, labels, "board") };
  });
}

function labelled(doc: Outline, labels: Label[], name: string): string | undefined {
  const label = labels.find((each) => each.name === name);
  return label && textField(fromMarkdown(textOf(doc, label)).replace(/^`([^`]*)`$/, "$1"));
}

/** Ticks or clears the boxes of these criteria. One without a box is left as it is. */
export function tickCriteria(text: string, ids: string[], ticked: boolean): string {
  const doc = outline(text);
  const wanted = new Set(ids);
  const boxes = readCriteria(doc, readStories(doc))
    .criteria.filter((criterion) => wanted.has(criterion.id) && criterion.ticked === !ticked)
    .flatMap(({ line }) => boxAt(doc, line - 1) ?? []);
  return patchLines(
    text,
    boxes.map((box) => setBox(doc, box, ticked ? "done" : "open")),
  );
}
