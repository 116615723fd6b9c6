import { setImmediate } from "node:timers/promises";
import type { Root } from "hast";
import rehypeSanitize, { defaultSchema } from "rehype-sanitize";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import type { Passage } from "../page.js";
import type { Lookups } from "../sources/lookups.js";
import type { Source } from "../sources/source.js";
import { draftsOf } from "./draft.js";
import { type Linking, resolveLinks } from "./links.js";
import { linkMentions } from "./mentions.js";
import { elementsOf, hasClass, textOf } from "./tree.js";

/** No HTML of a document is ever parsed, so every class and `id` is ours. Sanitising is the second line of defence. */
const processor = unified()
  .use(rehypeSanitize, {
    ...defaultSchema,
    clobber: [],
    protocols: { href: ["http", "https", "mailto", "tel"], src: ["none"] },
    attributes: {
      "*": ["id", "className", "title", "align", "tabIndex", "ariaLabel", "ariaDescribedBy"],
      a: ["href", "rel"],
      img: ["src", "alt"],
      input: ["checked", "disabled", ["type", "checkbox"]],
      ol: ["start"],
    },
  })
  .use(rehypeStringify)
  .freeze();

/** The little that is kept of a page once its trees are gone. */
export interface Rendered extends Pick<Linking, "findings"> {
  title: string;
  tooHard: boolean;
  hasDiagram: boolean;
  passages: Passage[];
  /** The paths of the pages that it links to. */
  linked: string[];
}

/** Yields after each passage, so that a server goes on answering and Ctrl-C is heard. */
export async function render(page: Source, isPublic: boolean, lookups: Lookups): Promise<Rendered> {
  const [findings, linked]: [Linking["findings"], Linking["linked"]] = [[], new Set()];
  const passages: Rendered["passages"] = [];
  let [title, tooHard, hasDiagram] = ["", false, false];
  for (const draft of draftsOf(page)) {
    const { tree, headings, anchors } = draft;
    const linking = { page, isPublic, lookups, anchors, findings, linked };
    await resolveLinks(linking, tree);
    if (!isPublic) linkMentions(linking, tree);
    const text = proseOf(tree.children.slice(draft.title === undefined ? 0 : 1));
    passages.push(structuredClone({ html: processor.stringify(processor.runSync(tree)), text, headings }));
    title = draft.title ?? title;
    tooHard ||= draft.tooHard;
    hasDiagram ||= elementsOf(tree).some((node) => hasClass(node, "mermaid"));
    await setImmediate();
  }
  // A part of a string keeps the whole alive, and a title would keep its page's Markdown.
  const copied = structuredClone({ title, findings });
  return { title: copied.title, findings: copied.findings, tooHard, hasDiagram, passages, linked: [...linked] };
}

const proseOf = (nodes: Root["children"]): string =>
  nodes
    .filter((node) => node.type !== "element" || !hasClass(node, "mermaid"))
    .map(textOf)
    .join(" ")
    .replace(/\s+/g, " ")
    .trim();
