import type { ElementContent, Parents } from "hast";
import type { Place } from "../sources/places.js";
import { type Linking, linkTo } from "./links.js";
import { textNode, textOf } from "./tree.js";

/** Only ASCII ends an ID at a letter of a script that is written without spaces. */
const WORD = /\w+(?:[-./]\w+)*/g;

/** Makes a link of each ID in the text. Inline code counts if it is an ID and nothing else. */
export function linkMentions(linking: Linking, parent: Parents): void {
  parent.children = (parent.children as ElementContent[]).flatMap((node) => {
    if (node.type === "text") return withLinks(linking, node.value);
    if (node.type !== "element" || /^(?:a|pre|h1)$/.test(node.tagName)) return node;
    if (node.tagName === "code") {
      const place = placeOf(linking, textOf(node));
      return place ? linkTo(linking, place, [node]) : node;
    }
    linkMentions(linking, node);
    return node;
  });
}

function placeOf({ lookups, page }: Linking, id: string): Place | undefined {
  const place = lookups.ofId(id, page.file);
  return place?.path === page.path && !place.anchor ? undefined : place;
}

function withLinks(linking: Linking, text: string): ElementContent[] {
  const nodes: ElementContent[] = [];
  let kept = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (word.length > 300 || !/[\d_]/.test(word)) continue;
    // People write `ADR-0001/ADR-0002` for two, but `adr/ADR-0001/notes` is a path.
    const ids = placeOf(linking, word) ? [word] : /^[A-Z\d_/-]+$/.test(word) ? word.split("/") : [];
    let at = index;
    for (const id of ids) {
      const place = placeOf(linking, id);
      if (place) {
        nodes.push(textNode(text.slice(kept, at)), linkTo(linking, place, [textNode(id)]));
        kept = at + id.length;
      }
      at += id.length + 1;
    }
  }
  nodes.push(textNode(text.slice(kept)));
  return nodes;
}
