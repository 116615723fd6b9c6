import type { Repository } from "../../../base/git/repository.js";
import { badInput, refusal } from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { fillTemplate } from "../../../base/project/templates.js";
import { create } from "../../../base/snapshot/edits.js";
import { slugOf, toMarkdown } from "../../../base/text/markdown/inline.js";
import { tidyMarkdown } from "../../../base/text/markdown/tidy.js";
import { capabilityFile, capabilityFolder } from "../capabilities.js";
import { nextCapabilityNumber } from "../conventions.js";

/** A spec.md with a design.md beside it. The result is the path of the spec. */
export async function planNewCapability(project: Project, typed: string, repo?: Repository): Promise<Plan<string>> {
  const number = await nextCapabilityNumber(project, repo);
  const title = number ? typed.replace(/^\s*SPEC-\d+[ :]+/i, "") : typed;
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
  const titles = { "spec.md": number ? `${number}: ${title}` : title, "design.md": title };
  const edits = Object.entries(titles).map(async ([name, each]) => {
    const text = await fillTemplate(project, `capabilities/${name}`, { id, title: toMarkdown(each) });
    return create(`${folder}/${name}`, tidyMarkdown(text));
  });
  return { edits: await Promise.all(edits), result: `${folder}/spec.md` };
}
