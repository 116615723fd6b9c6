import type { Element, Root } from "hast";
import { element, elementsOf, textOf } from "../markdown/tree.js";
import { toneOf } from "../pages/markup.js";

/** Adds what the style sheet and the keyboard need: a frame around what scrolls, and a badge for a status. */
export function addPresentation(tree: Root): void {
  for (const node of elementsOf(tree)) {
    if (node.tagName === "pre") node.properties.tabIndex = 0;
    else if (node.tagName === "td") presentCell(node);
    else if (node.tagName === "table") {
      const frame = { className: ["scroll"], role: "group", ariaLabel: "Table", tabIndex: 0 };
      Object.assign(node, element("div", frame, [{ ...node }]));
    }
  }
}

/** Left alone, a narrow screen breaks dates and IDs at their hyphens and squeezes prose to a word a line. */
function presentCell(cell: Element): void {
  const text = textOf(cell);
  const tone = cell.children.every(({ type }) => type === "text") ? toneOf(text) : undefined;
  if (tone) cell.children = [element("span", { className: ["badge", tone] }, cell.children)];
  else if (text.length <= 14) cell.properties.className = ["short"];
  else cell.properties.className = [text.length > 40 ? "long" : "medium"];
}
