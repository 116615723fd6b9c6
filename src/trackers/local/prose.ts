import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { oneLine } from "../../base/text/text.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { BULLET } from "../../documents/increments/read/marks.js";
import type { Story } from "../../documents/increments/spec/spec.js";

/** Every service limits a body, and the checklist and people's own text need room in it too. */
const LONGEST = 10_000;

const MARKUP = new RegExp(
  [
    /\\(?<escaped>[!-/:-@[-`{-~])/,
    /(?<!`)(?<ticks>`{1,3})(?!`)(?<code>.{1,500}?)(?<!`)\k<ticks>(?!`)/,
    /!?\[(?<label>[^[\]]{0,300})\]\((?<target>[^()\s]{0,500})\)/,
    /(?<![\w*])(?<stress>\*{1,3}|_{1,2})(?<stressed>[^\s*_](?:[^*]{0,500}?[^\s*\\])?)\k<stress>(?![\w*])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** A link keeps its address only if that leads somewhere from outside the repository. */
function toPlainText(markdown: string): string {
  return markdown.replace(MARKUP, (...match) => {
    const { escaped, code, label = "", target = "", stressed } = match.at(-1) as Record<string, string | undefined>;
    if (stressed) return toPlainText(stressed);
    return (
      escaped ??
      code ??
      (/^https?:/.test(target) && target !== label ? `${toPlainText(label)} (${target})` : toPlainText(label))
    );
  });
}

const NO_PROSE = /^[\s|:=*_-]*$|^(?:[-*+] )?\*\*(?:project|board|team|status):?\*\*/i;
/** Such as `**Acceptance criteria**:`, which is a heading in all but form. */
const LONE_LABEL = /^\*\*[^*]{1,80}\*\*:?$/;

const ROW_OR_FIELD = /^\||^\*\*[^*]{1,80}(?::\*\*|\*\*:)/;

/** The lines from `at` to `end`, but for those left out. A heading with no prose below it is dropped. */
function proseIn(doc: Outline, levels: Map<number, number>, leftOut: Uint8Array, at: number, end: number): string {
  const paragraphs: string[] = [];
  let waiting: { level: number; text: string }[] = [];
  let continues = false;
  for (let next = at; next < end; next++) {
    const line = leftOut[next] ? "" : oneLine((doc.visible[next] ?? "").slice(0, LONGEST + 1)).replace(/ {2,}/g, " ");
    const level = levels.get(next) ?? (LONE_LABEL.test(line) ? 7 : undefined);
    if (level !== undefined) {
      waiting = waiting.filter((each) => each.level < level);
      if (line) waiting.push({ level, text: toPlainText(line.replace(/^#+ ?| #+$/g, "")) });
    }
    if (level !== undefined || NO_PROSE.test(line)) {
      continues = false;
      continue;
    }
    const text = toPlainText(line.replace(/^(?:> ?)+/, "").replace(/^[*+] /, "- "));
    const separator = BULLET.test(line) || ROW_OR_FIELD.test(line) ? "\n" : " ";
    if (continues) paragraphs.push(paragraphs.pop() + separator + text);
    else paragraphs.push(...waiting.splice(0).map((each) => each.text), text);
    continues = true;
  }
  const prose = paragraphs
    .map((each) => each.trim())
    .filter(Boolean)
    .join("\n\n");
  return prose.length > LONGEST ? `${prose.slice(0, LONGEST).replace(/[\ud800-\udbff]$/, "")}…` : prose;
}

/** The spec's own words as plain text, without titles, criteria, comments and fenced code. */
export function descriptionsOf({ specFile, stories, criteria }: LoadedIncrement): (story?: Story) => string {
  const doc = outline(specFile?.text ?? "");
  const levels = new Map(doc.headings.filter((each) => !each.underlined).map(({ at, level }) => [at, level]));
  const inBoxes = new Uint8Array(doc.lines.length);
  for (const { line } of criteria) inBoxes[line - 1] = 1;
  const elsewhere = inBoxes.slice();
  for (const { at, end } of stories) elsewhere.fill(1, at, end);
  const [first] = doc.headings;
  if (first?.level === 1) elsewhere[first.at] = 1;
  return (story) =>
    story
      ? proseIn(doc, levels, inBoxes, story.at + 1, story.end)
      : proseIn(doc, levels, elsewhere, doc.bodyAt, doc.lines.length);
}
