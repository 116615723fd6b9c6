import type { Directive } from "./rst.js";
import { insertLines, lineEndOf, oneLine, patchLines, splitLines } from "./text.js";

/** A directive's lines. Each value stays on its line, so that no text can become an option or another directive. */
export function directiveLines(
  name: string,
  title: string,
  options: [string, string][],
  body: string[] = [],
): string[] {
  return [
    // Docutils reads a title that starts with a colon as an option.
    `.. ${name}:: ${oneLine(title).replace(/^[:\\]/, "\\$&")}`,
    ...options.map(([option, value]) => `   :${option}: ${oneLine(value)}`.trimEnd()),
    ...(body.length > 0 ? ["", ...body.map((line) => `   ${line}`.trimEnd())] : []),
  ];
}

/** Adds a block at the end, behind a blank line, with the file's own line ends. */
export function appendBlock(text: string, block: string[]): string {
  const end = lineEndOf(text);
  const [last, beforeLast] = splitLines(text).slice(-2).reverse();
  const blankLine = last || beforeLast?.trim() ? end : "";
  return text + (last ? end : "") + blankLine + block.join(end) + end;
}

/** Gives an option of a directive a value, and leaves every other line as it is. */
export function setOption(text: string, directive: Directive, name: string, value: string): string {
  const lines = splitLines(text);
  const option = directive.options.find((each) => each.name === name);
  const model = option ?? directive.options[0];
  const indent = model
    ? /^\s*/.exec(lines[model.at] ?? "")?.[0]
    : " ".repeat((lines[directive.at] ?? "").indexOf("..") + 3);
  const line = `${indent}:${name}: ${oneLine(value)}`;
  if (!option) return patchLines(text, [insertLines(directive.optionsEnd, line)]);
  return patchLines(text, [{ at: option.at, remove: option.end - option.at, insert: [line] }]);
}
