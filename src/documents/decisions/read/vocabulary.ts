import { remembering } from "../../../base/lib/collections.js";
import { WORD_CHARACTERS } from "../../../base/text/letters.js";
import { ENGLISH, LANGUAGES, type Language } from "./languages.js";

export type Term = keyof Language;

/** The form in which phrases are looked up: `In-Review` and `in review` agree, and so do `État` and `etat`. */
export const normalizePhrase = remembering(
  (text): string =>
    text
      .normalize("NFKD")
      .replace(/[\u0300-\u036f]/g, "")
      .replace(/[\s_'’-]+/g, " ")
      .trim()
      .toLowerCase(),
  5000,
);

const phrasesOf = (language: Language, term: Term): string[] => language[term].split(",");

/** The phrase that is written for a term. */
export const wordFor = (language: Language, term: Term): string => phrasesOf(language, term)[0] ?? "";

/** Where two languages share a phrase, the earlier one counts. Each list is normalized as a whole, which is quicker. */
function tableOf<T extends Term>(terms: T[]): Map<string, T> {
  const table = new Map<string, T>();
  for (const language of LANGUAGES.toReversed()) {
    for (const term of terms)
      for (const phrase of normalizePhrase(language[term]).split(/ ?, ?/)) table.set(phrase, term);
  }
  return table;
}

/** Makes a function that says which of some terms a whole phrase stands for. Its table is built on first use. */
export function dictionary<T extends Term>(...terms: T[]): (phrase: string) => T | undefined {
  let table: Map<string, T> | undefined;
  return (phrase) => {
    table ??= tableOf(terms);
    return table.get(normalizePhrase(phrase));
  };
}

const LONGEST_PHRASE = 40;
const WORD_END = new RegExp(`[${WORD_CHARACTERS}](?![${WORD_CHARACTERS}])`, "g");

/** The longest run of whole words at the start of a text for which `find` has a meaning. */
export function leadingPhrase<T>(
  text: string,
  find: (phrase: string) => T | undefined,
): { phrase: string; meaning: T } | undefined {
  const ends = [...text.slice(0, LONGEST_PHRASE + 1).matchAll(WORD_END)].map(({ index }) => index + 1);
  for (const end of ends.filter((each) => each <= LONGEST_PHRASE).reverse()) {
    const meaning = find(text.slice(0, end));
    if (meaning !== undefined) return { phrase: text.slice(0, end), meaning };
  }
  return undefined;
}

/** The language that knows the most of some phrases. An exact spelling outweighs one that differs in its accents. */
export function detectLanguage(phrases: string[], onTie: Language = ENGLISH): Language {
  const languages = [onTie, ...LANGUAGES];
  const scores = languages.map((language) => {
    const known = Object.values(language).join(",").toLowerCase().split(/,\s*/);
    const normalized = new Set(known.map(normalizePhrase));
    const exact = phrases.filter((phrase) => known.includes(phrase.toLowerCase()));
    return exact.length + phrases.filter((phrase) => normalized.has(normalizePhrase(phrase))).length;
  });
  return languages[scores.indexOf(Math.max(...scores))] ?? onTie;
}
