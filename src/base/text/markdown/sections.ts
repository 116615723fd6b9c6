import { lineEndOf, patchLines } from "../text.js";
import { fromMarkdown, slugOf } from "./inline.js";
import { outline, sectionEnd } from "./outline.js";

/** A heading of level 2 and all that stands under it. */
export interface Section {
  name: string;
  key: string;
  at: number;
  lines: string[];
}

/** A slug of the name, so that `out-of-scope` names "Out of scope". */
export const sectionKey = (name: string): string => slugOf(name) || name.trim();

export function readSections(text: string): Section[] {
  const doc = outline(text);
  return doc.headings
    .filter(({ level, underlined }) => level === 2 && !underlined)
    .map((heading) => {
      const name = fromMarkdown(heading.text);
      const lines = doc.lines.slice(heading.at, sectionEnd(doc, heading));
      return { name, key: sectionKey(name), at: heading.at, lines };
    });
}

export function dropSections(text: string, keys: Set<string>): string {
  const dropped = keys.size === 0 ? [] : readSections(text).filter(({ key }) => keys.has(key));
  if (dropped.length === 0) return text;
  const patches = dropped.map(({ at, lines }) => ({ at, remove: lines.length, insert: [] }));
  return patchLines(text, patches).trimEnd() + lineEndOf(text);
}

const KEPT_LAST = ["user-stories", "acceptance-criteria"];

/** Stories and criteria stay at the end, so that one which is appended to the file falls under its heading. */
export function addSections(text: string, blocks: string[]): string {
  if (blocks.length === 0) return text;
  const last = readSections(text).at(-1);
  const added = blocks.flatMap((block) => [...block.trim().split(/\r?\n/), ""]);
  if (last && KEPT_LAST.includes(last.key)) return patchLines(text, [{ at: last.at, remove: 0, insert: added }]);
  return [text.trimEnd(), "", ...added].join(lineEndOf(text));
}
