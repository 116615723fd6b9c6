/**
 * For a character class: the blocks of Unicode that hold letters and their accents. That is enough to tell a word from
 * the marks around it. `\p{L}` is exact, but each use takes a millisecond to compile, and a commit would wait for dozens.
 */
export const LETTERS = [
  String.raw`A-Za-z\xaa\xb5\xba\xc0-\xd6\xd8-\xf6`,
  // From Latin to Greek, without the commas and full stops of Arabic and Devanagari.
  String.raw`\xf8-\u060b\u0620-\u06d3\u06d5-\u0963\u0966-\u1fff\u2c00-\u2dff`,
  // Chinese, Japanese and Korean.
  String.raw`\u3005-\u3007\u3041-\u30fa\u30fc-\ud7ff`,
  // Ligatures, and letters in full or half width.
  String.raw`\uf900-\ufdff\ufe70-\ufefc\uff21-\uff3a\uff41-\uff5a\uff66-\uffdc`,
].join("");

/** The same with digits. */
export const WORD_CHARACTERS = String.raw`${LETTERS}\d\uff10-\uff19`;

const LETTER = new RegExp(`[${LETTERS}]`);
const WORD_CHARACTER = new RegExp(`[${WORD_CHARACTERS}]`);

export const hasLetter = (text: string): boolean => LETTER.test(text);

export const hasLetterOrDigit = (text: string): boolean => WORD_CHARACTER.test(text);
