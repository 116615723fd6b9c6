import { sha256 } from "../../base/lib/digest.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";

/** Put together when it is read, from what is in memory anyway. */
export interface Markdown {
  read(): string;
  digest(): string;
}

export function markdownFrom(read: () => string): Markdown {
  let digest: string | undefined;
  return { read, digest: () => (digest ??= sha256(read())) };
}

/** What a page is made from. */
export interface Source {
  /** The page's path in the site. */
  path: string;
  /** The file in the repository from which its links start. A view's need not exist. */
  file: string;
  /** A view is Markdown that we made, so a fault in it is nobody's to mend. `text` is not Markdown at all. */
  form: "document" | "view" | "text";
  markdown: Markdown;
  section: string;
  /** Without one, the first heading is the title. */
  title?: string;
  artifact?: Artifact;
  /** Of a decision. */
  date?: string;
  /** It only lists other pages, so being named in it says nothing about them. */
  isIndex?: boolean;
  /** It says only what other pages say, so it changes only when one of them does. */
  isEcho?: boolean;
  problems?: Finding[];
}

/** Whether it is one of our own lists, which are long and change with nearly every edit. */
export const isIndexView = ({ isIndex, form }: Source): boolean => isIndex === true && form === "view";

/** Equal for two sources that give the same draft, and whose links start from the same place. */
export const stampOf = ({ form, file, title, artifact, markdown }: Source): string =>
  [markdown.digest(), form, artifact?.kind, file, title].join("\0");

/** In characters of up to four bytes, so that a name fits any file system. */
const LONGEST_NAME = 60;

const shortened = (name: string): string =>
  name.length > LONGEST_NAME ? [...name].slice(0, LONGEST_NAME).join("") : name;

/** A name that every file system and static host takes as it is. */
export const safeName = (name: string): string =>
  shortened(name.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}_.~-]+/gu, "-"))
    .replace(/^[-._]+|[-.]+$/g, "")
    .replace(/^(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$&-") || "page";

/** Gives each Markdown path a page's path of its own, also where case is not told apart. */
export function pagePaths(): (wanted: string) => string {
  // The graph has a page of its own, and static hosts take 404.html for theirs.
  const taken = new Map(["graph", "404"].map((name) => [name, 1]));
  return (wanted) => {
    const names = wanted.replace(/\.(?:md|markdown)$/i, "").split("/");
    const name = safeName(names.pop() ?? "").replace(/^(?:readme|index)$/i, "index");
    // With no dot in it, a folder cannot have the name of a file.
    const folders = names.map((folder) => safeName(folder).replaceAll(".", "-").toLowerCase());
    const stem = [...folders, name].join("/");
    const key = stem.toUpperCase().toLowerCase();
    let count = taken.get(key) ?? 0;
    let suffix = "";
    while (taken.has(key + suffix)) suffix = `~${++count}`;
    taken.set(key + suffix, 1).set(key, Math.max(1, count));
    return `${stem}${suffix}.html`;
  };
}
