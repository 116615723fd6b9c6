import type { Element, Nodes, Root } from "hast";
import { sha256 } from "../../digest.js";
import { type Packed, pack, unpack } from "../../packed.js";
import { append, asPlainText, parseMarkdown, piecesOf } from "./parse.js";
import { isIndexView, type Source } from "./source.js";
import { element, textNode } from "./tree.js";

/** The trees of a long view's pieces, by the digest of their Markdown. An edit changes one or two of them. */
export type Pieces = Map<string, Packed<Root>>;

/**
 * The tree of a source, or for an index one stretch of it after another. Undefined stands for one that is too hard.
 * `pieces` are those of the last time, and are replaced by those of this one.
 */
export function* treesOf(source: Source, pieces?: Pieces): Generator<Root | undefined> {
  const markdown = source.markdown.read();
  if (source.form === "document") yield parseMarkdown(markdown);
  else if (source.form === "text") yield paragraphs(markdown);
  else yield* viewTrees(markdown, isIndexView(source), pieces);
}

function paragraphs(text: string): Root {
  const lines = (paragraph: string): Element["children"] =>
    paragraph.split("\n").flatMap((line, at) => [...(at > 0 ? [element("br", {}, [])] : []), textNode(`${line}\n`)]);
  const filled = text.split(/\n{2,}/).filter((each) => each.trim() !== "");
  return { type: "root", children: filled.map((each) => element("p", {}, lines(each))) };
}

function* viewTrees(markdown: string, inStretches: boolean, pieces?: Pieces): Generator<Root> {
  const rest: Root = { type: "root", children: [] };
  const known = new Map(pieces);
  pieces?.clear();
  for (const piece of piecesOf(markdown)) {
    const key = pieces ? sha256(piece.markdown) : "";
    const kept = known.get(key);
    const tree = kept ? unpack(kept) : withoutPositions(parseMarkdown(piece.markdown) ?? asPlainText(piece.markdown));
    pieces?.set(key, kept ?? pack(tree));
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
