import type { Finding } from "../../lib/findings.js";
import { once, type Project } from "../project.js";
import type { Plugin } from "./manifest.js";

/** The configuration's plugins, in its order. One that is missing or broken adds nothing but a warning. */
export const pluginsOf = once(async (project: Project): Promise<{ plugins: Plugin[]; problems: Finding[] }> => {
  if (project.config.plugins.length === 0) return { plugins: [], problems: [] };
  const { loadPlugin } = await import("./manifest.js");
  const loaded = await Promise.all(project.config.plugins.map((source) => loadPlugin(project, source)));
  return {
    plugins: loaded.flatMap(({ plugin }) => plugin ?? []),
    problems: loaded.flatMap(({ problems }) => problems),
  };
});

/** What the plugins give under each name. Of two that give the same name, the first counts. */
async function mergePlugins(project: Project, kind: "templates" | "domains" | "skills"): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const plugin of (await pluginsOf(project)).plugins) {
    for (const [name, text] of plugin[kind]) if (!found.has(name)) found.set(name, text);
  }
  return found;
}

/** `name` is a path below `templates/`, such as `increments/spec.md`. */
export const pluginTemplate = async (project: Project, name: string): Promise<string | undefined> =>
  (await mergePlugins(project, "templates")).get(name);

/** Markdown sections, by domain. */
export const pluginDomains = async (project: Project): Promise<Record<string, string>> =>
  Object.fromEntries(await mergePlugins(project, "domains"));

/** Each text is a whole SKILL.md, and each name is safe as the name of a folder. */
export const pluginSkills = async (project: Project): Promise<{ name: string; text: string }[]> =>
  [...(await mergePlugins(project, "skills"))].map(([name, text]) => ({ name, text }));
