import { displayWidth } from "./width.js";

const PRINT_WIDTH = 80;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** A list on one line, unless it holds an object with keys, or several lists that are long themselves. */
function onOneLine(value: unknown): string | undefined {
  if (!Array.isArray(value))
    return isObject(value) && Object.keys(value).length > 0 ? undefined : JSON.stringify(value);
  if (value.length > 1 && value.every((item) => Array.isArray(item) && item.length > 1)) return undefined;
  const items = value.map(onOneLine);
  return items.includes(undefined) ? undefined : `[${items.join(", ")}]`;
}

/** Numbers share lines, as many as fit. */
function fillLines(items: string[], margin: string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const longer = `${lines.at(-1)} ${item}`;
    if (lines.length > 0 && margin.length + longer.length <= PRINT_WIDTH) lines[lines.length - 1] = longer;
    else lines.push(item);
  }
  return lines;
}

/** `beside` is the width of what shares the value's first line: its key, and a comma after it. */
function format(value: unknown, indent: string, margin: string, beside: number): string {
  const short = onOneLine(value);
  const fits = short !== undefined && margin.length + beside + displayWidth(short) <= PRINT_WIDTH;
  if (!isObject(value) || Object.keys(value).length === 0 || fits) return short ?? "";
  const isList = Array.isArray(value);
  const inner = margin + indent;
  const entries = Object.entries(value).map(([key, item], index, all) => {
    const label = isList ? "" : `${JSON.stringify(key)}: `;
    const comma = index < all.length - 1 ? "," : "";
    return label + format(item, indent, inner, displayWidth(label + comma)) + comma;
  });
  const lines = isList && value.every((item) => typeof item === "number") ? fillLines(entries, inner) : entries;
  const body = lines.map((line) => `\n${inner}${line}`).join("");
  return isList ? `[${body}\n${margin}]` : `{${body}\n${margin}}`;
}

/** Like `JSON.stringify`, but laid out as Prettier would leave it: a list that fits stays on one line. */
export const formatJson = (value: unknown, indent = "  ", margin = "", beside = 0): string =>
  format(JSON.parse(JSON.stringify(value)), indent, margin, beside);
