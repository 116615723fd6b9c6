import { applyEdits, modify } from "jsonc-parser";
import { findNode, type JsonPath } from "./json.js";
import { formatJson } from "./json-format.js";
import { lineEndOf } from "./text.js";

/** Sets one value, or removes it if `value` is undefined. Order, comments and indentation stay. */
export function setJson(text: string, path: JsonPath, value: unknown): string {
  const { node, missing } = findNode(text, path);
  if (value === undefined) {
    const removed = missing.length > 0 ? text : applyEdits(text, modify(text, path, undefined, {}));
    return removed === text ? text : setJson(removed, path, undefined);
  }
  const eol = lineEndOf(text);
  const onOneLine = !/[\r\n]/.test(text.trim()) && text.trim() !== "{}";
  const indent = onOneLine ? "" : indentOf(text);
  const stringify = (each: unknown, margin: string, beside: number): string =>
    onOneLine ? JSON.stringify(each) : formatJson(each, indent, margin, beside).replaceAll("\n", eol);
  const [key, ...deeper] = missing;
  if (node && key === undefined) {
    const margin = indentAt(text, node.offset);
    const column = node.offset - text.lastIndexOf("\n", node.offset) - 1;
    const comma = text[node.offset + node.length] === "," ? 1 : 0;
    const content = stringify(value, margin, column - margin.length + comma);
    return applyEdits(text, [{ offset: node.offset, length: node.length, content }]);
  }
  const appends = node?.type === "array" && key === node.children?.length;
  const last = node?.type === "object" || appends ? node?.children?.at(-1) : undefined;
  const end = last ? last.offset + last.length : 0;
  if (!last || !REST_OF_LINE.test(text.slice(end)) || onOneLine || deeper.some((each) => typeof each === "number")) {
    const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol };
    return applyEdits(text, modify(text, path, value, onOneLine ? {} : { formattingOptions }));
  }
  // The library's own insertion would reflow the line above and take its comment along.
  const margin = indentAt(text, last.offset);
  const nested = deeper.reduceRight((inner, name) => ({ [name]: inner }), value);
  const label = appends ? "" : `${JSON.stringify(String(key))}: `;
  const added = `${eol}${margin}${label}${stringify(nested, margin, label.length)}`;
  return insertAfterLine(text, end, added);
}

/** Adds an item to the end of an array, which is made if it is missing. What is there stays as it is written. */
export function appendJson(text: string, path: JsonPath, item: unknown): string {
  const { node, missing } = findNode(text, path);
  const last = node?.children?.at(-1);
  if (!last) return setJson(text, path, [item]);
  const end = last.offset + last.length;
  const [key, ...deeper] = missing;
  const name = key === undefined ? "" : `${JSON.stringify(key)}: `;
  const value = key === undefined ? item : deeper.reduceRight<unknown>((inner, each) => ({ [each]: inner }), [item]);
  if (!REST_OF_LINE.test(text.slice(end)))
    return `${text.slice(0, end)}, ${name}${JSON.stringify(value)}${text.slice(end)}`;
  const newLine = lineEndOf(text) + indentAt(text, last.offset);
  const added = newLine + name + JSON.stringify(value, null, indentOf(text)).replaceAll("\n", newLine);
  return insertAfterLine(text, end, added);
}

/** Adds a sibling below the value that ends at `end`. A comment stays on its line, and a trailing comma is imitated. */
function insertAfterLine(text: string, end: number, added: string): string {
  const [rest = "", comma] = REST_OF_LINE.exec(text.slice(end)) ?? [];
  return text.slice(0, end) + (comma ? `${rest}${added},` : `,${rest}${added}`) + text.slice(end + rest.length);
}

const indentOf = (text: string): string => /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";

const REST_OF_LINE = /^([ \t]*,)?[ \t]*(?:\/\/[^\r\n]*)?(?=[\r\n])/;

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";

export const jsonText = (value: unknown): string => `${formatJson(value)}\n`;
