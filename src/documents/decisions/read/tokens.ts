const MONTH =
  "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\\.?";

/** The source of a pattern for a date, as people write it. */
export const DATE = [
  /\d{4}[-/.]\d\d?[-/.]\d\d?(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z| ?[+-]\d\d:?\d\d)?)?/.source,
  /\d\d?[-/.]\d\d?[-/.]\d{4}/.source,
  /\d{4}[年년] ?\d\d?[月월] ?\d\d?[日일]/.source,
  `${MONTH} \\d\\d?(?:st|nd|rd|th)?,? \\d{4}`,
  `\\d\\d?(?:st|nd|rd|th)?[ -]${MONTH},?[ -]\\d{4}`,
].join("|");

const DECORATION = /[\s*_`"'.,;:!|()[\]\-–—。、，：；（）【】「」✓\p{Extended_Pictographic}]|\ufe0f|\u200d/u;

/** The length of the emphasis, punctuation and emoji that a text starts with. */
export function decorationLength(characters: Iterable<string>): number {
  let length = 0;
  for (const character of characters) {
    if (!DECORATION.test(character)) break;
    length += character.length;
  }
  return length;
}

/** Text without the emphasis, punctuation and emoji around it. */
export function stripDecoration(text: string): string {
  const rest = text.slice(decorationLength(text));
  return rest.slice(0, rest.length - decorationLength([...rest.slice(-200)].reverse())).replace(/\s+/g, " ");
}
