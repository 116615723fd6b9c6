// GitHub looks for mentions, references and emoji in the rendered text, where a backslash is already gone. An empty
// comment parts the text there, and unlike a zero-width space it leaves nothing in what a reader copies.
const GAP = "<!-- -->";
const LINK_OPENING = /[@#](?=\S)|:(?=[\w/+\\-])|gh-(?=\d)|(?:issues|pull|discussions)\/(?=\d)|www(?=\.)/gi;

const entity = (character: string): string => `&#${character.codePointAt(0)};`;

/** One line of Markdown that shows this text and means nothing else. */
export function escapeLine(text: string): string {
  return text
    .replace(/[\\`*_[\]~|$]|^[-+=#:]|(?<=^\d{1,9})[.)]/g, "\\$&")
    .split(/([&<>\p{Cc}\u2028\u2029]|^\s|\s$)/u)
    .map((part, index) => (index % 2 ? entity(part) : part.replace(LINK_OPENING, `$&${GAP}`)))
    .join("");
}

/** The text that `escapeLine` was given. */
export const unescapeLine = (markdown: string): string =>
  markdown.replace(/<!-- -->|\\([!-/:-@[-`{-~])|&#(\d{1,5});/g, (_, escaped?: string, code?: string) =>
    code ? String.fromCodePoint(Number(code)) : (escaped ?? ""),
  );
