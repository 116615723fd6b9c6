import { cached } from "../../base/lib/collections.js";
import { dataScript, jsonScript } from "../data-script.js";
import { passagesIn, type SiteContent, type SiteFiles, type SitePage } from "../page.js";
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
    files.set(`assets/${name}.js`, () => jsonScript(name, `[${some.map(({ body }) => body.passages).join(",")}]`));
  }
  return files;
}

/** One word of the site. */
interface Entry {
  postings: number[];
  lastPage: number;
  /** How often the page that is being read has it, and its most telling place there. */
  count: number;
  place: number;
}

function buildIndex(pages: SitePage[]): SearchIndex {
  const entries = new Map<string, Entry>();
  const entryOf = (word: string): Entry =>
    cached(entries, word, () => ({ postings: [], lastPage: 0, count: 0, place: 0 }));
  // A site repeats the same few thousand runs between spaces, so each is cut into words only once.
  const byRun = new Map<string, Entry[]>();
  const entriesOf = (run: string): Entry[] =>
    byRun.get(run) ?? cached(byRun, run, () => wordsOf(run, "page").map(entryOf));

  for (const [number, page] of pages.entries()) {
    const found: Entry[] = [];
    for (const [text, place] of textsOf(page)) {
      for (const run of text.split(" ")) {
        for (const entry of entriesOf(run)) {
          if (entry.count++ === 0) found.push(entry);
          entry.place = Math.max(entry.place, place, entry.count >= OFTEN ? PLACE.often : PLACE.text);
        }
      }
    }
    for (const entry of found) {
      entry.postings.push((number - entry.lastPage) * PLACES + entry.place);
      entry.lastPage = number;
      entry.count = 0;
      entry.place = 0;
    }
  }
  const words = [...entries.keys()].sort();
  return {
    pages: pages.map(({ path, title, section, artifact }) => [
      path,
      title,
      section,
      artifact?.id ?? "",
      artifact?.status ?? "",
    ]),
    words,
    postings: words.map((word) =>
      entryOf(word)
        .postings.map((each) => each.toString(36))
        .join(","),
    ),
  };
}

function* textsOf({ body, title, artifact, parent }: SitePage): Generator<[text: string, place: number]> {
  for (const [, text] of passagesIn(body)) yield [text, PLACE.text];
  for (const { text } of body.headings) yield [text, PLACE.heading];
  // An increment's documents all bear its title, and should not push other pages down.
  yield [`${artifact?.id ?? ""} ${title}`, parent ? PLACE.heading : PLACE.title];
}
