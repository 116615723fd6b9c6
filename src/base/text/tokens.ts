/** A piece of a document, without the form that it was written in. */
export interface Token {
  /**
   * `markup` hides nothing, like emphasis or a heading. `fixed` is what carries meaning and is no word: a sign, a
   * comment, a strike-through. `target` is where a link leads, and `url` a target that is its own text.
   */
  kind: "word" | "punctuation" | "markup" | "fixed" | "code" | "target" | "url";
  text: string;
}

/** These scripts put no space between words, so a line may be wrapped anywhere. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.source;
const NUMBER = /(?:(?<![\p{L}\p{N}])[-−.])?\p{N}+(?:[-–.,:/]\p{N}+)*(?!\p{L})/u.source;
const LETTER = `(?:(?!${UNSPACED})[\\p{L}\\p{M}\\p{N}])`;
/** Punctuation that works as a sign: `a != b`, `!admin`, `*.example.com`, `src/*`. */
const OPERATOR = /[%‰#&@]|!=|(?<![\p{L}\p{N}!?])![\w(]|(?<![\p{L}\p{N}*])\*\.\w|(?<=\/)\*/u.source;
const PIECE = new RegExp(`(${UNSPACED}|${NUMBER}|${LETTER}+(?:['’]${LETTER}+)*)|(?!${OPERATOR})(\\p{P})|\\S`, "gu");

/** Words, punctuation and signs. White space only parts them. */
export function proseTokens(text: string): Token[] {
  return [...text.normalize("NFC").matchAll(PIECE)].map(([piece, word, punctuation]): Token => {
    if (word) return { kind: "word", text: piece };
    return { kind: punctuation ? "punctuation" : "fixed", text: piece };
  });
}

const SPAN =
  /(``.+?``|`[^`]+`(?!_))|<([^\s<>]+)>(?=`_)|(?<=(?:link|xref|image|figure)::? ?)([^\s[:][^\s[]*)|(https?:[^\s[<>]+)|(\s+)/g;

/** A line of reStructuredText or AsciiDoc, in which white space counts too. */
export function lineTokens(line: string): Token[] {
  const tokens: Token[] = [{ kind: "markup", text: "\n" }];
  let next = 0;
  for (const match of line.matchAll(SPAN)) {
    const [text, code, angled, macro, url] = match;
    tokens.push(...proseTokens(line.slice(next, match.index)));
    const target = angled ?? macro;
    if (target) tokens.push({ kind: "target", text: target });
    else if (code) tokens.push({ kind: "code", text });
    else tokens.push({ kind: url ? "url" : "markup", text });
    next = match.index + text.length;
  }
  return tokens.concat(proseTokens(line.slice(next)));
}
