import { setImmediate } from "node:timers/promises";
import type { Root } from "hast";
import rehypeSanitize, { defaultSchema } from "rehype-sanitize";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import { type Finding, warning } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import { RAW_HTML } from "../markdown/raw-html.js";
import { elementsOf, hasClass, textOf } from "../markdown/tree.js";
import type { Body, Heading, Passage } from "../page.js";
import type { Source } from "../sources/source.js";
import { type Anchors, chunksOf } from "./anchors.js";
import { DIAGRAM, renderCodeBlock } from "./code.js";
import type { RenderContext } from "./context.js";
import { resolveLinks } from "./links.js";
import type { Lookups } from "./lookups.js";
import { linkMentions } from "./mentions.js";
import { passagesOf } from "./passages.js";
import { addPresentation } from "./present.js";
import { redactHtml } from "./redact.js";

/** No HTML of a document is ever parsed, so every class and `id` is ours. Sanitising is the second line of defence. */
const processor = unified()
  .use(rehypeSanitize, {
    ...defaultSchema,
    clobber: [],
    protocols: { href: ["http", "https", "mailto", "tel"], src: ["data"] },
    attributes: {
      "*": ["id", "className", "title", "align", "ariaLabel"],
      a: ["href", "rel"],
      details: ["open"],
      img: ["src", "alt", "width"],
      input: ["checked", "disabled", ["type", "checkbox"]],
      ol: ["start"],
    },
  })
  .use(() => addPresentation)
  .use(rehypeStringify)
  .freeze();

const toHtml = (tree: Root): string => processor.stringify(processor.runSync(tree));

export interface Rendered {
  /** The text of its `h1`. */
  title: string;
  body: Body;
  anchors: Anchors;
  findings: Finding[];
  /** The paths of the pages that it links to. */
  linked: string[];
}

async function transform(context: RenderContext, tree: Root): Promise<{ hasDiagram: boolean }> {
  const elements = elementsOf(tree);
  for (const node of elements) {
    if (node.tagName === "pre") renderCodeBlock(context, node);
    else if (context.isPublic && hasClass(node, RAW_HTML)) redactHtml(context, node);
  }
  await resolveLinks(context, tree);
  if (!context.isPublic) linkMentions(context, tree);
  return { hasDiagram: elements.some((node) => hasClass(node, DIAGRAM)) };
}

export async function render(page: Source, isPublic: boolean, lookups: Lookups): Promise<Rendered> {
  const context: RenderContext = { page, isPublic, lookups, anchors: new Map(), findings: [], linked: new Set() };
  const html: string[] = [];
  const headings: Heading[][] = [];
  const passages: Passage[][] = [];
  let title = { text: "", html: "" };
  let hasDiagram = false;
  for (const chunk of chunksOf(page, context.anchors)) {
    if (chunk.title) {
      const top: Root = { type: "root", children: [chunk.title] };
      // An ID in a title is the page's own, and no link.
      await transform({ ...context, lookups: { ...lookups, ofId: () => undefined } }, top);
      title = { text: oneLine(textOf(top)), html: toHtml(top) };
      // Its page goes by the increment's title, so the search would not know its own.
      if (page.parent) passages.push([["", title.text]]);
    }
    if ((await transform(context, chunk.tree)).hasDiagram) hasDiagram = true;
    if (chunk.tooComplex) context.findings.push(tooComplex(page));
    if (!page.repeatsOthers) passages.push(passagesOf(chunk.tree));
    headings.push(chunk.headings);
    html.push(toHtml(chunk.tree));
    // Lets a server answer, and Ctrl+C be heard.
    await setImmediate();
  }
  // A part of a string keeps the whole of it in memory, and a copy does not.
  const copied = structuredClone({ title, headings: headings.flat() });
  return {
    title: copied.title.text,
    body: {
      titleHtml: copied.title.html,
      html: Buffer.from(html.join("")),
      headings: copied.headings,
      passages: Buffer.from(JSON.stringify(passages.flat())),
      hasDiagram,
    },
    anchors: context.anchors,
    findings: context.findings,
    linked: [...context.linked],
  };
}

const tooComplex = ({ file }: Source): Finding =>
  warning("unreadable", "This is too large or too deeply marked up to render, so it is shown as plain text.", {
    path: file,
    fix: "Split it into smaller documents.",
  });
