import { posix } from "node:path";
import type { Element, ElementContent, Parents } from "hast";
import { type Finding, warning } from "../../base/lib/findings.js";
import { isWithin, nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { oneLine } from "../../base/text/text.js";
import { unescapedTarget } from "../../documents/decisions/names.js";
import { hrefBetween } from "../page.js";
import { PUBLIC_DOCS } from "../sources/documents.js";
import type { Lookups } from "../sources/lookups.js";
import { type Place, topOf } from "../sources/places.js";
import type { Source } from "../sources/source.js";
import { type Anchors, anchorOf } from "./draft.js";
import { isImage } from "./images.js";
import { RAW_HTML } from "./parse.js";
import { element, hasClass, textNode, textOf } from "./tree.js";

/** What linking one page needs, and where it notes what it finds. */
export interface Linking {
  isPublic: boolean;
  lookups: Lookups;
  page: Source;
  /** The page's own. */
  anchors: Anchors;
  findings: Finding[];
  /** The paths of the pages that this one links to. */
  linked: Set<string>;
}

const SCHEME = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
const ELSEWHERE = /^(?:https?:\/\/|mailto:|tel:|\/\/)/i;

export function linkTo({ page, linked }: Linking, place: Place, label: ElementContent[]): Element {
  linked.add(place.path);
  const path = place.path === page.path && place.anchor ? "" : hrefBetween(page.path, place.path);
  return element("a", { href: path + (place.anchor ? `#${encodeURIComponent(place.anchor)}` : "") }, label);
}

/** Points every link and image at something in the site, or leaves only its words. */
export async function resolveLinks(linking: Linking, parent: Parents, inLink = false): Promise<void> {
  const children: ElementContent[][] = [];
  for (const node of parent.children as ElementContent[]) {
    if (node.type !== "element") {
      children.push([node]);
      continue;
    }
    const isLink = node.tagName === "a";
    if (node.children.some(({ type }) => type === "element")) await resolveLinks(linking, node, inLink || isLink);
    if (linking.isPublic && hasClass(node, RAW_HTML)) hideInwardTargets(linking, node);
    const isFootnote = "dataFootnoteRef" in node.properties || "dataFootnoteBackref" in node.properties;
    children.push(node.tagName === "img" || (isLink && !isFootnote) ? await resolve(linking, node, inLink) : [node]);
  }
  parent.children = children.flat();
}

async function resolve(linking: Linking, node: Element, inLink: boolean): Promise<ElementContent[]> {
  const { isPublic, lookups, page } = linking;
  const embeds = node.tagName === "img";
  const url = String(node.properties[embeds ? "src" : "href"] ?? "");
  const written = oneLine(unescapedTarget(url)).slice(0, 200);
  const label = embeds ? [textNode(String(node.properties.alt || "Image"))] : node.children;
  const words = label.map(textOf).join("");
  const plain = (rule: string, message: string, fix: string): ElementContent[] => {
    warn(linking, node, rule, message, fix);
    return label;
  };
  if (ELSEWHERE.test(url)) {
    const href = url.replace(/^\/\//, "https://");
    return inLink ? label : [element("a", { href, title: node.properties.title, rel: ["noreferrer"] }, label)];
  }
  if (SCHEME.test(url) && !(isPublic && /^file:/i.test(url))) {
    plain("unsafe-link", `The link to ${written} is shown as text.`, "Link to a file, or to an https: address.");
    return words === written ? label : [...label, textNode(` (${written})`)];
  }
  const [address = "", fragment = ""] = url.split(/#(.*)/s);
  const paths = pathsMeant(linking, address.replace(/\?.*/s, ""));
  if (isPublic && (SCHEME.test(url) || !paths.some((path) => isWithin(PUBLIC_DOCS, path)))) {
    warnInward(linking, node, written);
    const name = nameOf(unescapedTarget(address));
    const namesIt = (/\.\w/.test(name) && words.includes(name)) || /(?:^|\/)(?:\.\.|internal)\//.test(words);
    return namesIt ? [textNode("(not published)")] : label;
  }
  const allowed = paths.filter((path) => !isPublic || isWithin(PUBLIC_DOCS, path));
  for (const path of allowed) {
    const place = address === "" ? topOf(page) : lookups.ofFile(path, words);
    if (place) return inLink ? label : toPage(linking, node, place, path, unescapedTarget(fragment), label);
    const image = isImage(path) ? await lookups.image(path) : undefined;
    if (!image) continue;
    const href = hrefBetween(page.path, image);
    return [{ ...node, properties: { ...node.properties, [embeds ? "src" : "href"]: href } }];
  }
  if (embeds) {
    const fix = "Point it at a picture in the repository. A symbolic link is not followed.";
    return plain("broken-link", `There is no image at ${written}.`, fix);
  }
  // A link to code is sound in the repository, though the site has no page for it.
  if (!isPublic && allowed[0] !== undefined && (await lookups.exists(allowed[0]))) {
    return [element("span", { title: allowed[0] }, label)];
  }
  return plain("broken-link", `The link to ${written} leads to no page.`, "Correct the link, or remove it.");
}

/** The paths in the repository that an address can mean. Other site generators let people leave `.md` out. */
function pathsMeant({ page, isPublic }: Linking, address: string): string[] {
  if (address === "") return [page.file];
  const written = unescapedTarget(address).replaceAll("\\", "/");
  const isInternal = /^\/(?:\.specweave|(?:docs\/)?internal)\//.test(written);
  const starts = written.startsWith("/")
    ? [".", ...(isPublic && !isInternal ? [PUBLIC_DOCS] : [])]
    : [parentOf(page.file)];
  return starts
    .map((start) => posix.join(start, written).replace(/\/$/, ""))
    .filter((path) => !/^\.\.(?:\/|$)/.test(path))
    .flatMap((path) => [path, `${path.replace(/\.html$/, "")}.md`]);
}

function toPage(
  linking: Linking,
  node: Element,
  place: Place,
  file: string,
  fragment: string,
  label: ElementContent[],
): ElementContent[] {
  const isOwn = place.path === linking.page.path;
  const anchorNamed = (name: string): string | undefined =>
    isOwn ? linking.anchors.get(name) : linking.lookups.anchor(place.path, name);
  // A view words its headings differently from the file that it shows.
  const isShown = place.form !== "document" && place.file !== file;
  const names = [fragment, anchorOf(fragment)];
  if (isShown)
    names.push(
      /^[a-z]+-(?:us\d+-)?\d+/i.exec(fragment)?.[0].toLowerCase() ?? "",
      fragment.replace(/^requirement-/, ""),
    );
  const named = fragment === "" ? undefined : names.map(anchorNamed).find(Boolean);
  if (fragment !== "" && !named && !isShown && !/^(?:top|L\d+(?:-L\d+)?)$/.test(fragment)) {
    const message = `${nameOf(file)} has no heading #${oneLine(fragment).slice(0, 200)}.`;
    warn(linking, node, "broken-link", message, "Correct the part after the #, or remove it.");
  }
  const anchor = named ?? place.anchor;
  return isOwn && !anchor ? label : [linkTo(linking, { ...place, anchor }, label)];
}

/** HTML is shown as it was typed, which would publish the paths in it. */
function hideInwardTargets(linking: Linking, node: Element): void {
  const shown = textOf(node).replace(
    /\b(href|src|srcset|poster|data)\s{0,9}=\s{0,9}(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi,
    (whole, name: string, double?: string, single?: string, bare?: string) => {
      const url = double ?? single ?? bare ?? "";
      const isInside = SCHEME.test(url) || pathsMeant(linking, url).some((path) => isWithin(PUBLIC_DOCS, path));
      if (isInside && !/^file:/i.test(url)) return whole;
      warnInward(linking, node, oneLine(url).slice(0, 200));
      return `${name}=""`;
    },
  );
  node.children = [textNode(shown)];
}

function warnInward(linking: Linking, node: Element, written: string): void {
  const message = `The link to ${written} leads out of the public documents, so only its words are published.`;
  warn(linking, node, "inward-link", message, `Move what it points at into ${PUBLIC_DOCS}/, or remove the link.`);
}

function warn({ page, findings }: Linking, node: Element, rule: string, message: string, fix: string): void {
  if (page.form !== "document") return;
  findings.push(warning(rule, message, { path: page.file, line: node.position?.start.line, fix }));
}
