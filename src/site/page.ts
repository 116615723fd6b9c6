import type { Finding } from "../base/lib/findings.js";

export interface PageLink {
  path: string;
  title: string;
}

/** A line of the banner at the top of a page, such as "Superseded by" and the records to read next. */
export interface Notice {
  label: string;
  to: PageLink[];
}

export interface SitePage {
  /** From the site's root, as in `increments/0007-x.html`. It always ends in `.html`. */
  path: string;
  /** Plain text. */
  title: string;
  /** Overview, Capabilities, Increments, Decisions, Planning, Docs and so on. */
  section: string;
  artifact?: { id: string; kind: string; status: string; date?: string };
  /** Of an increment's document: the path of the increment's page, and the document's name in its folder. */
  parent?: { path: string; tab: string };
  body: Body;
  backlinks: PageLink[];
  notices?: Notice[];
  /** In a preview, an index has an empty body until this has rendered it. */
  finish?(): Promise<void>;
}

export interface Heading {
  id: string;
  text: string;
  level: number;
}

/** The text of a section or a table row, with the `id` that leads to it. The top of the page has an empty one. */
export type Passage = [id: string, text: string];

/** A site holds every body at once. As bytes, its long texts take half the room, and none of it on the heap. */
export interface Body {
  /** The `h1`, sanitised. */
  titleHtml: string;
  /** What follows it, sanitised. */
  html: string | Buffer;
  headings: Heading[];
  /** For search: a list of `Passage`, as JSON. */
  passages: string | Buffer;
  hasDiagram: boolean;
  /** In a preview, this changes whenever the body does. */
  digest?: string;
}

/** Reads as "this node WORDS the node with that ID". */
export type GraphStep = [side: "up" | "down" | "related", words: string, id: string];

export interface GraphNode {
  /** No other node has it. */
  id: string;
  kind: string;
  title: string;
  status: string;
  /** From the site's root to its page, and to its place there. */
  href: string;
  steps: GraphStep[];
}

export interface SiteContent {
  name: string;
  pages: SitePage[];
  /** By their path in the site. */
  images: Map<string, Buffer>;
  /** Empty for the public site. */
  graph: GraphNode[];
  /** What is wrong with the pages. */
  findings: Finding[];
  /** What is wrong with the artifacts. */
  problems: Finding[];
}

/** Every file of a site, by its path in the site. A file is made when it is asked for. */
export type SiteFiles = Map<string, () => string | Buffer>;

export const FRONT_PAGE = "index.html";

export const passagesIn = ({ passages }: Body): Passage[] => JSON.parse(String(passages));

export const pageLink = ({ path, title }: SitePage): PageLink => ({ path, title });

/** Always relative, so that the site works from a subpath and from `file://`. */
export function hrefBetween(fromPage: string, toPath: string, anchor?: string): string {
  const from = fromPage.split("/").slice(0, -1);
  const to = toPath.split("/");
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const path = "../".repeat(from.length - shared) + to.slice(shared).map(encodeURIComponent).join("/");
  return anchor ? `${path}#${encodeURIComponent(anchor)}` : path;
}
