import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { DECORATION, withPlainIds } from "./local-ids.js";
import { BULLET } from "./marks.js";

const ODD_SPACE_AFTER_MARK = /^([ \t]{0,200}(?:#{1,6}|[-*+]|\d{1,9}[.)]))[\u00a0\u2000-\u200b\u202f\u3000]/u;
const LEADING_WORD = new RegExp(
  `^((?:${BULLET.source})?${DECORATION.source}(?:Task:? )?)((?:T|US|AC|t|us|ac)[\\w\\\\\\p{Pd}\\u2212]{1,60})`,
  "u",
);

/** Rules out nearly every line at a small part of the cost. */
const MAY_BE_PASTED = /[\\\u00a0\u2000-\u2015\u202f\u2212\u3000\uff0d]|\b(?:t|[uU]s|[aA]c)(?:-|\d)|-us\d/;

function withPlainStart(line: string): string {
  if (!MAY_BE_PASTED.test(line)) return line;
  return line
    .replace(ODD_SPACE_AFTER_MARK, "$1 ")
    .replace(LEADING_WORD, (_, lead: string, word: string) => lead + withPlainIds(word).padStart(word.length));
}

/**
 * The document with the start of each line as it was meant: pasted text has no-break spaces after `#`, and IDs such
 * as `T–002` and `t-002`. Every column stays where it is and `lines` stay as written, so edits keep the file's bytes.
 */
export function withPlainMarks(doc: Outline): Outline {
  const plain = doc.lines.map((line, at) => (doc.visible[at] ? withPlainStart(line) : line));
  if (plain.every((line, at) => line === doc.lines[at])) return doc;
  // A first line that was not taken for the start of front matter must not be taken for it now.
  if (doc.bodyAt === 0 && doc.visible[0] === "" && plain[0]?.startsWith("---")) plain[0] = "";
  return { ...outline(plain.join("\n")), lines: doc.lines };
}
