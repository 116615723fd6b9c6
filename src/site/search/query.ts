// Runs in the browser: the reader of what build-index.ts writes.
import { looseName, wordsOf } from "./words.js";

export interface SearchIndex {
  pages: [path: string, title: string, section: string, id: string, status: string][];
  /** Sorted, so that the words with one prefix lie together. */
  words: string[];
  /** For each word, numbers in base 36: the step from the page before, times the number of places, plus the place. */
  postings: string[];
}

/** Where a word stands in a page, from the least telling to the most. */
export const PLACE = { text: 0, often: 1, heading: 2, title: 3 };
export const PLACES = 4;
const WEIGHTS = [1, 2, 5, 40];

/** The texts for snippets lie in files of this many pages, and only those of the results shown are loaded. */
export const PAGES_PER_FILE = 8;

/** The numbers of the pages that hold every word, best first. */
export function findPages(index: SearchIndex, query: string): number[] {
  const [first, ...others] = [...new Set(wordsOf(query, "query"))].map((word) => scoresFor(index, word));
  const name = looseName(query);
  const found: { page: number; score: number }[] = [];
  for (const [page, own] of first ?? []) {
    if (!others.every((scores) => scores.has(page))) continue;
    const score = others.reduce((sum, scores) => sum + (scores.get(page) ?? 0), own);
    found.push({ page, score: score + nameBonus(index.pages[page], name) });
  }
  return found.sort((a, b) => b.score - a.score || a.page - b.page).map(({ page }) => page);
}

function nameBonus(page: SearchIndex["pages"][number] | undefined, name: string): number {
  const id = looseName(page?.[3] ?? "");
  const title = looseName(page?.[1] ?? "");
  if (id === name) return 4000;
  if (title === name) return 3000;
  if (id.startsWith(name)) return 2000;
  // Of two titles that hold the phrase, the shorter is more about it.
  return ` ${title}`.includes(` ${name.trimEnd()}`) ? 1000 + (10 * name.length) / title.length : 0;
}

function scoresFor({ words, postings }: SearchIndex, typed: string): Map<number, number> {
  const scores = new Map<number, number>();
  const add = (at: number, share: number): void => {
    let page = 0;
    for (const posting of postings[at]?.split(",") ?? []) {
      const number = Number.parseInt(posting, 36);
      page += Math.floor(number / PLACES);
      scores.set(page, Math.max(scores.get(page) ?? 0, share * (WEIGHTS[number % PLACES] ?? 0)));
    }
  };
  for (let at = firstFrom(words, typed); words[at]?.startsWith(typed); at++) add(at, words[at] === typed ? 1 : 0.6);
  for (const padded of paddings(typed)) {
    const at = firstFrom(words, padded);
    if (words[at] === padded) add(at, 0.9);
  }
  return scores;
}

/** Nobody remembers how many zeros an ID has. */
const paddings = (word: string): string[] =>
  /^\d+$/.test(word) ? [0, 1, 2, 3, 4, 5].map((zeros) => "0".repeat(zeros) + word.replace(/^0+(?=\d)/, "")) : [];

/** The index of the first word that does not sort before `word`. */
function firstFrom(sorted: string[], word: string): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? "") < word) low = middle + 1;
    else high = middle;
  }
  return low;
}
