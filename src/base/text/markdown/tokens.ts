import type { Nodes } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { remembering } from "../../lib/collections.js";
import { proseTokens, type Token } from "../tokens.js";

const parser = unified().use(remarkParse).use(remarkGfm);

const markup = (text: string): Token => ({ kind: "markup", text });
const fixed = (text: string): Token => ({ kind: "fixed", text });
const target = (text: string): Token => ({ kind: "target", text });

const PLAIN_TAG = /^<\/?(?:br|b|i|em|strong|code|kbd) ?\/?>$/i;

function htmlTokens(html: string): Token[] {
  if (PLAIN_TAG.test(html)) return [markup(html)];
  if (/<(?:pre|code|script)\b/i.test(html)) return [fixed(html)];
  const parts = html.replace(/\s+/g, " ").split(/(?<= (?:href|src)=["'])([^"']*)/);
  return parts.map((part, at) => (at % 2 === 1 ? target(part) : fixed(part)));
}

function tokensOf(node: Nodes): Token[] {
  const inner =
    "children" in node && node.type !== "list" && node.type !== "tableRow" ? node.children.flatMap(tokensOf) : [];
  const title = "title" in node ? proseTokens(node.title ?? "") : [];
  switch (node.type) {
    case "text":
      return proseTokens(node.value);
    case "html":
      return htmlTokens(node.value);
    case "inlineCode":
      return [{ kind: "code", text: `\`${node.value.replace(/\r?\n[ \t]*/g, " ")}\`` }];
    case "code":
      return [markup(`\`\`\`${node.lang ?? ""} ${node.meta ?? ""}`), fixed(node.value)];
    case "link": {
      const [only] = node.children;
      const isBare = node.children.length === 1 && only?.type === "text" && only.value === node.url;
      return isBare ? [{ kind: "url", text: node.url }, ...title] : [markup("["), ...inner, target(node.url), ...title];
    }
    case "linkReference":
      return [markup("["), ...inner, target(`[${node.identifier}]`)];
    case "image":
    case "imageReference":
      return [
        fixed("!["),
        ...proseTokens(node.alt ?? ""),
        target("url" in node ? node.url : node.identifier),
        ...title,
      ];
    case "definition":
      return [markup(`[${node.identifier}]:`), target(node.url), ...title];
    case "footnoteDefinition":
    case "footnoteReference":
      return [fixed(`[^${node.identifier}]`), ...inner];
    case "delete":
      return [fixed("~~"), ...inner, fixed("~~")];
    case "tableRow": {
      // A row that ends early has empty cells.
      const filled = node.children.slice(0, node.children.findLastIndex(({ children }) => children.length > 0) + 1);
      return [markup("\n"), ...filled.flatMap(tokensOf)];
    }
    case "tableCell":
      return [fixed("|"), ...inner];
    case "heading":
      return [markup("#".repeat(node.depth)), ...inner];
    case "list":
      // Another bullet starts another list, so the bounds of a list are form.
      return node.children.flatMap((item, at) => [
        markup(node.ordered ? `${(node.start ?? 1) + at}.` : "-"),
        ...tokensOf(item),
      ]);
    case "listItem":
      return [
        ...(typeof node.checked === "boolean" ? [fixed(node.checked ? "[x]" : "[ ]")] : []),
        ...inner,
        markup("</li>"),
      ];
    case "root":
    case "break":
      return inner;
    default:
      return [markup(`<${node.type}>`), ...inner, markup(`</${node.type}>`)];
  }
}

/** Two texts are the same document, however each is written, if they have the same tokens. Parsing is slow. */
export const markdownTokens = remembering((text): Token[] => tokensOf(parser.parse(text)), 200);
