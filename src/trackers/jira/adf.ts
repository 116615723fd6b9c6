import type { Box, Region } from "../tracker.js";
import { boxOf, captionOf, END, type Markup, type Parts, START, splitAtMarks } from "./description.js";

/** A node of the Atlassian Document Format, in which Jira Cloud holds a description. */
interface Node {
  type: string;
  text?: string;
  attrs?: Record<string, unknown>;
  marks?: { type: string }[];
  content?: Node[];
}

/** Invisible. It stands before a paragraph of local text that would otherwise read as a mark. */
const JOINER = "\u2060";
const looksLikeMark = (text: string): boolean => [START, END].includes(text.replaceAll(JOINER, "").trim());
const escapeMark = (text: string): string => (looksLikeMark(text) ? JOINER + text : text);
const unescapeMark = (text: string): string => (text.startsWith(JOINER) && looksLikeMark(text) ? text.slice(1) : text);

const LINES_OF_TEXT = new Set(["paragraph", "heading", "codeBlock", "taskItem", "decisionItem"]);

function textOf(node: Node): string {
  if (node.type === "hardBreak") return "\n";
  if (node.content) return node.content.map(textOf).join(LINES_OF_TEXT.has(node.type) ? "" : "\n");
  // Mentions, emoji and cards keep their words in attributes.
  const text = node.text ?? node.attrs?.text ?? node.attrs?.shortName ?? node.attrs?.url;
  return typeof text === "string" ? text : "";
}

/** The schema allows no empty text node. */
const inline = (text: string): Node[] =>
  text
    .split("\n")
    .flatMap((line, at): Node[] => [
      ...(at > 0 ? [{ type: "hardBreak" }] : []),
      ...(line === "" ? [] : [{ type: "text", text: line }]),
    ]);

const mark = (text: string): Node => ({
  type: "paragraph",
  content: [{ type: "text", text, marks: [{ type: "em" }] }],
});

function nodesOf({ description, boxes }: Region): Node[] {
  const paragraphs = (description === "" ? [] : description.split("\n\n")).map(
    (text): Node => ({ type: "paragraph", content: inline(escapeMark(text)) }),
  );
  const items = boxes.map(
    (box, at): Node => ({
      type: "taskItem",
      attrs: { localId: `sw-${at}`, state: box.ticked ? "DONE" : "TODO" },
      content: inline(captionOf(box)),
    }),
  );
  const list = items.length > 0 ? [{ type: "taskList", attrs: { localId: "sw" }, content: items }] : [];
  return [mark(START), ...paragraphs, ...list, mark(END)];
}

const partsOf = (description: unknown): Parts<Node> =>
  splitAtMarks((description as Node | null | undefined)?.content ?? [], (node) =>
    node.type === "paragraph" ? textOf(node) : "",
  );

/** Sorts what lies between the marks into our region and what people put there, such as a picture or their own box. */
function splitSection(inside: Node[]): { region: Region; theirs: Node[] } {
  const paragraphs: string[] = [];
  const boxes: Box[] = [];
  const theirs: Node[] = [];
  const takeBoxes = (list: Node): Node[] =>
    (list.content ?? []).flatMap((item) => {
      if (item.type === "taskList") return takeBoxes(item);
      const box = boxOf(textOf(item), item.attrs?.state === "DONE");
      if (box) boxes.push(box);
      return box ? [] : [item];
    });
  for (const node of inside) {
    if (node.type === "paragraph") paragraphs.push(unescapeMark(textOf(node)));
    else if (node.type !== "taskList") theirs.push(node);
    else {
      const content = takeBoxes(node);
      if (content.length > 0)
        theirs.push({ ...node, attrs: { localId: `${content[0]?.attrs?.localId}-list` }, content });
    }
  }
  return { region: { description: paragraphs.join("\n\n"), boxes }, theirs };
}

export const adf: Markup = {
  read(description) {
    const { before, inside, after } = partsOf(description);
    const { region, theirs } = splitSection(inside ?? []);
    const text = [...before, ...theirs, ...after].map(textOf).filter(Boolean).join("\n\n");
    return inside ? { region, text } : { text };
  },
  write(description, region) {
    const { before, inside = [], after } = partsOf(description);
    return {
      type: "doc",
      version: 1,
      content: [...before, ...nodesOf(region), ...splitSection(inside).theirs, ...after],
    };
  },
};
