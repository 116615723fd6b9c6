import { visit } from "jsonc-parser";
import { type BaseIssue, type GenericSchema, safeParse } from "valibot";
import type { ParseProblem } from "../../base/text/markdown/outline.js";

export type FieldPath = (string | number)[];

/** The line of a field, or of the nearest field around it if it is missing. */
export type LineOf = (...path: FieldPath) => number;

function indexLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  const note = (line: number, path: FieldPath): void => void lines.set(JSON.stringify(path), line + 1);
  const onBegin = (_offset: number, _length: number, line: number, _column: number, path: () => FieldPath): boolean => {
    note(line, path());
    // The schemas have no deeper field.
    return path().length < 6;
  };
  try {
    visit(text, {
      onObjectBegin: onBegin,
      onArrayBegin: onBegin,
      onLiteralValue: (_value, _offset, _length, line, _column, path) => note(line, path()),
    });
  } catch {
    // The nesting overflowed the stack. The lines found so far are still right.
  }
  return lines;
}

/** Scans the text once, on first use, since a snapshot asks for a line per element. */
export function lineFinder(text: string): LineOf {
  let lines: Map<string, number> | undefined;
  const lineOf: LineOf = (...path) => {
    lines ??= indexLines(text);
    return lines.get(JSON.stringify(path)) ?? (path.length > 0 ? lineOf(...path.slice(0, -1)) : 1);
  };
  return lineOf;
}

function toProblem(
  { path, kind, input, expected, received, message }: BaseIssue<unknown>,
  lineOf: LineOf,
): ParseProblem {
  const keys = [...(path ?? [])].map(({ key }) => (typeof key === "number" ? key : String(key)));
  const field = keys.length > 0 ? `"${keys.join(".")}"` : "The document";
  const line = lineOf(...keys);
  if (input === undefined) return { line, message: `${field} is missing.`, fix: "Add it." };
  const reason = kind === "validation" ? message : `must be ${expected}, not ${received.slice(0, 60)}`;
  return { line, message: `${field} ${reason}.`, fix: "Mend the value." };
}

/** The value if it fits the schema, and otherwise each place where it does not. */
export function validate<T>(
  schema: GenericSchema<T>,
  value: unknown,
  lineOf: LineOf,
): { data?: T; problems: ParseProblem[] } {
  const result = safeParse(schema, value, { abortPipeEarly: true });
  if (result.success) return { data: result.output, problems: [] };
  return { problems: result.issues.map((issue) => toProblem(issue, lineOf)) };
}
