import type { Element, Root } from "hast";
import { oneLine } from "../../base/text/text.js";
import type { Heading } from "../page.js";
import type { Source } from "../sources/source.js";
import { treesOf } from "../sources/trees.js";
import { asPlainText } from "./parse.js";
import { element, elementsOf, textNode, textOf } from "./tree.js";

/** The `id` for each name that a link can have after its `#`. */
export type Anchors = Map<string, string>;

/** A passage before its links are known. */
export interface Draft {
  /** Only the first of a page has this, and then its tree starts with the `h1`. */
  title?: string;
  tree: Root;
  headings: Heading[];
  /** Those of the page, as far as it has been drafted. */
  anchors: Anchors;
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

/** A page's title, unless a heading of its own says otherwise. */
export const givenTitle = ({ title }: Source): string => oneLine(title || "Untitled");

export function* draftsOf(source: Source): Generator<Draft> {
  const anchors: Anchors = new Map();
  const name = namer(anchors);
  for (const parsed of treesOf(source)) {
    const tree = parsed ?? asPlainText(source.markdown.read().replace(/^\n+/, ""));
    const elements = elementsOf(tree);
    const found = elements.filter(({ tagName }) => /^h[1-6]$/.test(tagName));
    const title = anchors.size === 0 ? addTitle(source, tree, found, name) : undefined;
    const headings = found.map((heading) => {
      if (heading.tagName === "h1") heading.tagName = "h2";
      const text = oneLine(textOf(heading));
      return { id: name(heading, anchorOf(text)), text, level: Number(heading.tagName[1]) };
    });
    if (source.artifact?.kind === "increment") {
      for (const [local, node] of partsIn(elements)) if (!anchors.has(local)) name(node, local);
    }
    for (const each of elements) makeAccessible(each);
    yield { title, tree, headings, anchors, tooHard: !parsed };
  }
}

export function anchorsOf(source: Source): Anchors {
  let all: Anchors = new Map();
  for (const { anchors } of draftsOf(source)) all = anchors;
  // A part of a string keeps the whole alive.
  return structuredClone(all);
}

/** Gives an element an `id` by a name that is still free, and returns it. */
type Namer = (node: Element, wanted: string) => string;

function namer(anchors: Anchors): Namer {
  const counts = new Map<string, number>();
  return (node, wanted) => {
    let free = wanted;
    while (anchors.has(free)) free = `${wanted}-${counts.set(wanted, (counts.get(wanted) ?? 0) + 1).get(wanted)}`;
    node.properties.id ??= PREFIX + free;
    anchors.set(free, String(node.properties.id));
    return String(node.properties.id);
  };
}

/** Puts the title at the top of the tree. If the first of the `headings` is the page's own, it is taken from them. */
function addTitle(source: Source, tree: Root, headings: Element[], name: Namer): string {
  const own = headings[0]?.tagName === "h1" && tree.children.includes(headings[0]) ? headings.shift() : undefined;
  // A document's own heading gives way only to a title that says more: an artifact's, with its ID.
  const stated = own && !source.artifact ? textOf(own) : "";
  const title = stated ? oneLine(stated) : givenTitle(source);
  const top = own && oneLine(textOf(own)) === title ? own : element("h1", {}, [textNode(title)]);
  tree.children = [top, textNode("\n"), ...tree.children.filter((child) => child !== own)];
  name(top, anchorOf(textOf(own ?? top)));
  return title;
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
