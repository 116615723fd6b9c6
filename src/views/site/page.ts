import { posix } from "node:path";
import type { Finding } from "../../findings.js";

export interface PageLink {
  path: string;
  title: string;
}

export interface SitePage {
  /** From the site's root, as in `increments/0007-x.html`. It always ends in `.html`. */
  path: string;
  /** Plain text. */
  title: string;
  /** Overview, Capabilities, Increments, Decisions, Planning, Docs and so on. */
  section: string;
  artifact?: { id: string; kind: string; status: string; date?: string };
  /** The sanitised body, with its `h1`. */
  html: string;
  /** For search. */
  text: string;
  headings: { id: string; text: string; level: number }[];
  backlinks: PageLink[];
  /** "Superseded by" or "Amended by", and the records to read next. */
  notice?: { label: string; to: PageLink[] }[];
  hasDiagram: boolean;
  /** Its body, text and headings are empty until `finish` has made them from this Markdown. */
  pending?: { markdown: string; finish(): Promise<void> };
}

export interface SiteContent {
  name: string;
  pages: SitePage[];
  /** By their path in the site. */
  images: Map<string, Buffer>;
  /** Empty in the public site. IDs are unique. A node's `page` is a page's path, with no anchor. */
  graph: {
    nodes: { id: string; kind: string; title: string; status: string; page: string }[];
    edges: { from: string; to: string; type: string }[];
  };
  /** Spares a preview from making the graph: the IDs of its nodes that have a page of their own, and its size. */
  graphOutline?: { ids: Set<string>; artifacts: number; edges: number };
  findings: Finding[];
}

/** Always relative, so that the site works from a subpath and from `file://`. */
export const hrefBetween = (fromPage: string, toPath: string): string =>
  posix
    .relative(posix.dirname(`/${fromPage}`), `/${toPath}`)
    .split("/")
    .map(encodeURIComponent)
    .join("/");
