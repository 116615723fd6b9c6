// The published types are written against markdown-it's CommonJS build, and do not fit its ES module.
declare module "markdown-it-footnote" {
  import type MarkdownIt from "markdown-it";

  export default function footnotes(parser: MarkdownIt): void;
}
