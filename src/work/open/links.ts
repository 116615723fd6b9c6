import { unique } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { setFields } from "../../base/text/front-matter.js";
import { retarget } from "../../base/text/markdown/link-targets.js";
import { relink } from "../../base/text/markdown/links.js";
import { outline } from "../../base/text/markdown/outline.js";
import { insertLines, patchLines, splitLines } from "../../base/text/text.js";
import { yamlText } from "../../base/text/yaml.js";
import { appendTasks } from "../../documents/increments/tasks/edit.js";
import { criteriaOf } from "../../documents/planning/criteria.js";
import { allPlanning } from "../../documents/planning/planning.js";
import { findArtifact } from "../../graph/graph.js";
import type { IncrementLinks, NewIncrement } from "./request.js";
import { analyzeRequirements } from "./requirements-analysis.js";

const PARENTS = ["vision", "initiative", "epic", "spec"];

async function findAll(project: Project, typed: string[] = []): Promise<Artifact[]> {
  const found: Artifact[] = [];
  for (const id of typed) found.push(await findArtifact(project, id));
  return unique(found);
}

interface CarriedCriterion {
  id: string;
  text: string;
  source: Artifact;
}

/** The acceptance criteria of the planning artifacts among `sources`, numbered afresh, with links that hold at `path`. */
async function carriedCriteria(project: Project, sources: Artifact[], path: string): Promise<CarriedCriterion[]> {
  const { documents } = await allPlanning(project);
  const criteria: CarriedCriterion[] = [];
  for (const source of sources) {
    const planned = documents.find((each) => each.path === source.path);
    for (const written of planned ? criteriaOf(planned.outline) : []) {
      const text = await relink(written, (target) => retarget(target, source.path, path));
      criteria.push({ id: `AC-${String(criteria.length + 1).padStart(2, "0")}`, text, source });
    }
  }
  return criteria;
}

/** The increment with its place in the graph, and with an analysis of the requirements that it starts from. */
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

  const analysis = await analyzeRequirements(project, requirements);
  const criteria = await carriedCriteria(project, requirements, `${fresh.path}/spec.md`);
  const boxes = criteria.map(({ id, text }) => `- [ ] **${id}**: ${text}`);
  const markdown = [analysis.markdown, ...(boxes.length > 0 ? ["## Acceptance criteria", boxes.join("\n")] : [])].join(
    "\n\n",
  );
  const firstSection = doc.headings.find(({ level }) => level === 2)?.at ?? doc.lines.length;
  const spec = patchLines(fresh.spec, [...fields, insertLines(firstSection, ...splitLines(markdown), "")]);
  const implementing = unique(criteria.map(({ source }) => source)).map((spec) => ({
    title: `Implement ${spec.id}: ${spec.title}`,
    criteria: criteria.filter(({ source }) => source === spec).map(({ id }) => id),
  }));
  const gaps = analysis.gaps.filter((gap) => !implementing.some(({ title }) => title === gap));
  const added = [...gaps.map((title) => ({ title })), ...implementing];
  return { ...fresh, spec, tasks: appendTasks(fresh.tasks, added) };
}
