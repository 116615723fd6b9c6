import matter from "gray-matter";
import { splitLines } from "../text.js";

/** Something that a reader could not understand. The model adds the path and makes it a finding. */
export interface ParseProblem {
  line?: number;
  message: string;
  fix: string;
}

export interface Heading {
  /** The index of its line, counted from 0. */
  at: number;
  level: number;
  /** Still Markdown, without comments. */
  text: string;
  /** Text above `===` or `---`, which is as often a field above a rule as a heading that was meant. */
  underlined: boolean;
}

/** The structure of a Markdown file, by lines. Every reader of Markdown starts from this. */
export interface Outline {
  lines: string[];
  /** The same lines with front matter and fences emptied, and comments blanked so that columns still match. */
  visible: string[];
  headings: Heading[];
  /** The text between the `---` lines, from the end of the first, and the language named there, as in `---yaml`. */
  frontMatter: { source: string; language: string } | undefined;
  /** The index of the first line after the front matter. */
  bodyAt: number;
  problems: ParseProblem[];
}

const FENCE = /^((?:[ \t>]|[-*+][ \t]|\d{1,9}[.)][ \t]){0,100})(?:(`{3,})[^`]*$|(~{3,}))/;
const HEADING = /^ {0,3}(#{1,6})(?:[ \t\u00a0\u3000]|$)/;
const UNDERLINE = /^ {0,3}(?:=+|-+)[ \t]*$/;
const STARTS_BLOCK = /^\s*(?:$|#{1,6}(?:\s|$)|[-*+]\s|\d{1,9}[.)]\s|```|~~~|>|[-=*_]{3})/;
/** A comment may stand after an underline. */
const MAY_BE_HEADING = /^ {0,3}(?:[#=]|-(?! [^\s<]))/;
const MAY_HIDE = /```|~~~|<!--/;
/** Each search for a missing end reads the rest of the file, so their number is bounded to keep time linear. */
const MAX_UNCLOSED = 20;

export function outline(text: string): Outline {
  const doc = readLines(text);
  const { lines, visible } = doc;
  const headings: Heading[] = [];
  for (let at = doc.bodyAt; at < lines.length; at++) {
    const line = visible[at] as string;
    const heading = line !== "" && MAY_BE_HEADING.test(line) && headingAt(lines, visible, at);
    if (heading) headings.push(heading);
  }
  return { ...doc, headings };
}

export type Lines = Omit<Outline, "headings">;

/** An outline without its headings, for a reader of lists alone. */
export function readLines(text: string): Lines {
  const lines = splitLines(text);
  const frontMatter = splitFrontMatter(text);
  const bodyAt = frontMatter ? splitLines(frontMatter.source).length + 1 : 0;
  const visible = lines.slice().fill("", 0, bodyAt);
  const problems: ParseProblem[] = [];
  const mayHide = text.includes("```") || text.includes("~~~") || text.includes("<!--");
  for (let at = bodyAt; mayHide && at < lines.length && problems.length < MAX_UNCLOSED; at++) {
    const line = visible[at] as string;
    if (line !== "" && MAY_HIDE.test(line) && !hideFence(visible, at, problems)) hideComments(visible, at, problems);
  }
  return { lines, visible, frontMatter, bodyAt, problems };
}

/** The index of the line after the section that `heading` opens. Underlined headings end none. */
export function sectionEnd({ headings, lines }: Outline, heading: Heading): number {
  // A binary search, since readers ask this for every heading.
  let first = 0;
  for (let beyond = headings.length; first < beyond; ) {
    const middle = (first + beyond) >> 1;
    if ((headings[middle]?.at ?? 0) > heading.at) beyond = middle;
    else first = middle + 1;
  }
  for (let next = headings[first]; next; next = headings[++first]) {
    if (next.level <= heading.level && (heading.underlined || !next.underlined)) return next.at;
  }
  return lines.length;
}

function splitFrontMatter(text: string): Outline["frontMatter"] {
  if (!/^---[ \t]*(?:[a-z]+[ \t]*)?[\r\n]/i.test(text)) return undefined;
  // gray-matter copies all that it is given, so it gets the text only as far as the first line that could be the end.
  const end = /[\r\n]---[ \t]*[\r\n]/.exec(text);
  const head = end ? text.slice(0, end.index + end[0].length) : text;
  const normalized = head.replace(/\r\n?/g, "\n").replace(/^---[ \t]+$/gm, "---");
  const language = matter.language(normalized).name;
  // Passing options turns off gray-matter's cache. The added last line is missing from `content` if nothing closes.
  const file = matter(`${normalized}\nend`, {
    // By default any line that starts with three hyphens would close it.
    delimiters: ["---", "---\n"],
    // Its own engines would run `---js` as code and read `0010` as 8, so `readFrontMatter` does the parsing.
    engines: { [language || "yaml"]: () => ({}) },
  });
  return file.content === "" ? undefined : { source: file.matter, language };
}

function hideFence(visible: string[], at: number, problems: ParseProblem[]): boolean {
  const [, lead = "", ticks, tildes] = FENCE.exec(visible[at] ?? "") ?? [];
  const marks = ticks ?? tildes;
  if (!marks) return false;
  // A fence in a quote, or deep in a list, cannot outlast it: its end mark would be the start of another fence.
  const quoted = lead.includes(">");
  const indented = /^(?: {4}| {0,3}\t)/.test(lead);
  for (let end = at + 1; end < visible.length; end++) {
    const line = visible[end] ?? "";
    if (quoted ? !line.includes(">") : indented && /^\S/.test(line)) break;
    if (!line.includes(marks)) continue;
    const [, indent = "", closer = ""] = /^([ \t>]*)(`+|~+)[ \t]*$/.exec(line) ?? [];
    if (closer.startsWith(marks) && indent.length <= lead.length + 3 && indent.includes(">") === quoted) {
      visible.fill("", at, end + 1);
      return true;
    }
  }
  problems.push({
    line: at + 1,
    message: "This code fence never closes.",
    fix: "Close it with a line of the same marks.",
  });
  return true;
}

function hideComments(visible: string[], at: number, problems: ParseProblem[]): void {
  const line = visible[at] ?? "";
  const parts: string[] = [];
  let kept = 0;
  // Escapes and code spans are matched too, so that an opener inside one is passed over.
  const token = /\\.|(?<!`)(`{1,3})(?!`).{1,1000}?(?<!`)\1(?!`)|<!--/g;
  for (let match = token.exec(line); match; match = token.exec(line)) {
    if (match[0] !== "<!--") continue;
    const close = line.indexOf("-->", match.index + 2);
    if (close === -1 && !hideRestOfComment(visible, at, match.index, problems)) break;
    token.lastIndex = close === -1 ? line.length : close + 3;
    parts.push(line.slice(kept, match.index), " ".repeat(token.lastIndex - match.index));
    kept = token.lastIndex;
  }
  visible[at] = parts.join("") + line.slice(kept);
}

/** A comment that starts its line runs to its end mark; one that starts mid-line cannot leave its paragraph. */
function hideRestOfComment(visible: string[], at: number, column: number, problems: ParseProblem[]): boolean {
  const first = visible[at] ?? "";
  const inline = !/^[\s>*+-]*$/.test(first.slice(0, column));
  for (let end = at + 1; end < visible.length; end++) {
    const line = visible[end] ?? "";
    if (inline && (HEADING.test(first) || STARTS_BLOCK.test(line))) break;
    const close = line.indexOf("-->");
    if (close === -1) continue;
    visible.fill("", at + 1, end);
    visible[end] = " ".repeat(close + 3) + line.slice(close + 3);
    return true;
  }
  problems.push({ line: at + 1, message: "This comment never closes.", fix: "Close it with -->." });
  return false;
}

function headingAt(lines: string[], visible: string[], at: number): Heading | undefined {
  const line = visible[at] ?? "";
  const marks = HEADING.exec(line);
  if (marks && HEADING.test(lines[at] ?? "")) {
    const rest = line.slice(marks[0].length).trim();
    const text = rest.endsWith("#") ? rest.replace(/(?:^|[ \t])#+$/, "").trimEnd() : rest;
    return { at, level: marks[1]?.length ?? 1, text, underlined: false };
  }
  const above = visible[at - 1] ?? "";
  if (!UNDERLINE.test(line) || STARTS_BLOCK.test(above) || /^\s|^\|/.test(above)) return undefined;
  const earlier = visible[at - 2] ?? "";
  if (earlier.trim() !== "" && !HEADING.test(earlier)) return undefined;
  return { at: at - 1, level: line.includes("=") ? 1 : 2, text: above.trim(), underlined: true };
}
