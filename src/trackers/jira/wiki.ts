import type { Box, Region } from "../tracker.js";
import { boxOf, captionOf, END, type Markup, type Parts, START, splitAtMarks } from "./description.js";

const entity = (character: string): string => `&#${character.charCodeAt(0)};`;

/** Text effects, links, macros, pictures, tables and lists; a hyphen outside a word; what would turn into an icon. */
const MARKUP = /[*_{}[\]!|^~+#]|\?(?=\?)|(?<![\p{L}\p{N}])-|-(?![\p{L}\p{N}])|\((?=[^\s()]{1,7}\))|[:;](?=[()PD])/u
  .source;
/** Two backslashes break the line, so a backslash cannot escape itself. */
const NEEDS_ENTITY = /[\\\r\n\u2028\u2029]|&(?=[#a-zA-Z])|(?<=^(?:h[1-6]|bq))\.|^\s|\s$/u.source;
const SPECIAL = new RegExp(`(${NEEDS_ENTITY})|${MARKUP}`, "gu");

function escaped(line: string): string {
  if (line === START || line === END) return entity(line) + line.slice(1);
  return line.replace(SPECIAL, (found, needsEntity?: string) => (needsEntity ? entity(found) : `\\${found}`));
}

const unescaped = (text: string): string =>
  text.replace(/\\([*_{}[\]!|^~+#?(:;-])|&#(\d{1,5});/g, (_, character?: string, code?: string) =>
    character === undefined ? String.fromCharCode(Number(code)) : character,
  );

/** Wiki markup has no checkbox, so a box is a list item behind Jira's tick or cross icon. */
const BOX = /^[*#-]+ +\(([/x])\) +/;

function sectionOf({ description, boxes }: Region): string {
  const prose = description
    .split("\n")
    .map(escaped)
    .join("\n")
    .replace(/^\n|\n$/g, entity);
  const list = boxes.map((box) => `* (${box.ticked ? "/" : "x"}) ${escaped(captionOf(box))}`).join("\n");
  return [`_${START}_`, prose, list, `_${END}_`].filter(Boolean).join("\n\n");
}

/** Lines keep a carriage return, so that people's text is written back as it was. */
const partsOf = (description: unknown): Parts<string> =>
  splitAtMarks(typeof description === "string" && description !== "" ? description.split("\n") : [], (line) =>
    line.trim().replace(/^_|_$/g, ""),
  );

/** Sorts the lines between the marks into our region and the boxes that people added. */
function splitSection(inside: string[]): { region: Region; theirs: string[] } {
  const prose: string[] = [];
  const boxes: Box[] = [];
  const theirs: string[] = [];
  for (const line of inside) {
    const [head, icon] = BOX.exec(line) ?? [];
    const box = head && boxOf(unescaped(line.slice(head.length).trimEnd()), icon === "/");
    if (box) boxes.push(box);
    else if (head) theirs.push(line);
    else prose.push(line.trimEnd());
  }
  return { region: { description: unescaped(prose.join("\n").trim()), boxes }, theirs };
}

/** The descriptions of Jira Data Center. */
export const wiki: Markup = {
  read(description) {
    const { before, inside, after } = partsOf(description);
    const { region, theirs } = splitSection(inside ?? []);
    const text = unescaped([...before, ...theirs, ...after].join("\n").replaceAll("\r\n", "\n")).trim();
    return inside ? { region, text } : { text };
  },
  write(description, region) {
    const { before, inside, after } = partsOf(description);
    const gap = !inside && before.length > 0 ? [""] : [];
    return [...before, ...gap, sectionOf(region), ...splitSection(inside ?? []).theirs, ...after].join("\n");
  },
};
