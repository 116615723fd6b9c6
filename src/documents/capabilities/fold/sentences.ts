import { outline } from "../../../base/text/markdown/outline.js";

/** The unit in which requirements are compared and merged: a sentence, or a line of code or of a table. */
export interface Sentence {
  text: string;
  /** The white space before it. */
  gap: string;
  /** Equal for two sentences that differ only in what a formatter changes. */
  key: string;
  /** Whether it goes on from the sentence before, in the same paragraph or list item. */
  continues: boolean;
}

const STARTS_BLOCK = /^\s*(?:[-*+]\s|\d{1,9}[.)]\s|#{1,6}\s|[|>]|\[[^\]]+\]:)/;
const ONE_LINE_BLOCK = /^\s*(?:#{1,6}\s|\|)/;
const SENTENCE_END = /(?<=[^\d\s][.!?]["')*_]{0,3}|\S\s\d{1,9}[.!?])(\s+)(?=\S)|(?<=[。！？])(\s*)(?=\S)/;

function keyOf(text: string): string {
  const plain = text
    .normalize("NFC")
    .replace(/^[ \t]*>/gm, "")
    .trim()
    .replace(/^[*+](?=\s)/, "-")
    .replaceAll("_", "*")
    .replace(/\\(?=[^\w\s])/g, "")
    .replace(/\s+/g, " ");
  return plain.startsWith("|") ? plain.replace(/ ?\| ?/g, "|").replace(/-{2,}/g, "-") : plain;
}

interface Paragraph {
  text: string;
  gap: string;
  isCode: boolean;
}

function paragraphsOf(lines: string[]): Paragraph[] {
  // A leading blank line keeps a horizontal rule from being read as front matter.
  const visible = outline(["", ...lines].join("\n")).visible.slice(1);
  const paragraphs: Paragraph[] = [];
  let gap = "\n";
  for (const [at, line] of lines.entries()) {
    if (line.trim() === "") {
      gap += `${line}\n`;
      continue;
    }
    const isCode = visible[at]?.trim() === "";
    const last = paragraphs.at(-1);
    const isOpen = last && gap === "\n" && !last.isCode && !ONE_LINE_BLOCK.test(last.text);
    const quotesOn =
      last?.text.trimStart().startsWith(">") &&
      /^\s*>\s*[^\s>]/.test(line) &&
      !STARTS_BLOCK.test(line.replace(">", ""));
    if (isOpen && !isCode && (quotesOn || !STARTS_BLOCK.test(line))) last.text += `\n${line}`;
    else paragraphs.push({ text: line, gap, isCode });
    gap = "\n";
  }
  return paragraphs;
}

/** The sentences of some lines of Markdown, however they are wrapped. */
export function sentencesOf(lines: string[]): Sentence[] {
  return paragraphsOf(lines).flatMap(({ text, gap, isCode }): Sentence[] => {
    if (isCode) return [{ text, gap, key: text.trimEnd(), continues: false }];
    const indent = text.slice(0, text.length - text.trimStart().length);
    // Splitting gives a sentence, then the two groups of the pattern, of which one holds the gap.
    const parts = ONE_LINE_BLOCK.test(text) ? [text.trimStart()] : text.trimStart().split(SENTENCE_END);
    return parts.flatMap((part, at) => {
      if (at % 3 !== 0) return [];
      const before = at === 0 ? gap + indent : (parts[at - 2] ?? parts[at - 1] ?? "");
      return { text: part, gap: before, key: keyOf(part), continues: at > 0 };
    });
  });
}

export const sameSentences = (a: Sentence[], b: Sentence[]): boolean =>
  a.length === b.length && a.every(({ key }, at) => key === b[at]?.key);

/** The sentences of `these` that `those` lacks. */
export function missingFrom(those: Sentence[], these: Sentence[]): Sentence[] {
  const known = new Set(those.map(({ key }) => key));
  return these.filter(({ key }) => !known.has(key));
}

/** Link targets change when a file moves, though nobody has edited the text. */
export const withoutLinkTargets = (text: string): string => text.replace(/\]\([^()]*\)/g, "]");

/** Whether two texts say the same, wrapping and other formatting aside. */
export const sameWording = (a: string[], b: string[]): boolean =>
  a.join("\n") === b.join("\n") || sameSentences(sentencesOf(a), sentencesOf(b));
