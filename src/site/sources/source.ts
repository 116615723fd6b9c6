import { sha256 } from "../../base/lib/digest.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";

/** A title is repeated in menus and lists. Only the page's own heading shows a longer one whole. */
export const LONGEST_TITLE = 200;

/** What a page is made from. */
export interface Source {
  /** The page's path in the site. */
  path: string;
  /** The file in the repository from which its links start. A view's need not exist. */
  file: string;
  /** A view is Markdown that we made, so a fault in it is nobody's to mend. `text` is not Markdown at all. */
  form: "document" | "view" | "text";
  /** Bytes for the documents of increments, which are most of a large project and would fill the heap. */
  markdown: string | Buffer;
  section: string;
  /** Without one, the first heading is the title. */
  title?: string;
  artifact?: Artifact;
  /** Of a decision. */
  date?: string;
  /** Of an increment's document: the increment's page, and the document's name in its folder. */
  parent?: { page: Source; tab: string };
  /** The IDs of the stories, criteria and tasks that it may show, as the increment's files write them. */
  partIds?: string[];
  /** The address that its front matter gives it for other site generators. */
  slug?: string;
  /** Its front matter says `draft: true`. */
  isDraft?: boolean;
  /** A view that only lists other pages, so being named in it says nothing about them. */
  isIndex?: boolean;
  /** It says only what other pages say, so the search leaves its text out. */
  repeatsOthers?: boolean;
  problems?: Finding[];
}

/** Equal for two sources that render alike, if their links find the same things. */
export const digestOf = ({ path, form, file, title, artifact, partIds, markdown }: Source): string =>
  sha256([path, form, artifact?.kind, file, title, partIds, markdown].join("\0"));

const SECTIONS = ["Capabilities", "Increments", "Decisions", "Planning", "Needs", "Intent", "Changes"];

/** The section of the menu for a page, by the start of its path. */
export const sectionOf = (path: string): string =>
  SECTIONS.find((name) => name.toLowerCase() === path.split(/[/.]/, 1)[0]) ?? "Overview";

/** In characters of up to four bytes, so that a name fits any file system. */
const LONGEST_NAME = 60;

const shortened = (name: string): string =>
  name.length > LONGEST_NAME ? [...name].slice(0, LONGEST_NAME).join("") : name;

/** A name that every file system and static host takes as it is. */
export const safeName = (name: string): string =>
  shortened(name.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}_.~-]+/gu, "-"))
    .replace(/^[-._]+|[-.]+$/g, "")
    .replace(/^(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$&-") || "page";

export type PathFor = (wanted: string) => string;

/** Gives each document's path a page's path of its own, also on a case-insensitive file system. */
export function pagePaths(): PathFor {
  // The graph has a page of its own, and static hosts take 404.html for theirs.
  const taken = new Set(["graph", "404"]);
  const lastNumbers = new Map<string, number>();
  return (wanted) => {
    const names = wanted.replace(/\.(?:mdx?|markdown)$/i, "").split("/");
    const name = safeName(names.pop() ?? "").replace(/^(?:readme|index)$/i, "index");
    // With no dot in it, a folder cannot have the name of a file.
    const folders = names.map((folder) => safeName(folder).replaceAll(".", "-").toLowerCase());
    const stem = [...folders, name].join("/");
    const key = stem.toUpperCase().toLowerCase();
    let number = lastNumbers.get(key) ?? 1;
    let suffix = "";
    while (taken.has(key + suffix)) suffix = `~${++number}`;
    taken.add(key + suffix);
    lastNumbers.set(key, number);
    return `${stem}${suffix}.html`;
  };
}
