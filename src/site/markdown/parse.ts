// markdown-it parses, since it is many times quicker than remark, and every spec and plan of a project gets a page.
// Version 15 takes 60% longer than version 14.
import type { Root } from "hast";
import MarkdownIt, { type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { calloutFence } from "./callouts.js";
import { MOST_CHARACTERS, MOST_DEPTH, MOST_FOOTNOTE_MARKS, MOST_TOKENS, TooComplex } from "./limits.js";
import { toTree } from "./to-tree.js";
import { element, textNode } from "./tree.js";

function countToken(env: { tokens: number }): void {
  if (++env.tokens > MOST_TOKENS) throw new TooComplex();
}

function createParser(): MarkdownIt {
  // Beyond its own limit the parser silently drops text, so ours must be reached first.
  const options = { html: true, linkify: true, maxNesting: 2 * MOST_DEPTH };
  const parser = new MarkdownIt(options);
  parser.use(footnotes).disable("footnote_inline");
  // An address with a scheme still becomes a link. This rule would also take `README.md` for a host.
  parser.core.ruler.disable("linkify");
  parser.block.ruler.before("fence", "callout", calloutFence, { alt: ["paragraph", "blockquote", "list"] });
  // Links are judged when they are resolved, where an unsafe one gets a warning.
  parser.validateLink = () => true;
  parser.block.State = class extends parser.block.State {
    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      countToken(this.env);
      return super.push(type, tag, nesting);
    }
  };
  parser.inline.State = class extends parser.inline.State {
    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      countToken(this.env);
      return super.push(type, tag, nesting);
    }
  };
  return parser;
}

const parser = createParser();

/** GitHub's Markdown as a tree of HTML. Undefined for a document that is beyond the limits. */
export function parseMarkdown(markdown: string): Root | undefined {
  if (markdown.length > MOST_CHARACTERS || markdown.split("[^").length > MOST_FOOTNOTE_MARKS) return undefined;
  try {
    return toTree(parser.parse(markdown, { tokens: 0 }));
  } catch (cause) {
    // A RangeError is a full stack.
    if (cause instanceof TooComplex || cause instanceof RangeError) return undefined;
    throw cause;
  }
}

/** Text as it was typed, for a document that could not be parsed. */
export const asPlainText = (text: string): Root => ({
  type: "root",
  children: [element("pre", { className: ["plain"] }, [textNode(text.replace(/^\n+/, ""))])],
});

/** Text that is not Markdown, such as the body of a need. */
export function asParagraphs(text: string): Root {
  const paragraphs = text.split(/\n{2,}/).filter((each) => each.trim() !== "");
  return { type: "root", children: paragraphs.map((each) => element("p", { className: ["lines"] }, [textNode(each)])) };
}
