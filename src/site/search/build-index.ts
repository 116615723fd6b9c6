import { dataScript } from "../data-script.js";
import type { SiteContent, SiteFiles, SitePage } from "../page.js";
import { PAGES_PER_FILE, PLACE, PLACES, type SearchIndex } from "./query.js";
import { wordsOf } from "./words.js";

/** A word further down is still found, but its snippet shows the start of the page. */
const LONGEST_TEXT = 30_000;
const OFTEN = 3;

export const isSearchFile = (path: string): boolean => path.startsWith("assets/search-");

/** The index holds no text, so it stays small; the texts for snippets are files of their own. */
export function searchFiles({ pages }: Pick<SiteContent, "pages">): SiteFiles {
  const files: SiteFiles = new Map();
  const add = (name: string, json: () => string): unknown =>
    files.set(`assets/${name}.js`, () => dataScript(name, [json()]));
  let index: string | undefined;
  add("search-index", () => (index ??= JSON.stringify(indexOf(pages))));
  for (let at = 0; at < pages.length; at += PAGES_PER_FILE) {
    add(`search-text/${at / PAGES_PER_FILE}`, () =>
      JSON.stringify(pages.slice(at, at + PAGES_PER_FILE).map(snippetText)),
    );
  }
  return files;
}

function indexOf(pages: SitePage[]): SearchIndex {
  const lists = new Map<string, { last: number; postings: number[] }>();
  for (const [number, page] of pages.entries()) {
    for (const [word, place] of placesIn(page)) {
      const list = lists.get(word) ?? { last: 0, postings: [] };
      // A part of a string keeps the whole alive, and a long word would keep its page.
      if (list.postings.length === 0) lists.set(structuredClone(word), list);
      list.postings.push((number - list.last) * PLACES + place);
      list.last = number;
    }
  }
  const words = [...lists.keys()].sort();
  return {
    pages: pages.map(({ path, title, section, artifact }) => [
      path,
      title.slice(0, 300),
      section,
      artifact?.id ?? "",
      artifact?.status ?? "",
    ]),
    words,
    postings: words.map((word) => (lists.get(word)?.postings ?? []).map((each) => each.toString(36)).join(",")),
  };
}

/** The most telling place of each word. */
function placesIn({ body, title, artifact }: SitePage): Map<string, number> {
  const places = new Map<string, number>();
  const headings: string[] = [];
  for (const passage of body.passages()) {
    for (const word of wordsOf(passage.text, "page")) places.set(word, (places.get(word) ?? 0) + 1);
    for (const { text } of passage.headings) headings.push(text);
  }
  for (const [word, count] of places) places.set(word, count >= OFTEN ? PLACE.often : PLACE.text);
  for (const word of wordsOf(headings.join(" "), "page")) places.set(word, PLACE.heading);
  for (const word of wordsOf(`${artifact?.id ?? ""} ${title}`, "page")) places.set(word, PLACE.title);
  return places;
}

/** A result shows the title already. */
function snippetText({ body, title }: SitePage): string {
  let start = "";
  for (const { text } of body.passages()) {
    start += start && text ? ` ${text}` : text;
    if (start.length >= LONGEST_TEXT) break;
  }
  const flat = start.slice(0, LONGEST_TEXT).trim();
  return flat.startsWith(`${title} `) ? flat.slice(title.length + 1) : flat;
}
