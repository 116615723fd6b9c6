// The first step of rendering: a page's tree, with its title at the top and an `id` wherever a link can land.
import type { Element, Root } from "hast";
import { oneLine } from "../../base/text/text.js";
import { asParagraphs, asPlainText, parseMarkdown } from "../markdown/parse.js";
import { element, elementsOf, isHeading, textNode, textOf } from "../markdown/tree.js";
import type { Heading } from "../page.js";
import type { Source } from "../sources/source.js";

/** The `id` for each name that a link can have after its `#`. */
export type Anchors = Map<string, string>;

/** A page, or one section of a view, before its links are resolved. */
export interface Chunk {
  /** In the first chunk only. It is not in the tree. */
  title?: Element;
  tree: Root;
  headings: Heading[];
  /** It is Markdown, but is shown as text. */
  tooComplex: boolean;
}

/** Keeps a heading from taking an `id` that the layout or a script relies on. */
const PREFIX = "doc-";
const LONGEST_ANCHOR = 200;

/** As GitHub makes it, since that is what people have linked to. */
export const anchorOf = (heading: string): string =>
  heading
    .slice(0, LONGEST_ANCHOR)
    .normalize("NFC")
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

/** The name under which a story, criterion or task is among the anchors. No heading's name has a space. */
export const partAnchor = (localId: string): string => `part ${localId}`;

/** A page's title, unless a heading of its own says otherwise. */
export const givenTitle = ({ title }: Source): string => oneLine(title || "Untitled");

/** An index has a section for every increment. Parsed one at a time, thousands of them fit in memory. */
const markdownChunks = ({ markdown, isIndex }: Source): string[] =>
  isIndex ? String(markdown).split(/^(?=## )/m) : [String(markdown)];

/** Parses a page, and adds its names to `anchors` as it goes. */
export function* chunksOf(source: Source, anchors: Anchors): Generator<Chunk> {
  const name = createNamer(anchors);
  const partIds = new Set(source.partIds);
  let rows = 0;
  for (const [at, markdown] of markdownChunks(source).entries()) {
    const parsed = source.form === "text" ? asParagraphs(markdown) : parseMarkdown(markdown);
    const tree = parsed ?? asPlainText(markdown);
    const title = at === 0 ? takeTitle(source, tree, name) : undefined;
    const elements = elementsOf(tree);
    const headings = elements.filter(isHeading).map((heading) => {
      if (heading.tagName === "h1") heading.tagName = "h2";
      const text = oneLine(textOf(heading));
      return { id: name(heading, anchorOf(text)), text, level: Number(heading.tagName[1]) };
    });
    for (const node of elements) {
      const partId = partIds.size > 0 ? leadingWord(node) : "";
      if (partIds.delete(partId)) anchors.set(partAnchor(partId), name(node, anchorOf(partId)));
      if (node.tagName === "tr") node.properties.id ??= `row-${++rows}`;
    }
    yield { title, tree, headings, tooComplex: !parsed };
  }
}

export function anchorsOf(source: Source): Anchors {
  const anchors: Anchors = new Map();
  for (const _ of chunksOf(source, anchors));
  return anchors;
}

/** Gives an element an `id` under a name that is still free, and returns the `id`. */
type Namer = (node: Element, wanted: string) => string;

function createNamer(anchors: Anchors): Namer {
  const repeats = new Map<string, number>();
  return (node, wanted) => {
    let count = repeats.get(wanted) ?? 0;
    let free = wanted;
    while (anchors.has(free)) free = `${wanted}-${++count}`;
    repeats.set(wanted, count);
    const id = String(node.properties.id ?? PREFIX + free);
    node.properties.id = id;
    anchors.set(free, id);
    return id;
  };
}

/** The page's `h1`. If the document opens with one, it is taken out of the tree. */
function takeTitle(source: Source, tree: Root, name: Namer): Element {
  const first = tree.children.find((child) => child.type === "element" && isHeading(child));
  const own = first?.type === "element" && first.tagName === "h1" ? first : undefined;
  tree.children = tree.children.filter((child) => child !== own);
  const ownText = own ? oneLine(textOf(own)) : "";
  // A document's own heading gives way only to a title that says more: an artifact's, with its ID.
  const keepsOwn = ownText !== "" && (!source.artifact || ownText === givenTitle(source));
  const title = own && keepsOwn ? own : element("h1", {}, [textNode(givenTitle(source))]);
  name(title, anchorOf(textOf(own ?? title)));
  return title;
}

/** A story, criterion or task is introduced by a heading, a bold lead or a row that starts with its ID. */
function leadingWord(node: Element): string {
  if (node.tagName !== "strong" && node.tagName !== "tr" && !isHeading(node)) return "";
  const lead = node.tagName === "tr" ? (node.children[0] ?? node) : node;
  return /^[^\s:]{1,60}/.exec(textOf(lead))?.[0] ?? "";
}
