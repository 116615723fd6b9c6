import type { Element, ElementContent, Properties, Root } from "hast";
import type { Token } from "markdown-it";
import { callout, convertAlert } from "./callouts.js";
import { MOST_DEPTH, TooComplex } from "./limits.js";
import { pairPlainTags } from "./plain-tags.js";
import { convertHtml } from "./raw-html.js";
import { atLine, element, hasClass, textNode } from "./tree.js";

export const FOOTNOTE_LINK = "footnote-link";

interface Builder {
  /** The element that is being filled, and those around it. */
  current: Element;
  parents: Element[];
  line: number;
}

/** markdown-it's flat list of tokens as a tree of HTML. */
export function toTree(tokens: Token[]): Root {
  const top = element("div", {}, []);
  addTokens({ current: top, parents: [], line: 1 }, tokens);
  pairPlainTags(top);
  return { type: "root", children: top.children };
}

function addTokens(builder: Builder, tokens: Token[]): void {
  for (const token of tokens) {
    if (token.map) builder.line = token.map[0] + 1;
    // The paragraphs of a tight list are hidden.
    if (token.hidden) continue;
    if (token.nesting === 1) open(builder, openingElement(builder, token));
    else if (token.nesting === -1) close(builder);
    else if (token.type === "inline") addInline(builder, token);
    else if (token.type === "callout_fence") addCalloutFence(builder, token);
    else for (const node of leafNodes(builder, token)) append(builder.current, node);
    if (token.type === "softbreak" || token.type === "hardbreak") builder.line++;
  }
}

function append({ children }: Element, node: ElementContent): void {
  const last = children.at(-1);
  if (node.type === "text" && last?.type === "text") last.value += node.value;
  else children.push(node);
}

function open(builder: Builder, node: Element): void {
  if (builder.parents.length > MOST_DEPTH) throw new TooComplex();
  builder.current.children.push(node);
  builder.parents.push(builder.current);
  builder.current = node;
}

function close(builder: Builder): void {
  // A callout without its closing fence ends with the block around it.
  while (hasClass(builder.current, "callout")) leave(builder);
  if (builder.current.tagName === "blockquote") convertAlert(builder.current);
  leave(builder);
}

function leave(builder: Builder): void {
  pairPlainTags(builder.current);
  builder.current = builder.parents.pop() ?? builder.current;
}

function addCalloutFence(builder: Builder, { info, content, markup }: Token): void {
  if (info) open(builder, callout(info, content));
  else if (hasClass(builder.current, "callout")) leave(builder);
  else append(builder.current, element("p", {}, [textNode(markup)]));
}

function addInline(builder: Builder, { content, children }: Token): void {
  const { current, parents } = builder;
  const item = current.tagName === "p" ? parents.at(-1) : current;
  const startsItem = item?.tagName === "li" && item.children.length === (item === current ? 0 : 1);
  const [box] = (startsItem && /^\[[ x]\](?=\s)/i.exec(content)) || [];
  const first = children?.[0];
  if (item && box && first?.content.startsWith(box)) {
    const checked = box !== "[ ]";
    item.properties.className = ["task-list-item"];
    append(
      current,
      element("input", { type: "checkbox", checked, disabled: true, ariaLabel: checked ? "Done" : "Not done" }, []),
    );
    first.content = first.content.slice(box.length);
  }
  addTokens(builder, children ?? []);
}

/** The address and title of a link or a picture. */
const addressOf = (token: Token, name: "href" | "src"): Properties => ({
  [name]: token.attrGet(name) ?? "",
  title: token.attrGet("title") || undefined,
});

const footnoteNumber = ({ meta }: Token): number => Number(meta?.id) + 1;

function openingElement(builder: Builder, token: Token): Element {
  switch (token.type) {
    case "link_open":
      return atLine(element("a", addressOf(token, "href"), []), builder.line);
    case "ordered_list_open":
      return element("ol", { start: token.attrGet("start") ?? undefined }, []);
    case "th_open":
    case "td_open":
      return element(token.tag, token.attrs ? { align: token.attrGet("style")?.replace("text-align:", "") } : {}, []);
    case "footnote_block_open":
      return element("ol", { className: ["footnotes"], ariaLabel: "Footnotes" }, []);
    case "footnote_open":
      return element("li", { id: `note-${footnoteNumber(token)}` }, []);
    default:
      return element(token.tag, {}, []);
  }
}

function footnoteLink(token: Token): ElementContent[] {
  const number = footnoteNumber(token);
  const className = [FOOTNOTE_LINK];
  const isFirstUse = !token.meta?.subId;
  if (token.type === "footnote_ref") {
    const id = isFirstUse ? `note-${number}-use` : undefined;
    return [element("sup", {}, [element("a", { href: `#note-${number}`, id, className }, [textNode(String(number))])])];
  }
  const back = element("a", { href: `#note-${number}-use`, className, ariaLabel: "Back to the text" }, [textNode("↩")]);
  return isFirstUse ? [textNode(" "), back] : [];
}

function leafNodes(builder: Builder, token: Token): ElementContent[] {
  const { type, content } = token;
  switch (type) {
    case "softbreak":
      return [textNode("\n")];
    case "hardbreak":
    case "hr":
      return [element(token.tag, {}, [])];
    case "code_inline":
      return [element("code", {}, [textNode(content)])];
    case "fence":
    case "code_block": {
      const [language] = /[^\s{:,]{1,40}/.exec(token.info) ?? [];
      const code = element("code", language ? { className: [`language-${language.toLowerCase()}`] } : {}, [
        textNode(content),
      ]);
      return [atLine(element("pre", {}, [code]), builder.line)];
    }
    case "image": {
      const alt = (token.children ?? []).map((child) => child.content).join("");
      return [atLine(element("img", { ...addressOf(token, "src"), alt }, []), builder.line)];
    }
    case "html_block":
    case "html_inline":
      return convertHtml(content, builder.line, type === "html_block");
    case "footnote_ref":
    case "footnote_anchor":
      return footnoteLink(token);
    default:
      return content === "" ? [] : [textNode(content)];
  }
}
