import { toMarkdown } from "../../../base/text/markdown/inline.js";
import { percentEncoded } from "../../../base/text/markdown/link-targets.js";
import type { Heading, Outline } from "../../../base/text/markdown/outline.js";
import { oneLine } from "../../../base/text/text.js";
import { type Markup, RECORD_EXTENSION } from "../read/markup.js";

/** How each markup writes the few things that Specwarden adds to a record. */
interface Syntax {
  /** A user's words, such that they cannot turn into structure. */
  text(words: string): string;
  comment(words: string): string;
  /** `path` is relative to the file. */
  link(label: string, path: string): string;
}

const encode = (path: string): string => path.replace(/[ "()<>%#?|\\]/g, percentEncoded);

const markdownLink = (label: string, path: string): string =>
  `[${label.replace(/[[\]\\`<]/g, "\\$&")}](${encode(path)})`;

export const SYNTAX: Record<Markup, Syntax> = {
  markdown: { text: toMarkdown, comment: (words) => `<!-- ${words} -->`, link: markdownLink },
  mdx: {
    // A brace would start JavaScript.
    text: (words) => toMarkdown(words).replace(/`[^`]*`|[{}]/g, (each) => (each.length > 1 ? each : `\\${each}`)),
    comment: (words) => `{/* ${words} */}`,
    link: markdownLink,
  },
  asciidoc: {
    // These would start raw HTML, a macro or an attribute, and a backslash does not stop them all.
    text: (words) =>
      oneLine(words).replace(/\+(?=.*\+)|:(?=[^\s[]*\[)|\{(?=[\w-]+\})/g, (each) => `&#${each.charCodeAt(0)};`),
    comment: (words) => `// ${words}`,
    link: (label, path) => `xref:${encode(path).replace(/[[\]]/g, percentEncoded)}[${label.replaceAll("]", "\\]")}]`,
  },
  rst: {
    text: (words) => oneLine(words).replace(/[\\`*|]|_(?!\w)|^\.(?=\.)/g, "\\$&"),
    comment: (words) => `.. ${words}`,
    link: (label, path) => `:doc:\`${label.replace(/[`<]/g, "")} <${path.replace(RECORD_EXTENSION, "")}>\``,
  },
};

/** The lines from `at` up to `end` that a heading takes, with its overline and underline. */
export function headingSpan(
  { lines }: Outline,
  { at, underlined }: Pick<Heading, "at" | "underlined">,
): { at: number; end: number } {
  const overlined = underlined && lines[at - 1] === lines[at + 1];
  return { at: overlined ? at - 1 : at, end: at + (underlined ? 2 : 1) };
}

/** A heading written like another of the same document. */
export function headingLike(doc: Outline, model: Heading, text: string): string[] {
  if (!model.underlined) return [`${/^\s*(\S+)/.exec(doc.lines[model.at] ?? "")?.[1]} ${text}`];
  // East Asian characters are two columns wide, and reStructuredText wants the rule to cover them.
  const width = text.length + (text.match(/[\u1100-\uffff]/g)?.length ?? 0);
  const rule = (doc.lines[model.at + 1] ?? "").trim().charAt(0).repeat(Math.max(width, 3));
  return headingSpan(doc, model).at < model.at ? [rule, text, rule] : [text, rule];
}

/** The heading of a section, like those that the document has. */
export function sectionHeading(doc: Outline, markup: Markup, title: Heading | undefined, text: string): string[] {
  const model = doc.headings.find((heading) => heading !== title);
  if (model) return headingLike(doc, model, text);
  if (markup === "rst") return [text, "~".repeat(2 * text.length)];
  return [`${markup === "asciidoc" ? "==" : "##"} ${text}`];
}
