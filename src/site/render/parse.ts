import type { Element, Root } from "hast";
import type { Html } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { splitLines } from "../../base/text/text.js";
import { highlight } from "./highlight.js";
import { element, elementsOf, textNode } from "./tree.js";

export const RAW_HTML = "raw-html";

/** HTML shows as it was typed. A comment was never meant to be seen, and `<br>` is a cell's only way to break a line. */
function rawHtml(_: unknown, { value, position }: Html, parent?: { type: string }): Element | undefined {
  const shown = value.replace(/<!--[\s\S]*?(?:-->|$)/g, "").trim();
  if (shown === "") return undefined;
  if (/^<br ?\/?>$/i.test(shown)) return element("br", {}, []);
  const code = { ...element("code", { className: [RAW_HTML] }, [textNode(shown)]), position };
  return /^(?:root|blockquote|listItem)$/.test(parent?.type ?? "") ? element("pre", {}, [code]) : code;
}

const processor = unified()
  .use(remarkParse)
  .use(remarkGfm)
  .use(remarkRehype, { handlers: { html: rawHtml } })
  .freeze();

const toTree = (markdown: string): Root => processor.runSync(processor.parse(markdown));

const MOST_CHARACTERS = 500_000;
const DEEPEST = 100;
/** About 3,000 marks in one paragraph. */
const MOST_EFFORT = 10_000_000;

/** remark's time grows with the square of a paragraph's marks, of a table's cells and of the depth of nesting. */
function isTooHard(markdown: string): boolean {
  if (markdown.length > MOST_CHARACTERS) return true;
  let [effort, marks, cells] = [0, 0, 0];
  for (const line of splitLines(markdown)) {
    const lead = /^[\s>*+\d.)-]*/.exec(line)?.[0] ?? "";
    if (lead.length > 4 * DEEPEST && lead.length < line.length) return true;
    if ((lead.match(/>|[-*+.)]\s/g)?.length ?? 0) > DEEPEST) return true;
    if (/^\s*(?:$|[-*+] |\|)/.test(line)) marks = 0;
    if (line.trim() === "") cells = 0;
    const [newMarks, newCells] = [line.match(/[*_[\]~<]|`+/g)?.length ?? 0, line.match(/\|/g)?.length ?? 0];
    effort += newMarks * (2 * marks + newMarks) + (newCells * (2 * cells + newCells)) / 40;
    marks += newMarks;
    cells += newCells;
  }
  return effort > MOST_EFFORT;
}

/** Undefined for a document that remark would take minutes over, or that is nested too deeply for it. */
export function parseMarkdown(markdown: string): Root | undefined {
  if (isTooHard(markdown)) return undefined;
  try {
    const tree = toTree(markdown);
    for (const each of elementsOf(tree)) if (each.tagName === "pre") highlight(each);
    return tree;
  } catch (cause) {
    if (cause instanceof RangeError) return undefined;
    throw cause;
  }
}

export const asPlainText = (text: string): Root => ({
  type: "root",
  children: [element("pre", { className: ["plain"] }, [textNode(text)])],
});

const LINES_IN_PIECE = 200;

/**
 * A view's Markdown in pieces that can be parsed alone, since its tables have a row for each increment.
 * A piece that continues a table repeats the table's head.
 */
export function* piecesOf(markdown: string): Generator<{ markdown: string; continues: boolean }> {
  let piece = { lines: [] as string[], continues: false };
  let head: string[] = [];
  let fence: string | undefined;
  for (const line of markdown.split("\n")) {
    const inTable = !fence && line.startsWith("|");
    const continues = inTable && head.length === 2;
    const mayCut = continues || (!fence && /^#+ /.test(line));
    if (mayCut && piece.lines.length >= LINES_IN_PIECE) {
      yield { markdown: piece.lines.join("\n"), continues: piece.continues };
      piece = { lines: continues ? [...head] : [], continues };
    }
    piece.lines.push(line);
    if (!continues) head = inTable ? [...head, line] : [];
    if (!fence) fence = /^ {0,3}(`{3,}|~{3,})/.exec(line)?.[1];
    else if (line.trim().startsWith(fence)) fence = undefined;
  }
  yield { markdown: piece.lines.join("\n"), continues: piece.continues };
}

/** Adds a parsed piece to the pieces before it. */
export function append(whole: Root, piece: Root, continues: boolean): void {
  const rowsOf = (node?: Root["children"][number]): Element["children"] | undefined =>
    node?.type === "element" && node.tagName === "table"
      ? node.children.findLast((child) => child.type === "element")?.children
      : undefined;
  const [rows, more] = [rowsOf(whole.children.at(-1)), rowsOf(piece.children[0])];
  const joined = continues && rows && more;
  if (joined) rows.push(...more);
  for (const child of piece.children.slice(joined ? 1 : 0)) whole.children.push(child);
}
