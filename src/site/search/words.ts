// Runs in the browser too, so that a query is cut into words exactly as the pages were.
import { foldCase } from "../../base/lib/fold-case.js";

const UNSPACED = ["Han", "Hiragana", "Katakana", "Hangul", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"]
  .map((script) => `\\p{sc=${script}}`)
  .join("")
  .concat("ー");

/** What makes `C++` and `C#` words of their own. */
const SIGNS = "(?:\\+\\+|#(?![\\p{L}\\p{N}]))?";

// The bounds keep a line of any length from exhausting the stack.
const WORD = new RegExp(`([${UNSPACED}]{1,999})|\\p{N}{1,40}|(?:(?![${UNSPACED}])[\\p{L}\\p{M}]){1,40}${SIGNS}`, "gu");

/** Letters whose accent `fold` keeps, though people often type them without it. */
const PLAIN: Record<string, string> = { ł: "l", ø: "o", đ: "d", ı: "i", ё: "е" };

export const plain = (text: string): string => foldCase(text).replace(/[łøđıё]/g, (letter) => PLAIN[letter] ?? letter);

/**
 * A script without spaces is cut into overlapping pairs, which needs no dictionary and is the same in every browser.
 * A page also lists the last letter of each run, so that every single letter begins one of its words.
 */
export function wordsOf(text: string, of: "page" | "query"): string[] {
  const words: string[] = [];
  for (const [word, run] of plain(text).matchAll(WORD)) {
    if (!run) {
      words.push(word);
      continue;
    }
    const letters = [...run];
    const count = of === "query" && letters.length > 1 ? letters.length - 1 : letters.length;
    for (let at = 0; at < count; at++) words.push(letters.slice(at, at + 2).join(""));
  }
  return words;
}

/** The same for `ADR-0007`, `adr 7` and `adr7`. */
export const looseName = (text: string): string =>
  wordsOf(text, "query")
    .map((word) => `${word.replace(/^0+(?=\d)/, "")} `)
    .join("");

export const isUnspaced = (word: string): boolean => new RegExp(`^[${UNSPACED}]`, "u").test(word);
