import { isRecord } from "../lib/collections.js";
import type { Outline, ParseProblem } from "./markdown/outline.js";
import { insertLines, type LinePatch } from "./text.js";
import { parseYaml } from "./yaml.js";

export type Fields = Record<string, unknown>;

export interface FrontMatter {
  fields: Fields;
  problems: ParseProblem[];
}

/** Where a top-level key is written: from line index `at` up to, not including, `end`. */
export interface FieldPlace {
  key: string;
  at: number;
  end: number;
}

/** If the YAML is broken, that is reported and the keys that can be read alone are still returned. */
export function readFrontMatter(doc: Outline): FrontMatter {
  if (!doc.frontMatter) return { fields: {}, problems: [] };
  if (!/^(?:ya?ml)?$/i.test(doc.frontMatter.language)) {
    const problem = { line: 1, message: "Only YAML front matter is read.", fix: "Open it with a plain --- line." };
    return { fields: {}, problems: [problem] };
  }
  const { value, problem } = parseYaml(doc.frontMatter.source);
  if (problem) return { fields: readKeysSeparately(doc), problems: [problem] };
  return { fields: isRecord(value) ? value : {}, problems: [] };
}

function readKeysSeparately(doc: Outline): Fields {
  const entries = fieldPlaces(doc)
    .slice(0, 200)
    .flatMap(({ at, end }) => {
      const { value } = parseYaml(doc.lines.slice(at, end).join("\n"));
      return isRecord(value) ? Object.entries(value) : [];
    });
  // Of a repeated key, the first counts.
  return Object.fromEntries(entries.reverse());
}

export function fieldPlaces({ lines, bodyAt }: Outline): FieldPlace[] {
  const places: FieldPlace[] = [];
  for (let at = 1; at < bodyAt - 1; at++) {
    const line = lines[at] ?? "";
    const key = /^["']?(\w[\w .-]{0,100}?)["']?[ \t]*:(?:\s|$)/.exec(line)?.[1];
    const last = places.at(-1);
    if (key) places.push({ key, at, end: at + 1 });
    else if (last && /^(?:\s+[^\s#]|-)/.test(line)) last.end = at + 1;
  }
  return places;
}

/** Sets keys to values that are already YAML, keeping order and comments. Front matter is added if there is none. */
export function setFields(doc: Outline, values: Record<string, string>): LinePatch[] {
  const places = fieldPlaces(doc);
  const patches: LinePatch[] = [];
  const added: string[] = [];
  for (const [key, value] of Object.entries(values)) {
    const place = places.find((each) => each.key === key);
    if (!place) {
      added.push(`${key}: ${value}`);
      continue;
    }
    const [, lead, rest = ""] =
      /^([^:]*:)(?:\s*"(?:[^"\\]|\\.)*"|\s*'(?:[^']|'')*')?(.*)$/s.exec(doc.lines[place.at] ?? "") ?? [];
    const comment = /(?<!\s)\s+#.*/s.exec(rest)?.[0];
    patches.push({ at: place.at, remove: place.end - place.at, insert: [`${lead} ${value}${comment ?? ""}`] });
  }
  if (added.length === 0) return patches;
  if (doc.bodyAt === 0) return [insertLines(0, "---", ...added, "---", "")];
  return [...patches, insertLines(doc.bodyAt - 1, ...added)];
}

/** A field that holds text; an empty one is absent. */
export const textField = (value: unknown): string | undefined =>
  typeof value === "string" && value.trim() !== "" ? value.trim() : undefined;

/** A field that holds a list of texts, or a single text. */
export const listField = (value: unknown): string[] =>
  (Array.isArray(value) ? value : [value]).map(textField).filter((each) => each !== undefined);
