import { applyEdits, modify, type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { lineAt, lineEndOf } from "./text.js";
import type { Parsed } from "./yaml.js";

/** Comments and trailing commas are read too. */
export function parseJson(text: string): Parsed {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return parseLeniently(text);
  }
}

function parseLeniently(text: string): Parsed {
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return { value };
    const reason = printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const fix = text.includes("<<<<<<<") ? "Resolve the merge conflict." : "Mend the line.";
    return { problem: { line: lineAt(text, first.offset), message: `This is not valid JSON: ${reason}.`, fix } };
  } catch {
    return { problem: { line: 1, message: "This JSON is nested too deeply.", fix: "Flatten it." } };
  }
}

/** Sets one value, or removes it if `value` is undefined. Order, comments and indentation stay. */
export function setJson(text: string, path: (string | number)[], value: unknown): string {
  const indent = /^([ \t]+)"/m.exec(text)?.[1];
  const formattingOptions = {
    insertSpaces: !indent?.includes("\t"),
    tabSize: indent?.length ?? 2,
    eol: lineEndOf(text),
  };
  const bare = modify(text, path, value, {});
  // Formatting reflows the neighbouring line, so it is used only where new lines are needed.
  const replacesScalar = typeof value !== "object" && value !== undefined && bare.every((edit) => edit.length > 0);
  const oneLine = !text.trim().includes("\n") && text.trim() !== "{}";
  return applyEdits(text, replacesScalar || oneLine ? bare : modify(text, path, value, { formattingOptions }));
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
