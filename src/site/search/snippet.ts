// Runs in the browser.
import type { Passage } from "../page.js";
import { isUnspaced, looseName, plain, wordsOf } from "./words.js";

const WIDTH = 170;
const LEAD = 35;

/** Leaves a letter as it is where folding would move the ones after it. */
const plainInPlace = (text: string): string =>
  text.replace(/[A-Z]+|\P{ASCII}/gu, (letters) => {
    const folded = plain(letters);
    return folded.length === letters.length ? folded : letters;
  });

function patternFor(query: string): RegExp {
  const words = wordsOf(query, "query")
    .sort((a, b) => b.length - a.length)
    // Of all that a word can hold, only the plus of `C++` has a meaning in a pattern.
    .map((word) => word.replaceAll("+", "\\+"))
    .map((word) => {
      if (isUnspaced(word)) return word;
      return /^\d/.test(word) ? `(?<!\\d)0{0,5}${word}` : `(?<![a-zα-ωа-я])${word}`;
    });
  // Looking ahead finds pairs that overlap.
  return new RegExp(`(?=(${words.join("|") || "(?!)"}))`, "gu");
}

/** The text in pieces, of which every second one is a match. */
export function marked(text: string, query: string): string[] {
  const cuts = [0];
  for (const { index, 1: word = "" } of plainInPlace(text).matchAll(patternFor(query))) {
    const touches = cuts.length > 1 && index <= (cuts.at(-1) ?? 0);
    if (touches) cuts.push(Math.max(cuts.pop() ?? 0, index + word.length));
    else cuts.push(index, index + word.length);
  }
  return cuts.map((cut, at) => text.slice(cut, cuts[at + 1]));
}

/** Where in a page a result should land: the first passage with the whole phrase, or else with most of its words. */
export function bestPassage(passages: Passage[], query: string): Passage | undefined {
  const phrase = ` ${looseName(query)}`;
  const wanted = phrase.split(" ").filter(Boolean);
  let best = { passage: passages[0], score: 0 };
  for (const passage of passages) {
    const words = ` ${looseName(passage[1])}`;
    if (words.includes(phrase)) return passage;
    // The last word may be only half typed.
    const score =
      wanted.filter((word) => words.includes(isUnspaced(word) ? word : ` ${word}`)).length +
      Number(words.includes(phrase.trimEnd()));
    if (score > best.score) best = { passage, score };
  }
  return best.passage;
}

/** The words around the phrase, or else around the first of its words. */
export function snippet(text: string, query: string): string {
  const folded = plainInPlace(text);
  const phrase = /\S\s+\S|\S-\S/.test(query) || isUnspaced(query) ? folded.indexOf(plain(query.trim())) : -1;
  const at = phrase >= 0 ? phrase : folded.search(patternFor(query));
  const from = Math.max(0, at - LEAD);
  const start = from > 0 ? from + text.slice(from, at).indexOf(" ") + 1 : 0;
  const cut = text.slice(start, start + WIDTH).replace(/\p{Cs}/gu, "");
  return `${start > 0 ? "…" : ""}${cut}${start + WIDTH < text.length ? "…" : ""}`;
}
