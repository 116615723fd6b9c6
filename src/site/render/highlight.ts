import type { Element } from "hast";
import rehypeHighlight from "rehype-highlight";
import { unified } from "unified";
import { hasClass, textNode, textOf } from "./tree.js";

/** Knows the three dozen common languages. Any other is left plain. */
const colours = unified().use(rehypeHighlight).freeze();

/** Grammars are regular expressions, some of which are slow on a long text. */
const MOST_CHARACTERS = 20_000;

/** Colours a block of code, or leaves a diagram's source for the browser to draw. */
export function highlight(pre: Element): void {
  const [code] = pre.children;
  if (code?.type !== "element") return;
  const source = textOf(code);
  if (hasClass(code, "language-mermaid")) {
    pre.properties = { className: ["mermaid"] };
    pre.children = [textNode(source)];
  } else if (source.length <= MOST_CHARACTERS) {
    colours.runSync({ type: "root", children: [pre] });
  }
}
