// What one document may cost. A few kilobytes of Markdown can otherwise expand to gigabytes.

export const MOST_CHARACTERS = 2_000_000;
/** A token and its share of the tree take about 500 bytes. */
export const MOST_TOKENS = 300_000;
/** Trees are walked recursively. */
export const MOST_DEPTH = 100;
/** Each can be searched for to the end of its paragraph. */
export const MOST_FOOTNOTE_MARKS = 2000;

export class TooComplex extends Error {}
