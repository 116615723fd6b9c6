import type { Outline } from "../../../base/text/markdown/outline.js";
import { ASCIIDOC_FENCE, indentedBlockEnd, markupOf, outlineIn, RST_RULE } from "./markup.js";

/**
 * A record as Markdown, for showing. It covers what records use: headings, lists, emphasis, links, pictures, code,
 * notes and tables. Other markup stays as it was typed, and nothing is included or run.
 */
export function recordAsMarkdown(text: string, path: string): string {
  const markup = markupOf(path);
  if (markup === "markdown") return text;
  const doc = outlineIn(markup, text);
  if (markup === "mdx") return withoutJavaScript(doc, text).join("\n");
  const lines = [...doc.lines];
  for (const { at, level, text: title, underlined } of doc.headings) {
    lines[at] = `${"#".repeat(Math.min(level, 6))} ${title}`;
    if (underlined) lines[at + 1] = "";
    if (underlined && RST_RULE.test(lines[at - 1] ?? "")) lines[at - 1] = "";
  }
  const convert = markup === "asciidoc" ? convertAsciiDoc : convertRst;
  return [...lines.slice(0, doc.bodyAt), ...convert(lines.slice(doc.bodyAt))].join("\n");
}

function withoutJavaScript({ lines, visible }: Outline, text: string): string[] {
  const markdown = outlineIn("markdown", text).visible;
  return lines.map((line, at) => (visible[at] === markdown[at] ? line : (visible[at] ?? "").trim()));
}

function codeBlock(code: string[], language = ""): string[] {
  const longest = code.reduce((most, line) => Math.max(most, /^\s*(`*)/.exec(line)?.[1]?.length ?? 0), 2);
  const fence = "`".repeat(longest + 1);
  return [fence + language, ...code, fence];
}

/** Applies `convert` to what lies outside code spans. A `<` that it leaves is text, where Markdown would see HTML. */
const outsideCode = (line: string, convert: (text: string) => string): string =>
  line
    .split(/(``[^`]{1,1000}``|`[^`]{1,1000}`)/)
    .map((part, index) => (index % 2 === 1 ? part : convert(part).replaceAll("<", "\\<")))
    .join("");

function table(rows: string[][]): string[] {
  const [head = [], ...body] = rows;
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return ["", row(head), row(head.map(() => "---")), ...body.map(row), ""];
}

const RELATIVE_IMAGE = /\bimage::?(?![:/\s]|https?:)/g;

function convertAsciiDoc(lines: string[]): string[] {
  const output: string[] = [];
  let imageFolder = "";
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const fence = ASCIIDOC_FENCE.exec(line)?.[0] ?? /^\|={3,}/.exec(line)?.[0];
    if (!fence) {
      imageFolder = /^:imagesdir: +(\S{1,500})/.exec(line)?.[1] ?? imageFolder;
      const withFolder = imageFolder ? line.replace(RELATIVE_IMAGE, (macro) => `${macro}${imageFolder}/`) : line;
      output.push(asciiDocLine(withFolder));
      continue;
    }
    const attributes = lines[at - 1] ?? "";
    const block: string[] = [];
    while (++at < lines.length && lines[at]?.trimEnd() !== fence) block.push(lines[at] ?? "");
    const language = /^\[(?:source)?, *([\w-]+)|^\[(mermaid)/.exec(attributes) ?? /^```([\w-]+)/.exec(line);
    if (fence.startsWith("|")) output.push(...asciiDocTable(block, attributes));
    else if (!fence.startsWith("/")) output.push(...codeBlock(block, language?.[1] ?? language?.[2]));
  }
  return output;
}

/** Cells may be written one to a line, so the number of columns comes from `cols`, or else from the first line. */
function asciiDocTable(block: string[], attributes: string): string[] {
  const cellsOf = (text: string): string[] => text.split(/(?<!\\)\|/).slice(1);
  const cols = /cols="?([^"\]]+)/.exec(attributes)?.[1];
  const declared = Number(/^(\d+)\*?$/.exec(cols ?? "")?.[1] ?? cols?.split(",").length);
  const width = declared || cellsOf(block.find((line) => line.trim()) ?? "").length || 1;
  const cells = cellsOf(block.join(" ")).map((cell) => asciiDocInline(cell.trim()));
  const rows: string[][] = [];
  for (let at = 0; at < cells.length; at += width) rows.push(cells.slice(at, at + width));
  return table(rows);
}

function asciiDocLine(line: string): string {
  // Comments, block attributes, settings, and the marks around an example, a quote or a list's continuation.
  if (/^(?:\/\/.*|\[.*\]|:(?:toc|imagesdir|icons|sectnums|source-highlighter)\b.*|[=*_]{4,}|--|\+)\s*$/.test(line)) {
    return "";
  }
  const converted = line
    .replace(/^(\*{1,5}|\.{1,5}) +/, (_, marks: string) => {
      return "    ".repeat(marks.length - 1) + (marks.startsWith("*") ? "- " : "1. ");
    })
    .replace(/^\.([^\s.].*)/, "**$1**\n")
    .replace(/^:([\w-]+): +(?=\S)/, "- **$1**: ")
    .replace(/^(NOTE|TIP|IMPORTANT|WARNING|CAUTION): /, "> **$1**: ")
    .replace(/^([^\s:][^:]{0,80}):: /, "**$1**: ");
  return asciiDocInline(converted);
}

const asciiDocInline = (line: string): string =>
  outsideCode(line, (text) =>
    text
      .replace(/\bimage::?([^\s[\]]{1,500})\[([^\],]{0,300})[^\]]{0,300}\]/g, "![$2]($1)")
      .replace(
        /\b(?:(?:link|xref):|(?=https?:))([^\s[\]]{1,500})\[([^\]]{0,300})\]/g,
        (_, target: string, label: string) => `[${label || target}](${target})`,
      )
      .replace(/<<([^\s,<>]{1,500}), *([^<>]{1,300})>>/g, "[$2]($1)")
      .replace(/(?<![\w*])\*([^\s*](?:[^*]{0,300}[^\s*])?)\*(?![\w*])/g, "**$1**"),
  );

function convertRst(lines: string[]): string[] {
  const output: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const directive = /^\s*\.\.(?: +([\w-]+):: *(.*)| |$)/.exec(line);
    if (/^\+[-=+]+\+\s*$|^=+(?: +=+)+\s*$/.test(line)) {
      // A table is drawn in characters, so it reads well as it is.
      const drawn = [line];
      while (lines[at + 1]?.trim()) drawn.push(lines[++at] ?? "");
      output.push(...codeBlock(drawn));
    } else if (directive || line.trimEnd().endsWith("::")) {
      const end = indentedBlockEnd(lines, at);
      const block = dedent(lines.slice(at + 1, end));
      if (directive) output.push(...rstDirective(directive[1], directive[2] ?? "", block), "");
      else output.push(rstLine(line.replace(/(?:^|\s)::\s*$|:\s*$/, "")), "", ...codeBlock(block), "");
      at = end - 1;
    } else output.push(rstLine(line));
  }
  return output;
}

function dedent(block: string[]): string[] {
  const indent = block.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const first = block.findIndex((line) => line.trim());
  return block.slice(first, block.findLastIndex((line) => line.trim()) + 1).map((line) => line.slice(indent));
}

/** Without a name it is a comment or a link's target. */
function rstDirective(name: string | undefined, argument: string, block: string[]): string[] {
  if (!name || name === "contents" || name === "toctree") return [];
  const content = block.slice(
    Math.max(
      0,
      block.findIndex((line) => !/^(?::[\w-]+:.*)?$/.test(line)),
    ),
  );
  if (/^(?:code|code-block|sourcecode)$/.test(name)) return codeBlock(content, /^[\w-]*/.exec(argument)?.[0]);
  if (name === "image" || name === "figure") return [`![](${argument})`];
  if (!/^(?:note|tip|hint|important|warning|caution|attention|danger|seealso|admonition)$/.test(name)) {
    return codeBlock([argument, ...block].join("\n").trim().split("\n"), name);
  }
  return [`**${name}**: ${rstLine(argument)}`, ...content.map(rstLine)].map((line) => `> ${line}`);
}

function rstLine(line: string): string {
  const linked = line
    .replace(/^(\s*)#\. /, "$11. ")
    .replace(/^:([\w -]+): +/, "- **$1**: ")
    .replace(/:doc:`(?:([^`<]{1,300}?) *<)?([^`<>]{1,500})>?`/g, (_, label: string | undefined, target: string) => {
      return `[${label ?? target}](${target}.rst)`;
    })
    .replace(/`([^`<]{1,300}?) *<([^`<>]{1,500})>`__?/g, "[$1]($2)")
    .replace(/(?<!`)`([^`]{1,300})`__?/g, "$1")
    .replace(/:[\w:-]{1,30}:(?=`)/g, "");
  return outsideCode(linked, (text) => text);
}
