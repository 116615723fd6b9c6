// GitHub's alerts (`> [!NOTE]`), and the admonitions of Docusaurus and VitePress (`:::note` to `:::`).
import type { Element } from "hast";
import type { StateBlock } from "markdown-it";
import { capitalize } from "../../base/text/markdown/write.js";
import { element, textNode } from "./tree.js";

const KINDS = "note|info|tip|important|warning|caution|danger";
const ALERT = new RegExp(`^\\[!(${KINDS})\\]\\s*`, "i");
const FENCE = new RegExp(`^:{3,9} ?(?:(${KINDS})\\b(.{0,200}))?$`, "i");

export function callout(kind: string, title = ""): Element {
  const name = kind.toLowerCase();
  const heading = element("p", { className: ["callout-title"] }, [textNode(title || capitalize(name))]);
  return element("div", { className: ["callout", name] }, [heading]);
}

/** Turns a quotation into a callout, if it starts with an alert's marker. */
export function convertAlert(quote: Element): void {
  const [paragraph] = quote.children;
  if (paragraph?.type !== "element" || paragraph.tagName !== "p") return;
  const [first] = paragraph.children;
  const [marker, kind] = (first?.type === "text" && ALERT.exec(first.value)) || [];
  if (first?.type !== "text" || !marker || !kind) return;
  first.value = first.value.slice(marker.length);
  const isEmpty = first.value === "" && paragraph.children.length === 1;
  const box = callout(kind);
  Object.assign(quote, box, { children: box.children.concat(quote.children.slice(isEmpty ? 1 : 0)) });
}

/** A block rule for a line of colons. Its token has the kind in `info`, which is empty where a callout ends. */
export function calloutFence(state: StateBlock, line: number, _end: number, silent: boolean): boolean {
  const start = (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
  if (!state.src.startsWith(":::", start)) return false;
  const written = state.src.slice(start, state.eMarks[line]).trimEnd();
  const [match, kind = "", title = ""] = FENCE.exec(written) ?? [];
  if (match && !silent) {
    const token = state.push("callout_fence", "", 0);
    token.info = kind;
    token.markup = written;
    token.content = title.trim().replace(/^\[(.*)\]$/, "$1");
    state.line = line + 1;
  }
  return match !== undefined;
}
