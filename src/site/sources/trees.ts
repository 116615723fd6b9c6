import type { Element, Nodes, Root } from "hast";
import { append, asPlainText, parseMarkdown, piecesOf } from "../render/parse.js";
import { element, textNode } from "../render/tree.js";
import { isIndexView, type Source } from "./source.js";

/**
 * The tree of a source, or for an index one stretch of it after another. Undefined stands for one that is too hard.
 */
export function* treesOf(source: Source): Generator<Root | undefined> {
  const markdown = source.markdown.read();
  if (source.form === "document") yield parseMarkdown(markdown);
  else if (source.form === "text") yield paragraphs(markdown);
  else yield* viewTrees(markdown, isIndexView(source));
}

function paragraphs(text: string): Root {
  const lines = (paragraph: string): Element["children"] =>
    paragraph.split("\n").flatMap((line, at) => [...(at > 0 ? [element("br", {}, [])] : []), textNode(`${line}\n`)]);
  const filled = text.split(/\n{2,}/).filter((each) => each.trim() !== "");
  return { type: "root", children: filled.map((each) => element("p", {}, lines(each))) };
}

function* viewTrees(markdown: string, inStretches: boolean): Generator<Root> {
  const rest: Root = { type: "root", children: [] };
  for (const piece of piecesOf(markdown)) {
    const tree = withoutPositions(parseMarkdown(piece.markdown) ?? asPlainText(piece.markdown));
    append(rest, tree, piece.continues);
    // The last block may be a table that the next piece continues.
    if (inStretches) yield { type: "root", children: rest.children.splice(0, rest.children.length - 1) };
  }
  yield rest;
}

/** They are most of a tree's weight, and no warning names a line of a view. */
function withoutPositions<T extends Nodes>(node: T): T {
  node.position = undefined;
  if ("children" in node) node.children.forEach(withoutPositions);
  return node;
}
