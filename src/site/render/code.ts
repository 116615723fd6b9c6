import type { Element } from "hast";
import { highlight } from "../markdown/highlight.js";
import { element, hasClass, textNode, textOf } from "../markdown/tree.js";
import { type RenderContext, warn } from "./context.js";
import { redactDiagram } from "./redact.js";

export const DIAGRAM = "mermaid";

/** The site ships the small build of Mermaid, which lacks these. */
const NOT_SHIPPED = new Set(["mindmap", "architecture", "architecture-beta", "zenuml"]);

/** The first word, after any front matter, directives and comments. */
function kindOfDiagram(source: string): string {
  const lines = source.split("\n").map((line) => line.trim());
  const body = lines[0] === "---" ? lines.slice(lines.indexOf("---", 1) + 1) : lines;
  return body.find((line) => line !== "" && !line.startsWith("%%"))?.split(/\s/, 1)[0] ?? "";
}

/** Colours a block of code, or leaves a diagram's source for the browser to draw. */
export function renderCodeBlock(context: RenderContext, pre: Element): void {
  const [code] = pre.children;
  if (code?.type !== "element" || !code.properties.className) return;
  if (hasClass(code, "language-mermaid")) renderDiagram(context, pre);
  else highlight(pre);
}

function renderDiagram(context: RenderContext, pre: Element): void {
  const source = context.isPublic ? redactDiagram(context, pre, textOf(pre)) : textOf(pre);
  const kind = kindOfDiagram(source);
  if (!NOT_SHIPPED.has(kind)) {
    Object.assign(pre, element("pre", { className: [DIAGRAM] }, [textNode(source)]));
    return;
  }
  const message = `The site cannot draw ${kind} diagrams`;
  const fix = "Draw it as a flowchart, or export it as a picture and link to that.";
  warn(context, pre, "unsupported-diagram", `${message}, so this one is shown as its source.`, fix);
  const note = element("p", { className: ["undrawn"] }, [textNode(`${message}. Its source:`)]);
  Object.assign(pre, element("div", {}, [note, element("pre", {}, [textNode(source)])]));
}
