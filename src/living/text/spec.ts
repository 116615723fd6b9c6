import type { Outline } from "../../base/text/markdown/outline.js";
import { blocks, list, prose } from "../../base/text/markdown/write.js";
import type { Story } from "../../documents/increments/spec/spec.js";

/** Fields that the page shows elsewhere, or that go stale in a spec. */
const FIELD =
  /^(?:[-*+] )?\*\*(?:project|board|status|priority|increment|type|created|updated|owner|feature|estimate[ \w]{0,20}):?\*\*/i;
const ANY_FIELD = /^\*\*[^*]{1,40}(?::\*\*|\*\*:)/;
const CRITERIA_LABEL = /^[\s#*_]{0,12}acceptance (?:criteria|scenarios)/i;
const NOT_TEXT = /^(?:$|\||[-*_=]{3,}$|!\[)/;
const HEADING = /^#{1,6}(?:\s|$)/;
const ITEM = /^(?:[-*+]|\d{1,9}[.)])\s+(?:\[.?\]\s+)?/;
const ABOUT = /\b(?:overview|summary|problem|goals?|purpose|why|context|background|description)\b/i;

interface Passage {
  kind: "paragraph" | "list";
  /** A paragraph's lines, or a list's items. */
  parts: string[];
}

/** The paragraphs and lists of some lines, up to the next heading. Tables, code and images stay in the spec. */
function passages(lines: string[]): Passage[] {
  const found: Passage[] = [];
  let current: Passage | undefined;
  for (const raw of lines) {
    const line = raw.trim().replace(/^>[> ]*/, "");
    if (HEADING.test(line)) break;
    if (NOT_TEXT.test(line) || FIELD.test(line)) {
      current = undefined;
      continue;
    }
    const item = ITEM.exec(line)?.[0];
    if (!current || (item && current.kind !== "list") || ANY_FIELD.test(line)) {
      current = { kind: item ? "list" : "paragraph", parts: [] };
      found.push(current);
    }
    if (current.kind === "list" && !item) current.parts.push(`${current.parts.pop()} ${line}`);
    else current.parts.push(line.slice(item?.length));
  }
  return found;
}

const render = ({ kind, parts }: Passage): string =>
  kind === "list" ? list(parts.map(prose).filter(Boolean)) : prose(parts.join(" "));

/** What a story says before its criteria, which start on the line `firstCriterion`. */
export function storyText({ visible }: Outline, { at, end }: Story, firstCriterion: number | undefined): string {
  const lines = visible.slice(at + 1, Math.min(end, (firstCriterion ?? Infinity) - 1));
  const label = lines.findIndex((line) => CRITERIA_LABEL.test(line));
  if (label >= 0 && firstCriterion !== undefined) lines.length = label;
  // Criteria without IDs are traced to nothing, but they are still what the story asks for.
  else if (label >= 0) lines.splice(label, 1, "", lines[label]?.replace(/^[\s#]+/, "") ?? "");
  return blocks(passages(lines).map(render));
}

/** What an increment is for: the opening of the spec's overview, or else of the spec. It ends before line `stop`. */
export function purposeText({ visible, headings, bodyAt }: Outline, stop = Infinity): string {
  const about = headings.filter(({ level, text }) => level > 1 && ABOUT.test(text)).slice(0, 3);
  const top = headings[0]?.level === 1 ? headings[0].at + 1 : bodyAt;
  // An overview often opens with a subheading.
  const below = about.flatMap((heading) => {
    const next = headings[headings.indexOf(heading) + 1];
    return next && next.level > heading.level ? [heading, next] : [heading];
  });
  for (const from of [...below.map(({ at }) => at + 1), top]) {
    const found = passages(visible.slice(from, stop - 1));
    const at = found.findIndex(({ kind, parts }) => kind === "paragraph" && !isMetadata(parts.join(" "), from === top));
    const length = /:\**$/.test(found[at]?.parts.at(-1) ?? "") ? 2 : 1;
    if (at >= 0 && at + length <= found.length) return blocks(found.slice(at, at + length).map(render));
  }
  return "";
}

/** `**Parent**: 0043` is metadata. In an overview, a whole sentence behind such a label is not. */
const isMetadata = (paragraph: string, belowTitle: boolean): boolean =>
  ANY_FIELD.test(paragraph) && (belowTitle || paragraph.split(" ", 8).length < 8);
