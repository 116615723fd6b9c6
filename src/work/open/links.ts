import { unique } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { setFields } from "../../base/text/front-matter.js";
import { outline } from "../../base/text/markdown/outline.js";
import { insertLines, patchLines, splitLines } from "../../base/text/text.js";
import { yamlText } from "../../base/text/yaml.js";
import { appendTasks } from "../../documents/increments/tasks/edit.js";
import { findArtifact } from "../../graph/graph.js";
import type { IncrementLinks, NewIncrement } from "./request.js";
import { analyzeRequirements } from "./requirements-analysis.js";

const PARENTS = ["vision", "initiative", "epic", "spec"];

async function findAll(project: Project, typed: string[] = []): Promise<Artifact[]> {
  const found: Artifact[] = [];
  for (const id of typed) found.push(await findArtifact(project, id));
  return unique(found);
}

/** The increment with its place in the graph, and with the groundwork for the requirements that it starts from. */
export async function withLinks(project: Project, fresh: NewIncrement, links: IncrementLinks): Promise<NewIncrement> {
  const parent = links.parent === undefined ? undefined : await findArtifact(project, links.parent);
  if (parent && !PARENTS.includes(parent.kind)) {
    throw badInput("usage", `${parent.id} cannot be the parent of an increment: its kind is ${parent.kind}.`, {
      fix: `Name a ${PARENTS.join(", ")}, or link to it with --depends-on or --from.`,
    });
  }
  const needed = await findAll(project, links.dependsOn);
  const requirements = await findAll(project, links.from);
  const ids = (artifacts: Artifact[]): string => `[${artifacts.map(({ id }) => yamlText(id)).join(", ")}]`;
  const doc = outline(fresh.spec);
  const fields = setFields(doc, {
    ...(parent && { parent: yamlText(parent.id) }),
    ...(needed.length > 0 && { "depends-on": ids(needed) }),
    ...(requirements.length > 0 && { implements: ids(requirements) }),
  });
  if (requirements.length === 0) return { ...fresh, spec: patchLines(fresh.spec, fields) };

  const { markdown, gaps } = await analyzeRequirements(project, requirements);
  const firstSection = doc.headings.find(({ level }) => level === 2)?.at ?? doc.lines.length;
  const spec = patchLines(fresh.spec, [...fields, insertLines(firstSection, ...splitLines(markdown), "")]);
  const added = gaps.map((title) => ({ title }));
  return { ...fresh, spec, tasks: appendTasks(fresh.tasks, added) };
}
