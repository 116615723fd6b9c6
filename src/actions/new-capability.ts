import { badInput, refusal } from "../findings.js";
import { slugOf, toMarkdown } from "../formats/inline.js";
import { capabilityFile, capabilityFolder } from "../model/capabilities.js";
import type { Plan } from "../model/plan.js";
import type { Project } from "../model/project.js";
import { fillTemplate } from "../model/templates.js";
import { create } from "../snapshot/edits.js";

/** A spec.md with a design.md beside it. The result is the path of the spec. */
export async function planNewCapability(project: Project, title: string): Promise<Plan<string>> {
  const id = slugOf(title);
  if (id === "") {
    throw badInput("usage", "A capability's title needs a letter or a digit.", {
      fix: 'Give one:  sw new capability "Report export"',
    });
  }
  const existing = await capabilityFile(project, id);
  if (existing) {
    throw refusal("file-exists", `The capability ${id} exists already.`, {
      path: existing.path,
      fix: `Choose another title, or change it with specs/${id}/spec.md in an increment.`,
    });
  }
  const folder = `${await capabilityFolder(project)}/${id}`;
  const edits = ["spec.md", "design.md"].map(async (name) =>
    create(`${folder}/${name}`, await fillTemplate(project, `capabilities/${name}`, { id, title: toMarkdown(title) })),
  );
  return { edits: await Promise.all(edits), result: `${folder}/spec.md` };
}
