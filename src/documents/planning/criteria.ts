import { type Outline, sectionEnd } from "../../base/text/markdown/outline.js";

const HEADING = /^(?:\d+\.? )?(?:acceptance|success) criteria\b/i;
const ITEM = /^ ?(?:[-*+]|\d{1,9}[.)])\s+(?:\[[ xX]\]\s+)?/;
const STEP = /^[*_]{0,2}(?:and|but|when|then)\b/i;
/** A number or ID of its own, such as `AC1:` or `**AC-2.**`. */
const LABEL = /^(\*\*|)AC[- ]?\d[\w.-]*?(?:[:.]\1|\1[:.]|\1 [-–—])\s+/;

/**
 * The acceptance criteria of a planning spec, each as one line of Markdown. People write them as list items, as
 * paragraphs, as rows of a table, or as a heading with Given, When and Then below it.
 */
export function criteriaOf(doc: Outline): string[] {
  const section = doc.headings.find(({ text }) => HEADING.test(text));
  if (!section) return [];
  const end = sectionEnd(doc, section);
  const headings = new Map(doc.headings.map(({ at, text }) => [at, text]));
  const criteria: string[][] = [];
  let title: string | undefined;
  let tableRow = 0;
  for (let at = section.at + (section.underlined ? 2 : 1); at < end; at++) {
    const line = doc.visible[at] ?? "";
    const text = line.trim().replace(ITEM, "");
    tableRow = text.startsWith("|") ? tableRow + 1 : 0;
    if (headings.has(at)) title = headings.get(at);
    if (headings.has(at) || !/[\p{L}\p{N}]/u.test(text) || tableRow === 1) continue;
    const startsBlock = ITEM.test(line) || (/^\S/.test(line) && doc.visible[at - 1]?.trim() === "");
    const last = criteria.at(-1);
    if (tableRow > 0) criteria.push([cellsOf(text).join("; ")]);
    else if (last && title === undefined && (!startsBlock || STEP.test(text))) last.push(text);
    // A heading over Given or When names one criterion. Over anything else it only groups them.
    else if (title !== undefined && /^[*_]{0,2}(?:given|when)\b/i.test(text)) criteria.push([`${title}:`, text]);
    else criteria.push([text]);
    title = undefined;
  }
  // A line that ends in a colon, with nothing joined to it, introduces the list.
  return criteria.map((parts) => parts.join(" ").replace(LABEL, "")).filter((text) => !text.endsWith(":"));
}

const cellsOf = (row: string): string[] =>
  row
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim())
    .filter((cell) => !/^(?:AC[- ]?)?[\d.]*$/.test(cell));
