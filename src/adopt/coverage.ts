import { posix } from "node:path";
import { compareText, unique } from "../base/lib/collections.js";
import { coverageOf, matchesAmong } from "../base/project/covers.js";
import { parentOf } from "../base/snapshot/snapshot.js";
import { listField, readFrontMatter } from "../base/text/front-matter.js";
import type { Outline } from "../base/text/markdown/outline.js";

/** How much of the code any document is about. A source folder is one that itself holds code other than tests. */
export interface DocumentCoverage {
  folders: number;
  covered: number;
  percent: number;
  uncovered: string[];
}

/** What the documents say about where code is. */
export interface References {
  /** The `covers` list of each document that has one. */
  covers: string[][];
  /** The folders that documents lie in, which they are taken to describe. */
  homes: Set<string>;
  /** Whatever looks like a path in their text. */
  named: Set<string>;
}

/** A word with a slash in it, unless it is part of a URL. */
const PATH = /(?<![\w./:@-])[\w.@-]{0,100}\/[\w./@-]{0,400}/g;

export function noteReferences(references: References, path: string, doc: Outline): void {
  const hasCovers = doc.lines.slice(0, doc.bodyAt).some((line) => line.includes("covers"));
  const covers = hasCovers ? listField(readFrontMatter(doc).fields.covers) : [];
  if (covers.length > 0) references.covers.push(covers);
  const folder = parentOf(path);
  references.homes.add(folder);
  for (const word of new Set(doc.lines.flatMap((line) => (line.includes("/") && line.match(PATH)) || []))) {
    const named = word.replace(/[./]+$/, "");
    // A link starts at its document, and a path in prose at the root.
    references.named.add(named.replace(/^\.?\//, ""));
    references.named.add(named.startsWith(".") ? posix.join(folder, named) : `${folder}/${named}`);
  }
}

/** A folder is covered by a `covers` glob, by a document in or above it (the root aside), or by being named in one. */
export function measureCoverage({ covers, homes, named }: References, sources: string[]): DocumentCoverage {
  const sorted = sources.toSorted(compareText);
  const globbed = covers.flatMap((list) => coverageOf(list).globs).flatMap((glob) => matchesAmong(glob, sorted));
  const byFile = new Set([...globbed, ...sorted.filter((path) => named.has(path))].map(parentOf));
  const isDescribed = (folder: string): boolean =>
    folder !== "" && (homes.has(folder) || isDescribed(parentOf(folder)));
  const folders = unique(sorted.map(parentOf));
  const uncovered = folders.filter((folder) => !byFile.has(folder) && !named.has(folder) && !isDescribed(folder));
  const covered = folders.length - uncovered.length;
  const percent = Math.floor((100 * covered) / Math.max(1, folders.length));
  return { folders: folders.length, covered, percent, uncovered: uncovered.map((folder) => folder || ".") };
}
