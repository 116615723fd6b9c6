// HTML in a document is never parsed as HTML. It shows as it was typed, but for comments, line breaks, pictures
// and the tags of plain-tags.ts.
import type { Element, ElementContent } from "hast";
import { atLine, element, textNode } from "./tree.js";

export const RAW_HTML = "raw-html";

const COMMENT = /<!--[\s\S]*?(?:-->|$)/g;
const IMAGE = /(<img\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*>)/i;
const ATTRIBUTE = /\s([\w-]{1,30})\s{0,9}=\s{0,9}(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g;
/** The tags that people put around a picture, to centre it or give it a caption. */
const WRAPPER =
  /<\/?(?:p|div|center|a|br|picture|source|figure|figcaption|h[1-6]|em|i|b|strong|sub)(?:[\s/][^<>]*)?>/gi;

function toImage(tag: string): Element {
  const attributes = new Map<string, string>();
  for (const [, name = "", double, single, bare] of tag.matchAll(ATTRIBUTE)) {
    attributes.set(name.toLowerCase(), (double ?? single ?? bare?.replace(/\/$/, "") ?? "").replaceAll("&amp;", "&"));
  }
  const width = /^\d{1,4}%?/.exec(attributes.get("width") ?? "")?.[0];
  return element("img", { src: attributes.get("src") ?? "", alt: attributes.get("alt") ?? "", width }, []);
}

function asTyped(html: string, line: number, isBlock: boolean): Element {
  const code = atLine(element("code", { className: [RAW_HTML] }, [textNode(html)]), line);
  return isBlock ? element("pre", {}, [code]) : code;
}

/** What to show for a piece of HTML that starts on `line`. */
export function convertHtml(html: string, line: number, isBlock: boolean): ElementContent[] {
  const shown = html.replace(COMMENT, "").trim();
  if (shown === "") return [];
  // A table cell has no other way to break a line.
  if (/^<br ?\/?>$/i.test(shown)) return [element("br", {}, [])];
  const pieces = shown.split(IMAGE);
  if (pieces.length === 1) return [asTyped(shown, line, isBlock)];
  const nodes = pieces.flatMap((piece, at): ElementContent[] => {
    if (at % 2 === 1) return [atLine(toImage(piece), line)];
    const rest = piece.replace(WRAPPER, "");
    return [rest.includes("<") ? asTyped(rest.trim(), line, false) : textNode(rest)];
  });
  return isBlock ? [element("p", {}, nodes)] : nodes;
}
