import { posix } from "node:path";
import type { Finding } from "../base/lib/findings.js";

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
  body: Body;
  backlinks: PageLink[];
  /** "Superseded by" or "Amended by", and the records to read next. */
  notice?: { label: string; to: PageLink[] }[];
  /** If it has this, its body is empty until this has made it. */
  finish?(): Promise<void>;
}

export interface Heading {
  id: string;
  text: string;
  level: number;
}

/** A stretch of a body that splits no tag. Most bodies are one, but an index can be too long to hold at once. */
export interface Passage {
  /** Sanitised. The first passage has the `h1`. */
  html: string;
  /** For search. */
  text: string;
  headings: Heading[];
}

export interface Body {
  passages(): Iterable<Passage>;
  hasDiagram: boolean;
  /** For telling a preview from the last. It has none if no change can be its alone. */
  digest?: string;
}

export interface GraphNode {
  /** No other node has it. */
  id: string;
  kind: string;
  title: string;
  status: string;
  /** A page's path, with no anchor. */
  page: string;
}

export interface NumberedEdge {
  from: number;
  to: number;
  type: string;
}

export interface SiteGraph {
  nodes(): Iterable<GraphNode>;
  /** Their ends count in the nodes. */
  edges(): Iterable<NumberedEdge>;
  /** Changes when a link comes or goes. */
  size: number;
}

export interface SiteContent {
  name: string;
  pages: SitePage[];
  /** By their path in the site. */
  images: Map<string, Buffer>;
  /** The public site has none, nor has a project without artifacts. */
  graph?: SiteGraph;
  /** What is wrong with the pages. */
  findings: Finding[];
  /** What is wrong with the artifacts. */
  problems: Finding[];
}

/** Makes a file, a part at a time. */
export type FileMaker = () => Iterable<string | Buffer>;

/** Every file of a site, by its path in the site. */
export type SiteFiles = Map<string, FileMaker>;

/** Always relative, so that the site works from a subpath and from `file://`. */
export const hrefBetween = (fromPage: string, toPath: string): string =>
  posix
    .relative(posix.dirname(`/${fromPage}`), `/${toPath}`)
    .split("/")
    .map(encodeURIComponent)
    .join("/");
