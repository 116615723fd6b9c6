// A few HTML tags have no Markdown of their own. Written bare, with no attribute, they can do nothing but format.
import type { Element, ElementContent } from "hast";
import { RAW_HTML } from "./raw-html.js";
import { element, hasClass, textNode, textOf } from "./tree.js";

const INLINE_TAG = /^<(\/?)(kbd|sub|sup|b|i|em|strong|code|del|ins)>$/i;
const DETAILS = /^<details(?: open)?>\s*<summary>(.{0,500}?)<\/summary>$/is;

interface Tag {
  name: string;
  closes: boolean;
  /** What the element starts with. */
  children: ElementContent[];
}

function readTag(node: ElementContent): Tag | undefined {
  if (node.type !== "element") return undefined;
  const code = node.tagName === "pre" ? node.children[0] : node;
  if (code?.type !== "element" || !hasClass(code, RAW_HTML)) return undefined;
  const html = textOf(code);
  const [, slash, name] = INLINE_TAG.exec(html) ?? [];
  if (name) return { name: name.toLowerCase(), closes: slash === "/", children: [] };
  if (html.toLowerCase() === "</details>") return { name: "details", closes: true, children: [] };
  const [, summary] = DETAILS.exec(html) ?? [];
  if (summary === undefined) return undefined;
  const label = summary.replace(/<\/?\w+>/g, "");
  return label.includes("<")
    ? undefined
    : { name: "details", closes: false, children: [element("summary", {}, [textNode(label)])] };
}

/** Puts what lies between such a tag and its closing tag into that element. A tag without a partner stays as typed. */
export function pairPlainTags(parent: Element): void {
  if (!parent.children.some(readTag)) return;
  const children: ElementContent[] = [];
  // Only the latest of each name is remembered, so a tag does not nest in itself.
  const opened = new Map<string, { tag: Tag; at: number }>();
  for (const node of parent.children) {
    const tag = readTag(node);
    const start = tag?.closes ? opened.get(tag.name) : undefined;
    if (!start) {
      if (tag && !tag.closes) opened.set(tag.name, { tag, at: children.length });
      children.push(node);
      continue;
    }
    const inside = children.splice(start.at).slice(1);
    for (const [name, { at }] of opened) if (at >= start.at) opened.delete(name);
    // Open, so that a search result inside it can be seen.
    const properties = start.tag.name === "details" ? { open: true } : {};
    children.push(element(start.tag.name, properties, start.tag.children.concat(inside)));
  }
  parent.children = children;
}
