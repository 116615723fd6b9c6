import { unique } from "../../base/lib/collections.js";
import { badInput, closestMatch } from "../../base/lib/findings.js";
import { TEMPLATES } from "../../base/project/paths.js";
import { pluginDomains } from "../../base/project/plugins/plugins.js";
import type { Project } from "../../base/project/project.js";
import { fillTemplate, fillText } from "../../base/project/templates.js";

const BUILT_IN = ["frontend", "backend", "mobile", "infra", "data"];
const FOLDER = "increments/domains";

/** Each domain's sections as Markdown, by its name in lower case. The user's outrank a plugin's, and those ours. */
export async function domainsOf(project: Project, values: Record<string, string>): Promise<Map<string, string>> {
  const fill = (name: string): Promise<string> => fillTemplate(project, `${FOLDER}/${name}.md`, values);
  const domains = new Map<string, string>();
  for (const name of BUILT_IN) domains.set(name, await fill(name));
  for (const [name, text] of Object.entries(await pluginDomains(project))) domains.set(name, fillText(text, values));
  for (const { name, kind } of await project.files.list(`${TEMPLATES}/${FOLDER}`)) {
    if (kind !== "file" || !name.endsWith(".md")) continue;
    const stem = name.slice(0, -".md".length);
    domains.set(stem.toLowerCase(), await fill(stem));
  }
  return domains;
}

/** The sections of the domains that were asked for, in that order. */
export const findDomains = (domains: Map<string, string>, typed: string[]): string[] =>
  unique(typed.map((name) => name.toLowerCase())).map((name) => {
    const text = domains.get(name);
    if (text !== undefined) return text;
    const names = [...domains.keys()];
    const meant = closestMatch(name, names);
    const fix = `${meant ? `Did you mean ${meant}? ` : ""}The domains are ${names.join(", ")}.`;
    throw badInput("usage", `There is no domain "${name}".`, { fix });
  });
