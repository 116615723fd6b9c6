import type { Element } from "hast";
import rehypeHighlight from "rehype-highlight";
import { unified } from "unified";
import { textOf } from "./tree.js";

/** Knows the three dozen common languages. Any other is left plain. */
const highlighter = unified().use(rehypeHighlight).freeze();

/** Grammars are regular expressions, some of which are slow on a long text or a long line. */
const MOST_CHARACTERS = 6000;
const LONG_LINE = /^.{500}/m;

export function highlight(pre: Element): void {
  const code = textOf(pre);
  if (code.length <= MOST_CHARACTERS && !LONG_LINE.test(code)) highlighter.runSync({ type: "root", children: [pre] });
}
