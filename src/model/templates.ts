import { packageText } from "../package.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { readDocument } from "./documents.js";
import { TEMPLATES } from "./layout.js";

/**
 * Fills a template of `templates/`, or the user's own from `.specweave/templates/`. Each `{{name}}` is replaced in
 * one pass, so a value is never read as a template; the caller escapes values for the place where they will stand.
 */
export async function fillTemplate(files: Snapshot, name: string, values: Record<string, string>): Promise<string> {
  const template = (await readDocument(files, `${TEMPLATES}/${name}`))?.text ?? packageText(`templates/${name}`);
  const fill = (match: string, key: string): string => (Object.hasOwn(values, key) ? (values[key] ?? "") : match);
  // A line that holds only an empty value is dropped, which is how a template has optional parts.
  return template
    .replace(/^\{\{(\w+)\}\}\r?\n/gm, (line, key: string) => (values[key] === "" ? "" : line))
    .replace(/\{\{(\w+)\}\}/g, fill);
}
