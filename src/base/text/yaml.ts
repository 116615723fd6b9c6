import { FAILSAFE_SCHEMA, load, type YAMLException } from "js-yaml";
import { messageOf } from "../lib/findings.js";
import type { ParseProblem } from "./markdown/outline.js";

export type Parsed = { value: unknown; problem?: undefined } | { value?: undefined; problem: ParseProblem };

/** Detects a "billion laughs" document: nested aliases parse quickly, but walking the result would never end. */
function growsByAliases(value: unknown, text: string): boolean {
  let budget = 2 * text.length + 10_000;
  const pending = [value];
  while (pending.length > 0 && budget > 0) {
    const next = pending.pop();
    if (typeof next === "string") budget -= next.length;
    if (typeof next !== "object" || next === null) continue;
    for (const child of Object.values(next)) {
      budget--;
      pending.push(child);
    }
  }
  return budget <= 0;
}

const loadAsText = (text: string): unknown => load(text, { schema: FAILSAFE_SCHEMA });

/** By default every scalar stays the text that was written: `0010` is not 8, and a date is not an instant. */
export function parseYaml(text: string, parse: (text: string) => unknown = loadAsText): Parsed {
  try {
    const value = parse(text);
    if (!text.includes("*") || !growsByAliases(value, text)) return { value };
    const fix = "Write the values out in place of the aliases.";
    return { problem: { line: 1, message: "This YAML multiplies itself through aliases.", fix } };
  } catch (cause) {
    // Not `instanceof`: a caller's parser may bring its own copy of the class.
    const { reason = messageOf(cause), mark } = cause as Partial<YAMLException>;
    const fix = /maxDepth/.test(reason)
      ? "Nest it no more than 100 levels deep."
      : 'Mend the line. A value that starts with @, ` or *, or that holds ": ", needs quotes.';
    return { problem: { line: (mark?.line ?? 0) + 1, message: `This is not valid YAML: ${reason}.`, fix } };
  }
}

/** A scalar that every YAML reader takes as this text: bare where that is safe, quoted otherwise. */
export function yamlText(text: string): string {
  const bare = /^\p{L}[\p{L}\p{N} ._/()-]*$/u.test(text) && !/ $|^(?:y|n|yes|no|on|off|true|false|null)$/i.test(text);
  const unprintable = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
  const escaped = (each: string): string => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return bare ? text : JSON.stringify(text).replace(unprintable, escaped);
}
