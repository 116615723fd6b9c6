import { cached } from "../../base/lib/collections.js";
import { dataScript } from "../data-script.js";
import type { SiteContent, SiteFiles, SitePage } from "../page.js";
import { PAGES_PER_FILE, PLACE, PLACES, type SearchIndex } from "./query.js";
import { wordsOf } from "./words.js";

const OFTEN = 3;

export const isSearchFile = (path: string): boolean => path.startsWith("assets/search-");

/** The index holds no text, so it stays small. The passages, for snippets and landing places, are files of their own. */
export function searchFiles({ pages }: Pick<SiteContent, "pages">): SiteFiles {
  const files: SiteFiles = new Map();
  let index: string | undefined;
  files.set("assets/search-index.js", () => (index ??= dataScript("search-index", buildIndex(pages))));
  for (let at = 0; at < pages.length; at += PAGES_PER_FILE) {
    const name = `search-text/${at / PAGES_PER_FILE}`;
    const some = pages.slice(at, at + PAGES_PER_FILE);
    files.set(`assets/${name}.js`, () =>
      dataScript(
        name,
        some.map(({ body }) => body.passages),
      ),
    );
  }
  return files;
}

function buildIndex(pages: SitePage[]): SearchIndex {
  const lists = new Map<string, { lastPage: number; postings: number[] }>();
  const split = wordSplitter();
  for (const [number, page] of pages.entries()) {
    for (const [word, place] of placesIn(page, split)) {
      const list = cached(lists, word, () => ({ lastPage: 0, postings: [] }));
      list.postings.push((number - list.lastPage) * PLACES + place);
      list.lastPage = number;
    }
  }
  const words = [...lists.keys()].sort();
  return {
    pages: pages.map(({ path, title, section, artifact }) => [
      path,
      title,
      section,
      artifact?.id ?? "",
      artifact?.status ?? "",
    ]),
    words,
    postings: words.map((word) => (lists.get(word)?.postings ?? []).map((each) => each.toString(36)).join(",")),
  };
}

type Splitter = (text: string, use: (word: string) => void) => void;

/** Does what `wordsOf` does, but only once for each run between spaces, since a site repeats the same few thousand. */
function wordSplitter(): Splitter {
  const known = new Map<string, string[]>();
  return (text, use) => {
    for (const run of text.split(" ")) {
      for (const word of known.get(run) ?? cached(known, run, () => wordsOf(run, "page"))) use(word);
    }
  };
}

/** The most telling place of each word. */
function placesIn({ body, title, artifact, parent }: SitePage, split: Splitter): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [, text] of body.passages) split(text, (word) => counts.set(word, (counts.get(word) ?? 0) + 1));
  const places = new Map<string, number>();
  for (const [word, count] of counts) places.set(word, count >= OFTEN ? PLACE.often : PLACE.text);
  for (const { text } of body.headings) split(text, (word) => places.set(word, PLACE.heading));
  // An increment's documents all bear its title, and should not push other pages down.
  split(`${artifact?.id ?? ""} ${title}`, (word) => places.set(word, parent ? PLACE.heading : PLACE.title));
  return places;
}
