import { dataScript } from "./data-script.js";
import type { SiteContent, SitePage } from "./page.js";
import { PAGES_PER_FILE, PLACE, PLACES, type SearchIndex } from "./search-query.js";
import { wordsOf } from "./search-words.js";

/** A word further down is still found, but its snippet shows the start of the page. */
const LONGEST_TEXT = 30_000;
const OFTEN = 3;

/** The index holds no text, so it stays small; the texts for snippets are files of their own. */
export function searchFiles({ pages }: Pick<SiteContent, "pages">): Map<string, string> {
  const files = new Map([["assets/search-index.js", dataScript("search-index", indexOf(pages))]]);
  for (let at = 0; at < pages.length; at += PAGES_PER_FILE) {
    const name = `search-text/${at / PAGES_PER_FILE}`;
    files.set(`assets/${name}.js`, dataScript(name, pages.slice(at, at + PAGES_PER_FILE).map(snippetText)));
  }
  return files;
}

function indexOf(pages: SitePage[]): SearchIndex {
  const lists = new Map<string, { last: number; postings: string[] }>();
  for (const [number, page] of pages.entries()) {
    for (const [word, place] of placesIn(page)) {
      const list = lists.get(word) ?? { last: 0, postings: [] };
      list.postings.push(((number - list.last) * PLACES + place).toString(36));
      list.last = number;
      lists.set(word, list);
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
    postings: words.map((word) => lists.get(word)?.postings.join(",") ?? ""),
  };
}

/** The most telling place of each word. */
function placesIn({ text, headings, title, artifact }: SitePage): Map<string, number> {
  const places = new Map<string, number>();
  for (const word of wordsOf(text, "page")) places.set(word, (places.get(word) ?? 0) + 1);
  for (const [word, count] of places) places.set(word, count >= OFTEN ? PLACE.often : PLACE.text);
  for (const word of wordsOf(headings.map((each) => each.text).join(" "), "page")) places.set(word, PLACE.heading);
  for (const word of wordsOf(`${artifact?.id ?? ""} ${title}`, "page")) places.set(word, PLACE.title);
  return places;
}

/** A result shows the title already. */
function snippetText({ text, title }: SitePage): string {
  const flat = text.slice(0, LONGEST_TEXT).replace(/\s+/g, " ").trim();
  return flat.startsWith(`${title} `) ? flat.slice(title.length + 1) : flat;
}
