import type { ElementContent, Parents } from "hast";
import { textNode, textOf } from "../markdown/tree.js";
import type { Place } from "../sources/places.js";
import type { RenderContext } from "./context.js";
import { linkTo } from "./links.js";

/** ASCII only, so that an ID ends where a script without spaces goes on. */
const WORD = /\w+(?:[-./]\w+)*/g;
/** An ID without either would be taken for an ordinary word. */
const MAY_BE_ID = /[\d_]/;
const LONGEST_ID = 300;

/** Makes a link of each ID in the text. Inline code counts if it is an ID and nothing else. */
export function linkMentions(context: RenderContext, parent: Parents): void {
  const children: ElementContent[] = [];
  for (const node of parent.children as ElementContent[]) {
    if (node.type === "text" && MAY_BE_ID.test(node.value)) {
      addWithLinks(context, node.value, children);
    } else if (node.type === "element" && node.tagName === "code") {
      const place = placeOf(context, textOf(node));
      children.push(place ? linkTo(context, place, [node]) : node);
    } else {
      if (node.type === "element" && node.tagName !== "a" && node.tagName !== "pre") linkMentions(context, node);
      children.push(node);
    }
  }
  parent.children = children;
}

function placeOf({ lookups, page }: RenderContext, id: string): Place | undefined {
  if (id.length > LONGEST_ID || !MAY_BE_ID.test(id)) return undefined;
  const place = lookups.ofId(id, page.file);
  return place?.path === page.path && !place.anchor ? undefined : place;
}

/** People write `ADR-0001/ADR-0002` for two IDs, but `adr/ADR-0001/notes` is a path. */
function idsIn(context: RenderContext, word: string): string[] {
  const isList = word.includes("/") && /^[A-Z\d_/-]+$/.test(word) && !placeOf(context, word);
  return isList ? word.split("/") : [word];
}

function addWithLinks(context: RenderContext, text: string, nodes: ElementContent[]): void {
  let copied = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    let at = index;
    for (const id of idsIn(context, word)) {
      const place = placeOf(context, id);
      if (place) {
        nodes.push(textNode(text.slice(copied, at)), linkTo(context, place, [textNode(id)]));
        copied = at + id.length;
      }
      at += id.length + 1;
    }
  }
  nodes.push(textNode(text.slice(copied)));
}
