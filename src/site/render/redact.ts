// The public site must not give away where internal documents are, or what they are called.
import type { Element } from "hast";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { textNode, textOf } from "../markdown/tree.js";
import { PUBLIC_DOCS } from "../sources/documents.js";
import { leadsInward, WEB_ADDRESS } from "./addresses.js";
import { quoted, type RenderContext, warn } from "./context.js";

export function warnInward(context: RenderContext, node: Element, address: string): void {
  const message = `The link to ${quoted(address)} leads out of the public documents, so only its words are published.`;
  warn(context, node, "inward-link", message, `Move what it points at into ${PUBLIC_DOCS}/, or remove the link.`);
}

const ADDRESS_ATTRIBUTE = /\b(href|src|srcset|poster|data)\s{0,9}=\s{0,9}(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;

/** HTML is shown as it was typed, which would publish the paths in it. */
export function redactHtml(context: RenderContext, node: Element): void {
  const redact = (whole: string, name: string, double?: string, single?: string, bare?: string): string => {
    const address = double ?? single ?? bare ?? "";
    if (!leadsInward(context.page.file, address)) return whole;
    warnInward(context, node, address);
    return `${name}=""`;
  };
  node.children = [textNode(textOf(node).replace(ADDRESS_ATTRIBUTE, redact))];
}

const COMMENT_LINE = /^\s*%%(?!\{)/;
/** Mermaid's ways to make a node a link. */
const LINK_LINE = /^\s*(?:click\s+\S+\s|links?\s+\S+\s*(?::|"))/;
const WORD = /[^\s"'`<>()[\]{}|;,=]+/g;

/** In a label, `read/write` and `internal/external` are words, so a path must look like one. */
function isInternalPath(file: string, word: string): boolean {
  if (WEB_ADDRESS.test(word) || !/[/\\]|%2f/i.test(word)) return false;
  const path = word.replace(/\\|%2f/gi, "/");
  const [fromHome] = /\.specweave\/.+/.exec(path) ?? [];
  if (fromHome) return !isWithin(PUBLIC_DOCS, fromHome) || fromHome.includes("/../");
  if (/(?:^|\/)docs\/internal\/|^\/?internal\/.*\.\w/.test(path)) return true;
  return /^file:|(?:^|\/)\.\.\//i.test(path) && leadsInward(file, word);
}

/** A diagram's source is published whole, so its comments, its inward links and internal paths are taken out. */
export function redactDiagram(context: RenderContext, node: Element, source: string): string {
  const { file } = context.page;
  function redactWord(word: string): string {
    if (!isInternalPath(file, word)) return word;
    warnInward(context, node, word);
    return "not published";
  }
  const lines = source.split("\n").filter((line) => !COMMENT_LINE.test(line));
  const kept = lines.filter((line) => {
    if (!LINK_LINE.test(line)) return true;
    const inward = line.match(WORD)?.find((word) => isInternalPath(file, word) || leadsInward(file, word));
    if (inward) warnInward(context, node, inward);
    return !inward;
  });
  return kept.join("\n").replace(WORD, redactWord);
}
