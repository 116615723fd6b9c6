import { isDeepStrictEqual } from "node:util";
import { setFields } from "../../../base/text/front-matter.js";
import { fromMarkdown, toMarkdown } from "../../../base/text/markdown/inline.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { headingLine } from "../../../base/text/markdown/tidy.js";
import { type LinePatch, patchLines, replaceLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { BULLET } from "../read/marks.js";
import { readSpec, type Spec } from "./spec.js";

// A title may come from a tracker and hold any Markdown. Each way to write it is tried and parsed again, and is used
// only if the title is then all that has changed in the spec. The result is undefined if no way passes.

/** As a person would type it, and else with all its punctuation escaped. */
const spellings = (title: string): string[] => [toMarkdown(title), title.replace(/[!-/:-@[-`{-~]/g, "\\$&")];

/** All that a spec says, apart from the lines on which it says it. */
function meaningOf({ title, status, fields, stories, criteria, problems }: Spec): unknown {
  return {
    title,
    status,
    fields: { ...fields, title: undefined },
    stories: stories.map(({ id, title, project, board }) => ({ id, title, project, board })),
    criteria: criteria.map(({ line, ...criterion }) => criterion),
    problems: problems.length,
  };
}

function firstEditThatReadsAs(wanted: Spec, text: string, tries: LinePatch[][]): string | undefined {
  const meaning = meaningOf(wanted);
  return tries
    .map((patches) => patchLines(text, patches))
    .find((edited) => isDeepStrictEqual(meaningOf(readSpec(outline(edited))), meaning));
}

/** The line with another title where the old one stands, so that what is around it stays. */
function replaceTitle({ lines, visible }: Outline, at: number, old: string, markdown: string): LinePatch[][] {
  const line = lines[at] ?? "";
  return [toMarkdown(old), old].flatMap((written) => {
    const from = written === "" ? -1 : (visible[at] ?? "").lastIndexOf(written);
    return from < 0 ? [] : [[replaceLine(at, line.slice(0, from) + markdown + line.slice(from + written.length))]];
  });
}

/** Replaces the whole line, except a comment at its end. */
function rewriteLine({ lines, visible }: Outline, at: number, start: string): LinePatch[] {
  return [replaceLine(at, headingLine(start + (lines[at] ?? "").slice((visible[at] ?? "").trimEnd().length)))];
}

/** Sets the title in the front matter and in the top heading, where each has it. The title is one line. */
export function setTitle(text: string, title: string): string | undefined {
  const doc = outline(text);
  const spec = readSpec(doc);
  const old = spec.title ?? "";
  const field = setFields(doc, { title: yamlText(title) });
  const [top] = doc.headings;
  const heading = top?.level === 1 ? fromMarkdown(top.text) : undefined;
  const headings = spellings(title).flatMap((markdown) => {
    if (!top || heading === undefined) return [];
    if (heading === old && !top.underlined) return [rewriteLine(doc, top.at, `# ${markdown}`)];
    // As in `# Increment 0007: Export reports`.
    return !top.underlined && heading.endsWith(` ${old}`) ? replaceTitle(doc, top.at, old, markdown) : [];
  });
  const tries = headings.map((patches) => ("title" in spec.fields ? [...field, ...patches] : patches));
  return firstEditThatReadsAs({ ...spec, title }, text, [...tries, field]);
}

/** Sets the title of the story at this index. The title is one line. */
export function setStoryTitle(text: string, index: number, title: string): string | undefined {
  const doc = outline(text);
  const spec = readSpec(doc);
  const story = spec.stories[index];
  if (!story) return undefined;
  const line = doc.visible[story.at] ?? "";
  const lead = (/^ {0,3}#{1,6}[ \t]+/.exec(line) ?? BULLET.exec(line))?.[0] ?? "";
  const tries = spellings(title).flatMap((markdown) => [
    ...replaceTitle(doc, story.at, story.title, markdown),
    rewriteLine(doc, story.at, `${lead}${story.id}: ${markdown}`),
  ]);
  return firstEditThatReadsAs({ ...spec, stories: spec.stories.with(index, { ...story, title }) }, text, tries);
}
