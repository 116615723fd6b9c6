import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";
import { DECORATION, idKey, STORY_ID, textAfterId } from "../read/local-ids.js";
import { BULLET } from "../read/marks.js";
import { hiddenByStrayFence, oneProblemPerSection } from "../read/uncounted.js";

export interface StorySection {
  id: string;
  title: string;
  line: number;
  /** Its lines: from index `at` up to, not including, `end`. */
  at: number;
  end: number;
}

const STARTS_WITH_STORY = new RegExp(`^(${DECORATION.source}(?:(?:User )?Story:? )?)(${STORY_ID.source})`, "u");
/** Not in `AC-US1-01`, which is where most lines have these letters. */
const MAY_DEFINE = /US(?<![A-Z]-US)/;
/** A line defines a story only if punctuation separates the ID from a text; otherwise it mentions one. */
const SEPARATOR = /^[*_`]{0,2}(?: \([^)]{1,40}\))?(?:[:：]|\s[-–—]\s(?!US))|^(?:\*\*|__)\s+As an? /;

/** The stories are the story headings or, if there is none, the lines and list items that define one. */
export function storySections(doc: Outline): { sections: StorySection[]; problems: ParseProblem[] } {
  const headed = headingStories(doc);
  const listed = listedStories(doc);
  const known = new Set(headed.map(({ id }) => idKey(id)));
  const uncounted = headed.length > 0 ? listed.flatMap(({ id, at }) => (known.has(idKey(id)) ? [] : at)) : [];
  const problems = [
    ...hiddenByStrayFence(doc, (line) => line.startsWith("##") && STARTS_WITH_STORY.test(line)),
    ...oneProblemPerSection(doc, uncounted, (count) => ({
      message: `${count === 1 ? "This line looks like a story but is" : `${count} lines from here on look like stories but are`} not counted, because the other stories are headings.`,
      fix: "Write a story as:  ### US-001: Title",
    })),
  ];
  return { sections: headed.length > 0 ? headed : listed, problems };
}

function headingStories(doc: Outline): StorySection[] {
  const stories: StorySection[] = [];
  let open: { story: StorySection; level: number } | undefined;
  for (const { at, level, text, underlined } of doc.headings) {
    const [start = "", before = "", id] = (level > 1 && STARTS_WITH_STORY.exec(text)) || [];
    if (open && (id || (level <= open.level && !underlined))) {
      open.story.end = at;
      open = undefined;
    }
    if (!id) continue;
    const title = fromMarkdown(textAfterId(before, text.slice(start.length)));
    open = { story: { id, title, line: at + 1, at, end: doc.lines.length }, level };
    stories.push(open.story);
  }
  return stories;
}

/** A list item holds what is indented below it; any other line holds what follows, up to a heading. */
function listedStories({ visible, headings }: Outline): StorySection[] {
  const headingLines = new Set(headings.map(({ at }) => at));
  const stories = new Map<string, StorySection>();
  let open: { story: StorySection; indent: number } | undefined;
  for (let at = 0; at < visible.length; at++) {
    const line = visible[at] ?? "";
    if (!open && !MAY_DEFINE.test(line)) continue;
    const indent = line.search(/\S/);
    if (indent === -1) continue;
    const isHeading = headingLines.has(at);
    const found = !isHeading && MAY_DEFINE.test(line) ? readStoryLine(line) : undefined;
    if (open && (found || isHeading || indent <= open.indent)) {
      open.story.end = at;
      open = undefined;
    }
    if (!found || stories.has(idKey(found.id))) continue;
    open = { story: { ...found, line: at + 1, at, end: visible.length }, indent: BULLET.test(line) ? indent : -1 };
    stories.set(idKey(found.id), open.story);
  }
  return [...stories.values()];
}

function readStoryLine(line: string): { id: string; title: string } | undefined {
  const item = line.replace(BULLET, "").trim();
  const [start = "", before = "", id] = STARTS_WITH_STORY.exec(item) ?? [];
  const after = item.slice(start.length);
  if (!id || before.includes("|") || !SEPARATOR.test(after)) return undefined;
  const title = fromMarkdown(textAfterId(before, after));
  return title === "" ? undefined : { id, title };
}
