import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../lib/collections.js";
import { lineEndOf } from "./text.js";
import { parseYaml, yamlText } from "./yaml.js";

type Item = string | Record<string, string>;

function itemText(item: Item): string {
  if (typeof item === "string") return yamlText(item);
  const pairs = Object.entries(item).map(([key, value]) => `${key}: ${yamlText(value)}`);
  return `{ ${pairs.join(", ")} }`;
}

/**
 * Adds items to the list at `section.key`, making both if need be. Text is only inserted, so comments stay.
 * Each likely place is tried and read back; undefined if none gives the intended value and nothing else.
 */
export function appendToYamlList(text: string, section: string, key: string, items: Item[]): string | undefined {
  const { value } = parseYaml(text);
  const data = isRecord(value) ? value : {};
  const inner = isRecord(data[section]) ? data[section] : {};
  const list: unknown[] = Array.isArray(inner[key]) ? inner[key] : [];
  const wanted = { ...data, [section]: { ...inner, [key]: list.concat(items) } };
  return candidateInsertions(text, section, key, items.map(itemText))
    .map(([at, added]) => text.slice(0, at) + added + text.slice(at))
    .find((each) => isDeepStrictEqual(parseYaml(each).value, wanted));
}

/** Sets `section.key`, or a key at the top, to a value. As above, each likely edit is tried and read back. */
export function setYamlValue(text: string, [section = "", key]: string[], value: unknown): string | undefined {
  const written = typeof value === "string" ? yamlText(value) : JSON.stringify(value);
  const { value: before } = parseYaml(text);
  const data = isRecord(before) ? before : {};
  const inner = isRecord(data[section]) ? data[section] : {};
  const parsed = parseYaml(written).value;
  const wanted = { ...data, [section]: key === undefined ? parsed : { ...inner, [key]: parsed } };

  const eol = lineEndOf(text);
  const entry = `${key ?? section}: ${written}`;
  const oldValue = new RegExp(`(?<![\\w-])(["']?${key ?? section}["']? *:) *[^\\s,}#]*`, "g");
  const replaced = [...text.matchAll(oldValue)].map(
    ({ 0: old, 1: name, index }) => `${text.slice(0, index)}${name} ${written}${text.slice(index + old.length)}`,
  );
  const ended = /[^\r\n]/.test(text.slice(-1)) ? text + eol : text;
  const appended = `${ended}${key === undefined ? "" : `${section}:${eol}  `}${entry}${eol}`;
  const head = `^["']?${section}["']? *:`;
  const inFlow = text.replace(new RegExp(`${head} *\\{`, "m"), (start) => `${start} ${entry},`);
  const block = new RegExp(`${head}.*(?=(?:\\s*#.*)*\\s*\\n( +)|$)`, "m");
  const inBlock = text.replace(block, (line, margin = "  ") => `${line}${eol}${margin}${entry}`);
  return [...replaced, inBlock, inFlow, appended].find((each) => isDeepStrictEqual(parseYaml(each).value, wanted));
}

/** Every edit that might add the items, for block and flow style. The caller finds out which one is right. */
function candidateInsertions(
  text: string,
  section: string,
  key: string,
  items: string[],
): [at: number, added: string][] {
  const eol = lineEndOf(text);
  const block = (margin: string): string => items.map((item) => `${eol}${margin}- ${item}`).join("");
  const keyed = (margin: string): string => `${eol}${margin}${key}:${block(`${margin}  `)}`;
  const start = text.search(new RegExp(`^["']?${section}["']? *:`, "m"));
  const missingEol = /[^\r\n]/.test(text.slice(-1)) ? eol : "";
  if (start < 0) return [[text.length, `${missingEol}${section}:${keyed("  ")}${eol}`]];

  const found: [number, string][] = [];
  // An item that is a mapping ends on a line that is indented further than its dash.
  let itemMargin = "";
  const flow = items.join(", ");
  for (const { 0: line, index } of text.slice(start).matchAll(/[^\r\n]+/g)) {
    const at = start + index;
    const margin = /^ */.exec(line)?.[0] ?? "";
    if (index > 0 && /^[\w"']/.test(line)) break;
    if (line.startsWith("-", margin.length)) itemMargin = margin;
    else found.push([at + line.length, keyed(margin || "  ")]);
    found.push([at + line.length, block(itemMargin)]);
    const close = line.indexOf("]");
    if (close >= 0) found.push([at + close, flow], [at + close, `, ${flow}`]);
    const open = line.indexOf("{");
    if (open >= 0) found.push([at + open + 1, ` ${key}: [${flow}],`]);
  }
  return found;
}
