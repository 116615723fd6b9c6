import { setImmediate } from "node:timers/promises";
import type { Element, Root } from "hast";
import { oneLine } from "../../formats/text.js";
import type { SitePage } from "./page.js";
import { append, asPlainText, parseMarkdown, piecesOf } from "./parse.js";
import type { Source } from "./source.js";
import { element, elementsOf, textNode, textOf } from "./tree.js";

/** A page before its links are known. */
export interface Draft {
  title: string;
  /** As JSON: small enough to keep between rebuilds, and each use gets a copy to change. */
  tree: string;
  headings: SitePage["headings"];
  /** The `id` for each name that a link can have after its `#`. */
  anchors: Map<string, string>;
  /** It is Markdown, but is shown as text. */
  tooHard: boolean;
}

/** Keeps a heading from taking an `id` that the layout or a script relies on. */
const PREFIX = "doc-";

/** As GitHub makes it, since that is what people have linked to. */
export const anchorOf = (heading: string): string =>
  heading
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

/** Compares everything that `draftOf` depends on. */
export const isSameSource = (a: Source, b: Source): boolean =>
  a.form === b.form && a.title === b.title && a.artifact?.kind === b.artifact?.kind && a.markdown === b.markdown;

/** As much of a view's draft as is known without parsing it. */
export const pendingDraft = ({ title }: Source): Draft => ({
  title: oneLine(title || "Untitled"),
  tree: "",
  headings: [],
  anchors: new Map(),
  tooHard: false,
});

/** The trees of a long view's pieces as JSON, by their Markdown. An edit changes one or two of them. */
export type Pieces = Map<string, string>;

/** `pieces` are those of the page's last draft, and are replaced by those of this one. */
export async function draftOf(source: Source, pieces?: Pieces): Promise<Draft> {
  const parsed = await treeOf(source, pieces);
  const tree = parsed ?? asPlainText(source.markdown.replace(/^\n+/, ""));
  const anchors = new Map<string, string>();
  const counts = new Map<string, number>();
  const name = (node: Element, wanted: string): string => {
    let free = wanted;
    while (anchors.has(free)) free = `${wanted}-${counts.set(wanted, (counts.get(wanted) ?? 0) + 1).get(wanted)}`;
    node.properties.id ??= PREFIX + free;
    anchors.set(free, String(node.properties.id));
    return String(node.properties.id);
  };
  const elements = elementsOf(tree);
  const found = elements.filter(({ tagName }) => /^h[1-6]$/.test(tagName));
  const own = found[0]?.tagName === "h1" && tree.children.includes(found[0]) ? found.shift() : undefined;
  // A document's own heading gives way only to a title that says more: an artifact's, with its ID.
  const title = oneLine((source.artifact || !own ? source.title : textOf(own)) || source.title || "Untitled");
  const top = own && oneLine(textOf(own)) === title ? own : element("h1", {}, [textNode(title)]);
  tree.children = [top, textNode("\n"), ...tree.children.filter((child) => child !== own)];
  name(top, anchorOf(textOf(own ?? top)));
  const headings = found.map((heading) => {
    if (heading.tagName === "h1") heading.tagName = "h2";
    const text = oneLine(textOf(heading));
    return { id: name(heading, anchorOf(text)), text, level: Number(heading.tagName[1]) };
  });
  if (source.artifact?.kind === "increment") {
    for (const [local, node] of partsIn(elements)) if (!anchors.has(local)) name(node, local);
  }
  for (const each of elements) makeAccessible(each);
  return { title, tree: JSON.stringify(tree, withLines), headings, anchors, tooHard: !parsed };
}

async function treeOf({ form, markdown }: Source, pieces?: Pieces): Promise<Root | undefined> {
  if (form === "document") return parseMarkdown(markdown);
  if (form === "text") {
    const paragraphs = markdown.split(/\n{2,}/).filter((each) => each.trim() !== "");
    const lines = (text: string): Element["children"] =>
      text.split("\n").flatMap((line, at) => [...(at > 0 ? [element("br", {}, [])] : []), textNode(`${line}\n`)]);
    return { type: "root", children: paragraphs.map((each) => element("p", {}, lines(each))) };
  }
  const whole: Root = { type: "root", children: [] };
  const known = new Map(pieces);
  pieces?.clear();
  for (const [at, piece] of piecesOf(markdown).entries()) {
    const kept = known.get(piece.markdown);
    if (at > 0 && !kept) await setImmediate();
    const tree = kept ? (JSON.parse(kept) as Root) : (parseMarkdown(piece.markdown) ?? asPlainText(piece.markdown));
    pieces?.set(piece.markdown, kept ?? JSON.stringify(tree, withLines));
    append(whole, tree, piece.continues);
  }
  return whole;
}

/** Where an increment's page tells of each story, criterion and task: a heading, a bold lead or a row. */
function partsIn(elements: Element[]): [string, Element][] {
  return elements.flatMap((node) => {
    if (!/^(?:h3|strong|tr)$/.test(node.tagName)) return [];
    const [, local] = /^\s*([A-Z]{1,5}-[\w.-]{1,30})(?:[:\s]|$)/.exec(textOf(node)) ?? [];
    return local ? [[anchorOf(local), node]] : [];
  });
}

function makeAccessible({ tagName, properties }: Element): void {
  if (tagName === "input") properties.ariaLabel = properties.checked ? "Done" : "Not done";
  // What scrolls sideways must be within reach of the keyboard.
  if (tagName === "pre" || tagName === "table") properties.tabIndex = 0;
}

/** Positions are most of a tree's weight, and only those that a warning may name are of use. */
function withLines(this: Partial<Element>, key: string, value: unknown): unknown {
  return key === "position" && !/^(?:a|img|code)$/.test(this.tagName ?? "") ? undefined : value;
}
