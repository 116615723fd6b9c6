import type { Nodes, Root } from "hast";
import { hasClass, isHeading } from "../markdown/tree.js";
import type { Passage } from "../page.js";
import { DIAGRAM } from "./code.js";

const INLINE = new Set("a b code del em i ins kbd s span strong sub sup".split(" "));

/** A tree's text, cut wherever a search result can land: at each heading, row and criterion. */
export function passagesOf(tree: Root): Passage[] {
  const passages: Passage[] = [];
  let sectionId = "";
  let id = "";
  let words: string[] = [];

  function startPassage(next: string): void {
    const text = words
      .join("")
      .replace(/\s{2,}|[^\S ]/g, " ")
      .trim();
    if (text !== "") passages.push([id, text]);
    id = next;
    words = [];
  }

  function visit(node: Nodes): void {
    if (node.type === "text") words.push(node.value);
    if (node.type !== "element" || hasClass(node, DIAGRAM)) return;
    if (node.properties.id && node.tagName !== "a") startPassage(String(node.properties.id));
    if (isHeading(node)) sectionId = id;
    node.children.forEach(visit);
    if (node.tagName === "table") startPassage(sectionId);
    else if (!INLINE.has(node.tagName)) words.push(" ");
  }

  tree.children.forEach(visit);
  startPassage("");
  return passages;
}
