import type { Root } from "hast";
import rehypeSanitize, { defaultSchema } from "rehype-sanitize";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import { type Linking, resolveLinks } from "./links.js";
import { linkMentions } from "./mentions.js";
import type { SitePage } from "./page.js";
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

export async function renderBody(linking: Linking): Promise<Pick<SitePage, "html" | "text" | "hasDiagram">> {
  const tree = JSON.parse(linking.page.draft.tree) as Root;
  await resolveLinks(linking, tree);
  if (!linking.isPublic) linkMentions(linking, tree);
  const prose = tree.children.slice(1).filter((node) => node.type !== "element" || !hasClass(node, "mermaid"));
  return {
    html: processor.stringify(processor.runSync(tree)),
    text: prose.map(textOf).join(" ").replace(/\s+/g, " ").trim(),
    hasDiagram: elementsOf(tree).some((node) => hasClass(node, "mermaid")),
  };
}
