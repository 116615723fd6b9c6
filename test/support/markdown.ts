import fc from "fast-check";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";

const parser = unified().use(remarkParse).use(remarkGfm);

/** The nodes of some Markdown as GitHub would read it, all of them or those of one type. */
export function nodesOf(markdown: string, type?: string) {
  const nodes = [];
  visit(parser.parse(markdown), (node) => {
    if (!type || node.type === type) nodes.push(node);
  });
  return nodes;
}

/** The text that a node shows, with code between its backticks. */
export const shown = (node) =>
  node.type === "inlineCode" ? `\`${node.value}\`` : (node.value ?? node.children?.map(shown).join("") ?? "");

const PIECES = [
  ..."\\`*_[]()<>|~$&#!+-=:.@\"';%{} a1",
  ...["**", "``", "```", "~~", "---", "1. ", "- ", "[x] ", "\\|", "&amp;", "&#35;", "[^1]", "[a]: b", "`a`", "`a|b`"],
  ...["<script>", "<!--", "-->", "<!-- prettier-ignore-end -->", "[a](nowhere.md)", "![a](b)", "www.", "http://"],
  ...["导出", "отчёт", "👩‍💻", "✅", "e\u0301", "\u00a0", "\u3000", "snake_case", "direction TB", '"]'],
];

/** One line of text that tries to be Markdown, HTML or Mermaid. */
export const hostileText = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((pieces) => pieces.join("").trim())
  .filter(Boolean);
