import { packageText } from "../../package.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { readDocument } from "./documents.js";
import { TEMPLATES } from "./paths.js";
import { pluginTemplate } from "./plugins/plugins.js";
import type { Project } from "./project.js";

/**
 * Fills the user's template from `.specweave/templates/`, else a plugin's, else the built-in one. Given a snapshot
 * and not a project it asks no plugin, so that plugins cannot change pipelines and set-up files. Each `{{name}}` is
 * replaced in one pass, so a value is never read as a template. The caller escapes the values.
 */
export async function fillTemplate(
  from: Project | Snapshot,
  name: string,
  values: Record<string, string>,
): Promise<string> {
  const template =
    (await readDocument("config" in from ? from.files : from, `${TEMPLATES}/${name}`))?.text ??
    ("config" in from ? await pluginTemplate(from, name) : undefined) ??
    packageText(`templates/${name}`);
  return fillText(template, values);
}

export function fillText(template: string, values: Record<string, string>): string {
  const fill = (match: string, key: string): string => (Object.hasOwn(values, key) ? (values[key] ?? "") : match);
  // A line that holds only an empty value is dropped, which is how a template has optional parts.
  return template
    .replace(/^\{\{(\w+)\}\}\r?\n/gm, (line, key: string) => (values[key] === "" ? "" : line))
    .replace(/\{\{(\w+)\}\}/g, fill);
}
