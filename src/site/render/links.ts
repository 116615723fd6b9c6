import type { Element, ElementContent, Parents } from "hast";
import { isWithin, nameOf } from "../../base/snapshot/snapshot.js";
import { unescapedTarget } from "../../documents/decisions/names.js";
import { FOOTNOTE_LINK } from "../markdown/to-tree.js";
import { element, hasClass, textNode, textOf } from "../markdown/tree.js";
import { hrefBetween } from "../page.js";
import { PUBLIC_DOCS } from "../sources/documents.js";
import { type Place, topOf } from "../sources/places.js";
import { leadsInward, pathsMeant, SCHEME, WEB_ADDRESS } from "./addresses.js";
import { anchorOf } from "./anchors.js";
import { quoted, type RenderContext, warn } from "./context.js";
import { isImage } from "./images.js";
import { warnInward } from "./redact.js";

/** An `a` or an `img`, as the document has it. */
interface WrittenLink {
  node: Element;
  isPicture: boolean;
  url: string;
  /** What is shown in its place if it leads nowhere. */
  label: ElementContent[];
  /** A picture inside a link cannot become a link too. */
  inLink: boolean;
}

export function linkTo({ page, linked }: RenderContext, { path, anchor }: Place, label: ElementContent[]): Element {
  linked.add(path);
  const href = path === page.path && anchor ? `#${encodeURIComponent(anchor)}` : hrefBetween(page.path, path, anchor);
  return element("a", { href }, label);
}

const isLink = (node: Element): boolean =>
  node.tagName === "img" || (node.tagName === "a" && !hasClass(node, FOOTNOTE_LINK));

const holdsLink = (node: Parents["children"][number]): boolean =>
  node.type === "element" && (isLink(node) || node.children.some(holdsLink));

/** Points every link and picture at something in the site, or leaves only its words. */
export async function resolveLinks(context: RenderContext, parent: Parents, inLink = false): Promise<void> {
  if (!parent.children.some(holdsLink)) return;
  const children: ElementContent[][] = [];
  for (const node of parent.children as ElementContent[]) {
    if (node.type !== "element" || !holdsLink(node)) {
      children.push([node]);
      continue;
    }
    await resolveLinks(context, node, inLink || node.tagName === "a");
    children.push(isLink(node) ? await resolveLink(context, readLink(node, inLink)) : [node]);
  }
  parent.children = children.flat();
}

function readLink(node: Element, inLink: boolean): WrittenLink {
  const { src, href, alt } = node.properties;
  const isPicture = node.tagName === "img";
  const label = isPicture ? [textNode(String(alt || "Image"))] : node.children;
  return { node, isPicture, url: String(src ?? href ?? ""), label, inLink };
}

/** As word processors export them. An SVG is not among them, since it can hold script. */
const EMBEDDED_PICTURE = /^data:image\/(?:png|jpeg|gif|webp);base64,/;

const wordsOf = ({ label }: WrittenLink): string => label.map(textOf).join("");

async function resolveLink(context: RenderContext, link: WrittenLink): Promise<ElementContent[]> {
  const { node, url, label } = link;
  if (WEB_ADDRESS.test(url)) {
    const properties = { href: url.replace(/^\/\//, "https://"), title: node.properties.title, rel: ["noreferrer"] };
    return link.inLink ? label : [element("a", properties, label)];
  }
  if (link.isPicture && EMBEDDED_PICTURE.test(url)) return [node];
  const found = SCHEME.test(url) ? undefined : await findTarget(context, link);
  if (found) return found;
  const written = unescapedTarget(url);
  if (context.isPublic && leadsInward(context.page.file, url)) {
    warnInward(context, node, written);
    return spellsPath(wordsOf(link), written) ? [textNode("(not published)")] : label;
  }
  const shown = quoted(written);
  if (SCHEME.test(url)) {
    const fix = "Link to a file, or to an https: address.";
    warn(context, node, "unsafe-link", `The link to ${shown} is shown as text.`, fix);
    return wordsOf(link) === shown ? label : [...label, textNode(` (${shown})`)];
  }
  if (link.isPicture) {
    const fix = "Point it at a picture in the repository. A symbolic link is not followed.";
    warn(context, node, "broken-link", `There is no image at ${shown}.`, fix);
  } else {
    warn(context, node, "broken-link", `The link to ${shown} leads to no page.`, "Correct the link, or remove it.");
  }
  return label;
}

/** Whether a label only repeats where its link leads. */
function spellsPath(label: string, address: string): boolean {
  const name = nameOf(address.replace(/#.*/s, ""));
  return (/\.\w/.test(name) && label.includes(name)) || /(?:^|\/)(?:\.\.|internal)\//.test(label);
}

/** What a link to a place in the repository becomes, or undefined if nothing is there. */
async function findTarget(context: RenderContext, link: WrittenLink): Promise<ElementContent[] | undefined> {
  const { isPublic, lookups, page } = context;
  const { node, url, label } = link;
  const paths = pathsMeant(page.file, url).filter((path) => !isPublic || isWithin(PUBLIC_DOCS, path));
  for (const path of paths) {
    const place = /^(?:#|$)/.test(url) ? topOf(page) : lookups.ofFile(path, wordsOf(link));
    if (place) return link.inLink ? label : linkToPage(context, link, place, path);
    const image = isImage(path) ? await lookups.image(path) : undefined;
    if (!image) continue;
    node.properties[link.isPicture ? "src" : "href"] = hrefBetween(page.path, image);
    return [node];
  }
  // A link to code is sound in the repository, though the site has no page for it.
  const [path] = paths;
  if (isPublic || link.isPicture || path === undefined || !(await lookups.exists(path))) return undefined;
  return [element("span", { title: path }, label)];
}

/** GitHub's own fragments: the top of a file, and its lines. */
const NOT_A_HEADING = /^(?:|top|L\d+(?:-L\d+)?)$/;

function linkToPage(
  context: RenderContext,
  { node, url, label }: WrittenLink,
  place: Place,
  file: string,
): ElementContent[] {
  const fragment = unescapedTarget(/#(.*)/s.exec(url)?.[1] ?? "");
  const isOwn = place.path === context.page.path;
  const idOf = (name: string): string | undefined =>
    isOwn ? context.anchors.get(name) : context.lookups.anchor(place.path, name);
  // A view words its headings differently from the file that it shows.
  const isReworded = place.form !== "document" && place.file !== file;
  const names = [fragment, anchorOf(fragment)];
  if (isReworded) names.push(fragment.replace(/^requirement-/, ""));
  const id = fragment === "" ? undefined : names.map(idOf).find(Boolean);
  if (!id && !isReworded && !NOT_A_HEADING.test(fragment)) {
    const message = `${nameOf(file)} has no heading #${quoted(fragment)}.`;
    warn(context, node, "broken-link", message, "Correct the part after the #, or remove it.");
  }
  const anchor = id ?? place.anchor;
  return isOwn && !anchor ? label : [linkTo(context, { ...place, anchor }, label)];
}
