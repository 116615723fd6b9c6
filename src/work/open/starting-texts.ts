import { TEMPLATES } from "../../base/project/paths.js";
import { pluginTemplate } from "../../base/project/plugins/plugins.js";
import type { Project } from "../../base/project/project.js";
import { fillTemplate } from "../../base/project/templates.js";
import { kindOf } from "../../base/snapshot/snapshot.js";
import { type Draft, PLANNED_TYPES, type StartingTexts, TYPES } from "./request.js";

/** The types for which the package has a template of their own. */
const SHIPPED: Record<string, string[]> = {
  "spec.md": ["product", "bug", "hotfix", "refactor", "experiment"],
  "plan.md": ["refactor"],
};

/** A team's general template outranks a built-in one for the type, so that its one spec.md serves every type. */
async function templateFor(project: Project, type: string, file: string): Promise<string> {
  const [general, specific] = [`increments/${file}`, `increments/${type}/${file}`];
  // The type of an increment that is carried over is whatever its metadata said, and must not become a path.
  if (!TYPES.includes(type)) return general;
  const names = [specific, general];
  for (const name of names) if ((await kindOf(project.files, `${TEMPLATES}/${name}`)) === "file") return name;
  for (const name of names) if ((await pluginTemplate(project, name)) !== undefined) return name;
  return SHIPPED[file]?.includes(type) ? specific : general;
}

/** The documents of a new increment: its type's templates, with the sections that were asked for. */
export async function startingTexts(
  project: Project,
  { type, domains = [] }: Draft,
  values: Record<string, string>,
): Promise<StartingTexts> {
  const fill = async (type: string, file: string): Promise<string> =>
    fillTemplate(project, await templateFor(project, type, file), values);
  const texts = {
    spec: await fill(type, "spec.md"),
    plan: PLANNED_TYPES.includes(type) ? await fill(type, "plan.md") : undefined,
    tasks: await fill(type, "tasks.md"),
    findings: [],
  };
  const { always, never } = project.config.sections;
  if (domains.length + always.length + never.length === 0) return texts;
  const ofEveryType = (): Promise<string[]> =>
    Promise.all([...TYPES.map((each) => fill(each, "spec.md")), ...PLANNED_TYPES.map((each) => fill(each, "plan.md"))]);
  const { withSections } = await import("./starting-sections.js");
  return withSections(project, texts, { domains, values, ofEveryType });
}
