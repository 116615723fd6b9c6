// Runs in the browser.
import { isUnspaced, plain, wordsOf } from "./words.js";

const WIDTH = 170;
const LEAD = 35;

/** Leaves a letter as it is where folding would move the ones after it. */
const plainInPlace = (text: string): string =>
  text.replace(/[A-Z]+|\P{ASCII}/gu, (letters) => {
    const folded = plain(letters);
    return folded.length === letters.length ? folded : letters;
  });

function patternFor(query: string): RegExp {
  // Words hold only letters, marks and digits, so none needs escaping.
  const words = wordsOf(query, "query")
    .sort((a, b) => b.length - a.length)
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

/** The passage around the phrase, or else around the first of its words. */
export function snippet(text: string, query: string): string {
  const folded = plainInPlace(text);
  const phrase = /\S\s+\S|\S-\S/.test(query) || isUnspaced(query) ? folded.indexOf(plain(query.trim())) : -1;
  const at = phrase >= 0 ? phrase : folded.search(patternFor(query));
  const from = Math.max(0, at - LEAD);
  const start = from > 0 ? from + text.slice(from, at).indexOf(" ") + 1 : 0;
  const cut = text.slice(start, start + WIDTH).replace(/\p{Cs}/gu, "");
  return `${start > 0 ? "…" : ""}${cut}${start + WIDTH < text.length ? "…" : ""}`;
}
