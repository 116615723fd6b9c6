import { type Heading, type Outline, outline } from "../../../base/text/markdown/outline.js";
import { splitLines } from "../../../base/text/text.js";

export type Markup = "markdown" | "mdx" | "asciidoc" | "rst";

export const RECORD_EXTENSION = /\.(?:md|markdown|mdx|adoc|asciidoc|rst)$/i;

export function markupOf(path: string): Markup {
  if (/\.mdx$/i.test(path)) return "mdx";
  if (/\.(?:adoc|asciidoc)$/i.test(path)) return "asciidoc";
  return /\.rst$/i.test(path) ? "rst" : "markdown";
}

/** The structure of a text in any markup, in the terms of Markdown, so that one reader and one seal serve them all. */
export function outlineIn(markup: Markup, text: string): Outline {
  if (markup === "markdown") return outline(text);
  if (markup === "mdx") return outlineMdx(text);
  const { frontMatter, bodyAt } = outline(/^---\s*\n\w+:/.test(text) ? text : "");
  const lines = splitLines(text);
  const visible = lines.slice().fill("", 0, bodyAt);
  const headings = markup === "asciidoc" ? scanAsciiDoc(visible) : scanRst(visible);
  return { lines, visible, headings, frontMatter, bodyAt, problems: [] };
}

/** Markdown with two more things that readers do not see: `{/* comments *\/}`, and imports. */
function outlineMdx(text: string): Outline {
  const doc = outline(text);
  const visible = doc.visible
    .join("\n")
    .replace(/\{\/\*[\s\S]{0,5000}?\*\/\}|^(?:import|export) .*/gm, (hidden) => hidden.replace(/[^\n]/g, " "))
    .split("\n");
  return { ...doc, visible, headings: doc.headings.filter(({ at }) => visible[at]?.trim()) };
}

/** The line that opens and closes a listing, a literal block, a comment or raw HTML. */
export const ASCIIDOC_FENCE = /^(?:-{4,}|\.{4,}|\/{4,}|\+{4,}|```)(?=\s*$)|^```/;

/** Finds the headings, and empties the lines of code and comments. */
function scanAsciiDoc(visible: string[]): Heading[] {
  const headings: Heading[] = [];
  // Searching again for an end that is not there would take quadratic time.
  const unclosed = new Set<string>();
  for (let at = 0; at < visible.length; at++) {
    const line = visible[at] ?? "";
    const fence = ASCIIDOC_FENCE.exec(line)?.[0];
    const [, marks, text] = /^(={1,6}|#{1,6})\s+(\S.*)$/.exec(line) ?? [];
    if (fence && !unclosed.has(fence)) {
      let end = at + 1;
      while (end < visible.length && visible[end]?.trimEnd() !== fence) end++;
      if (end === visible.length) unclosed.add(fence);
      else visible.fill("", at, end + 1);
    } else if (line.startsWith("//")) visible[at] = "";
    else if (marks && text) headings.push({ at, level: marks.length, text: text.trim(), underlined: false });
    else if (isUnderlined(line, visible[at + 1]) && !visible[at - 1]?.trim()) {
      headings.push({ at, level: "=-~^".indexOf(visible[at + 1]?.[0] ?? "") + 1, text: line.trim(), underlined: true });
      at++;
    }
  }
  return headings;
}

/** AsciiDoc's older headings. The length tells the underline from the start of a block. */
const isUnderlined = (line: string, next = ""): boolean =>
  /^[\p{L}\p{N}]/u.test(line) && /^(?:=+|-+|~+|\^+)$/.test(next) && Math.abs(line.length - next.length) <= 1;

export const RST_RULE = /^(?:={3,}|-{3,}|~{3,}|\^{3,}|"{3,}|'{3,}|`{3,}|#{3,}|\*{3,}|\+{3,}|_{3,}|\.{3,}|:{3,})\s*$/;

/** Finds the headings, whose levels go by the order in which their styles appear, and empties code and directives. */
function scanRst(visible: string[]): Heading[] {
  const headings: Heading[] = [];
  const styles: string[] = [];
  for (let at = 0; at < visible.length; at++) {
    const line = visible[at] ?? "";
    const next = visible[at + 1] ?? "";
    const overlined = at > 0 && visible[at - 1]?.trimEnd() === next.trimEnd();
    if (RST_RULE.test(next) && line.trim() && !RST_RULE.test(line) && (overlined || !visible[at - 1]?.trim())) {
      const style = `${next[0]}${overlined}`;
      if (!styles.includes(style)) styles.push(style);
      if (overlined) visible[at - 1] = "";
      headings.push({ at, level: styles.indexOf(style) + 1, text: line.trim(), underlined: true });
      at++;
    } else if (/^\s*\.\.(?: |$)/.test(line) || line.trimEnd().endsWith("::")) {
      const end = indentedBlockEnd(visible, at);
      visible.fill("", /^\s*\.\./.test(line) ? at : at + 1, end);
      at = end - 1;
    }
  }
  return headings;
}

/** The index of the first line after `at` that is neither blank nor indented further than it. */
export function indentedBlockEnd(lines: string[], at: number): number {
  const indent = (lines[at] ?? "").search(/\S/);
  let end = at + 1;
  while (end < lines.length && (!lines[end]?.trim() || (lines[end] ?? "").search(/\S/) > indent)) end++;
  return end;
}
