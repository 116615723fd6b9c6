import type { Element, ElementContent, Nodes, Parents, Properties, Text } from "hast";

export const textNode = (value: string): Text => ({ type: "text", value });

export const element = (tagName: string, properties: Properties, children: ElementContent[]): Element => ({
  type: "element",
  tagName,
  properties,
  children,
});

/** Notes the line of the source, for an element that a warning may be about. */
export function atLine(node: Element, line: number): Element {
  node.position = { start: { line, column: 1 }, end: { line, column: 1 } };
  return node;
}

export function textOf(node: Nodes): string {
  if (node.type === "text") return node.value;
  return "children" in node ? node.children.map(textOf).join("") : "";
}

export const hasClass = ({ properties: { className } }: Element, name: string): boolean =>
  Array.isArray(className) && className.includes(name);

export const isHeading = ({ tagName }: Element): boolean => /^h[1-6]$/.test(tagName);

/** Every element below a node, in reading order. */
export function elementsOf(parent: Parents, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (child.type !== "element") continue;
    found.push(child);
    elementsOf(child, found);
  }
  return found;
}
