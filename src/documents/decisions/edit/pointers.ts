import { setFields } from "../../../base/text/front-matter.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { insertLines, type LinePatch, patchLines } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { outlineRecord, readDecision } from "../read/decision.js";
import type { Mark } from "../read/marks.js";
import type { OwnStatuses } from "../read/status.js";
import { wordFor } from "../read/vocabulary.js";
import { statusLanguage } from "./wording.js";

/** Another record, as front matter names it and as text links to it. */
export interface Reference {
  id: string;
  link: string;
}

const YAML_KEYS = { supersedes: "supersedes", amends: "amends", amendedBy: "amended-by" };

/** Adds a pointer to another record, beside the status and in its form. */
export function addPointer(
  text: string,
  path: string,
  kind: keyof typeof YAML_KEYS,
  to: Reference,
  ownStatuses?: OwnStatuses,
): string {
  const doc = outlineRecord(text, path, ownStatuses);
  const record = readDecision(doc, path);
  const { statuses, title, statusSection } = record.layout;
  const [stated] = statuses;
  if (!stated || stated.form === "front-matter") {
    return patchLines(text, setFields(doc, { [YAML_KEYS[kind]]: `[${yamlText(to.id)}]` }));
  }
  const label = wordFor(statusLanguage(doc, record), kind);
  if (stated.form === "field" || stated.form === "table")
    return patchLines(text, [fieldBelow(doc, stated, label, to.link)]);
  // A pointer in a change log would not be read, so it goes below the title.
  const above = stated.form === "log" && !statusSection && title ? title.at : stated.at;
  return patchLines(text, [insertLines(paragraphEnd(doc, above), "", `${label} ${to.link}`)]);
}

export function paragraphEnd({ visible, headings }: Outline, from: number): number {
  let end = from + 1;
  while (visible[end]?.trim() && !headings.some(({ at }) => at === end)) end++;
  return end;
}

/** A new field, written like that of the status: with its bullet, its emphasis and its line break. */
export function fieldBelow(doc: Outline, { at, end, valueAt, form }: Mark, label: string, value: string): LinePatch {
  if (form === "table") return insertLines(paragraphEnd(doc, at), "", `**${label}**: ${value}`);
  const line = doc.lines[at] ?? "";
  const bullet = /^(?:\s{0,8}[-*+>]\s)?/.exec(line)?.[0];
  const [, open = "", old = "", close = ":"] =
    /([*_:]{0,2})(\p{L}+)([*_]{0,2}\s?[:：][*_]{0,2})$/u.exec(line.slice(0, valueAt).slice(-60)) ?? [];
  const name = /^\p{Ll}/u.test(old) ? label.toLowerCase() : label;
  const lineBreak = line.endsWith("  ") ? "  " : "";
  // The name of an attribute, as in `:amended-by:`, cannot hold a space.
  const written = open === ":" ? name.replaceAll(" ", "-") : name;
  return insertLines(end, `${bullet}${open}${written}${close} ${value}${lineBreak}`);
}
