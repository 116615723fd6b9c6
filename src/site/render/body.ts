import { badge, isStatus } from "../pages/markup.js";

/** A whole tag, so that a `<table>` inside the value of an attribute is never taken for one. */
const TAG = /<td>([A-Za-z _-]{1,20})<\/td>|<(\/?[a-z][a-z0-9]*)([^">]*(?:"[^"]*"[^">]*)*)>/g;

/** Fits a sanitised body to the layout: what scrolls takes the focus, and `lead` follows the title. */
export function fitted(html: string, lead: string): string {
  let led = false;
  const body = html.replace(TAG, (tag: string, word: string | undefined, name: string, rest: string, at: number) => {
    if (word !== undefined) return isStatus(word) ? `<td>${badge(word)}</td>` : tag;
    if (name === "td") return `<td${widthClass(html.slice(at + tag.length, html.indexOf("</td>", at)))}${rest}>`;
    if (name === "table") return `<div class="scroll" role="group" aria-label="Table" tabindex="0">${tag}`;
    if (name === "/table") return `${tag}</div>`;
    if (name === "pre" && !rest.includes(" tabindex=")) return `<pre tabindex="0"${rest}>`;
    if (name === "input" && rest.includes(" disabled") && !rest.includes(" aria-label=")) {
      return `<input aria-label="Done"${rest}>`;
    }
    if (name !== "/h1" || led) return tag;
    led = true;
    return tag + lead;
  });
  return led ? body : lead + body;
}

/** Left alone, a narrow screen breaks dates and IDs at their hyphens and squeezes prose to a word a line. */
function widthClass(cell: string): string {
  const { length } = cell.replace(TAG, "");
  if (length <= 14) return ' class="short"';
  return length > 40 ? ' class="long"' : ' class="medium"';
}
