import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";
import { listBoxes } from "../read/boxes.js";
import { startsField } from "../read/labels.js";
import { CRITERION_ID, DECORATION, idKey, textAfterId } from "../read/local-ids.js";
import { type Box, BULLET, boxAt, looksLikeBox, statusOfBox } from "../read/marks.js";
import { paragraphEnd, unwrap } from "../read/paragraphs.js";
import { hiddenByStrayFence, oneProblemPerSection } from "../read/uncounted.js";

export interface Criterion {
  id: string;
  text: string;
  line: number;
  /** The ID of the story that it stands under, or else that its own ID points to. */
  story?: string;
  /** Undefined if it has no box, or a struck one (`[-]`): such a criterion never blocks by itself. */
  ticked: boolean | undefined;
  /** Besides acceptance criteria, spec-kit lists requirements (`FR-001`) and outcomes to measure (`SC-001`). */
  kind?: "requirement" | "outcome";
}

interface StoryLines {
  id: string;
  at: number;
  end: number;
}

const STARTS_WITH_ID = new RegExp(`^(${DECORATION.source})(${CRITERION_ID.source})`, "u");
/** Without a box, a line defines a criterion only if punctuation separates the ID from a text; otherwise it mentions one. */
const SEPARATOR = /^(?:[*_`]{1,2}|\s*[:：]|\s+[-–—]\s|\s+\([^)]{1,40}\):)/;

const BOX_AFTER_ID = new RegExp(
  `^((?:${BULLET.source})?${DECORATION.source}${CRITERION_ID.source}[*_:]{0,3} {1,3})(\\\\?\\[[\\sxX~-]?\\\\?\\])(?=\\s|$)`,
  "u",
);

/** A further criterion in the text of one, as when a formatter has joined their lines. */
const JOINED = new RegExp(`\\s(?:\\*\\*|\\[\\s?\\\\?\\] \\**)(${CRITERION_ID.source})(?:\\*\\*)?[:：]`, "g");

/** Whether a line starts something of its own, and so is not the wrapped rest of a criterion. */
function endsCriterion(line: string): boolean {
  const start = STARTS_WITH_ID.exec(line.trim())?.[0];
  const definesAnother = start !== undefined && SEPARATOR.test(line.trim().slice(start.length));
  return definesAnother || startsField(line) || looksLikeBox(line);
}

/** A criterion's box starts its list item or, in specs that were imported from a tracker, follows its ID. */
export function criterionBox(doc: Outline, at: number): Box | undefined {
  const line = doc.visible[at] ?? "";
  const first = boxAt(doc, at);
  if (first) return first;
  const [all = "", lead = "", box] = BOX_AFTER_ID.exec(line) ?? [];
  if (!box || lead.includes("|")) return undefined;
  const text = lead.replace(BULLET, "").trimStart() + line.slice(all.length).trim();
  return { at, from: lead.length, to: all.length, status: statusOfBox(box), text };
}

export function readCriteria(doc: Outline, stories: StoryLines[]): { criteria: Criterion[]; problems: ParseProblem[] } {
  const storyOf = storyFinder(stories);
  const found: Criterion[] = [];
  const mentions: { id: string; at: number }[] = [];
  for (let at = 0; at < doc.visible.length; at++) {
    const line = doc.visible[at] ?? "";
    if (!line.includes("AC")) continue;
    const box = criterionBox(doc, at);
    const item = box?.text ?? line.replace(BULLET, "").trim();
    const { 0: start = "", 1: before = "", 2: id } = STARTS_WITH_ID.exec(item) ?? [];
    if (!id) continue;
    const after = item.slice(start.length);
    const plainItem = !box && BULLET.test(line) && /^\s+(?!to |through |and )\p{L}/u.test(after);
    if (!box && (/[|[]/.test(before) || !(SEPARATOR.test(after) || plainItem))) {
      mentions.push({ id, at });
      continue;
    }
    const ticked = box && box.status !== "skipped" ? box.status === "done" : undefined;
    const end = paragraphEnd(doc, at, endsCriterion);
    const text = textAfterId(before, unwrap([after, ...doc.visible.slice(at + 1, end)]));
    found.push({ id, text: fromMarkdown(text), line: at + 1, story: storyOf(id, at), ticked });
    for (const [, other = ""] of text.matchAll(JOINED)) mentions.push({ id: other, at });
    at = end - 1;
  }

  const criteria = withoutRepeats(found);
  const known = new Set(criteria.map(({ id }) => idKey(id)));
  const lines = new Set(found.map(({ line }) => line));
  const nameless = listBoxes(doc).flatMap(({ at }) => (lines.has(at + 1) ? [] : at));
  const undefinedIds = mentions.flatMap(({ id, at }) => (known.has(idKey(id)) ? [] : at));
  const fix = "Write a criterion as:  - [ ] **AC-US1-01**: Text";
  const problems = [
    ...hiddenByStrayFence(doc, (line) => STARTS_WITH_ID.test(line)),
    ...oneProblemPerSection(doc, nameless, (count) => ({
      message: `${count === 1 ? "This box has no criterion ID and is" : `${count} boxes from here on have no criterion ID and are`} not counted.`,
      fix,
    })),
    ...oneProblemPerSection(doc, undefinedIds, (count) => ({
      message: `${count === 1 ? "This line looks like a criterion but is" : `${count} lines from here on look like criteria but are`} not counted.`,
      fix,
    })),
  ];
  return { criteria, problems };
}

/** A summary repeats criteria without their boxes. Every box counts, so that an open one is never hidden. */
function withoutRepeats(found: Criterion[]): Criterion[] {
  const keyOf = ({ id, story }: Criterion): string => `${story} ${idKey(id)}`;
  const seen = new Set<string>();
  const note = (criterion: Criterion): void => void seen.add(keyOf(criterion)).add(idKey(criterion.id));
  for (const criterion of found) if (criterion.ticked !== undefined) note(criterion);
  return found.filter((criterion) => {
    if (criterion.ticked !== undefined) return true;
    const isRepeat = seen.has(criterion.story ? keyOf(criterion) : idKey(criterion.id));
    note(criterion);
    return !isRepeat;
  });
}

/** The finder must be asked in the order of the lines. */
function storyFinder(stories: StoryLines[]): (id: string, at: number) => string | undefined {
  // `AC-FE-US1-01` points to `US-FE-001`: the same parts in another order.
  const partsOf = (key: string): string => key.split("-").sort().join("-");
  const byParts = new Map(stories.map(({ id }) => [partsOf(idKey(id)), id]));
  let next = 0;
  return (id, at) => {
    while ((stories[next]?.end ?? Infinity) <= at) next++;
    const story = stories[next];
    return story && story.at <= at ? story.id : byParts.get(partsOf(idKey(id).replace(/^AC-|-\d+$/g, "")));
  };
}
