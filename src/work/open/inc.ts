import { localInstant } from "../../base/lib/dates.js";
import { INCREMENTS } from "../../base/project/paths.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { create, type Edit } from "../../base/snapshot/edits.js";
import { setFields } from "../../base/text/front-matter.js";
import { jsonText } from "../../base/text/json-edit.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { outline } from "../../base/text/markdown/outline.js";
import { tidyMarkdown } from "../../base/text/markdown/tidy.js";
import { patchLines } from "../../base/text/text.js";
import { yamlText } from "../../base/text/yaml.js";
import { noteOpening } from "../../documents/capabilities/bases/opening.js";
import { projectsOf } from "../../documents/increments/projects/projects.js";
import { appendTasks } from "../../documents/increments/tasks/edit.js";
import type { GitContext } from "../git-context.js";
import { placeDraft, withProjectGuidance } from "./projects.js";
import {
  type Draft,
  draftOf,
  type ForceFlags,
  type IncrementLinks,
  type IncrementOptions,
  type NewIncrement,
  waiverOf,
} from "./request.js";
import { startingTexts } from "./starting-texts.js";

export type IncRequest = IncrementOptions & IncrementLinks & ForceFlags & { backlog?: boolean };

/** Opens an increment, or adds one to the backlog. The result is its folder. */
export async function planInc(
  project: Project,
  around: GitContext,
  title: string,
  request: IncRequest,
): Promise<Plan<string>> {
  const waive = waiverOf(request);
  const projects = projectsOf(project);
  const { draft, ...placed } = placeDraft(projects, draftOf(title, request));
  const fresh = await newIncrement(project, around, draft, request.backlog ? "backlog" : "active");
  fresh.spec = withProjectGuidance(projects, draft, fresh.spec, placed.routing);
  const hasLinks = (request.parent ?? request.dependsOn ?? request.from) !== undefined;
  // The graph reads every document, which a plain `sw inc` must not wait for.
  const linked = hasLinks ? await (await import("./links.js")).withLinks(project, fresh, request) : fresh;
  const findings = fresh.findings.concat(placed.findings);
  return { edits: createIncrement(linked), result: fresh.path, waive, ...placed, findings };
}

export async function newIncrement(
  project: Project,
  around: GitContext,
  draft: Draft,
  status: "active" | "backlog",
): Promise<NewIncrement> {
  const [number, owner] = await Promise.all([around.nextNumber(project), around.user()]);
  const prefix = `${String(number).padStart(4, "0")}-`;
  const id = draft.slug.startsWith(prefix) ? draft.slug : prefix + draft.slug;
  const values = { id, title: toMarkdown(draft.title), type: draft.type };
  const { spec, plan, tasks, findings } = await startingTexts(project, draft, values);
  const basedOn = around.repo && (await noteOpening(around.repo, project));
  const added = draft.tasks.map((title) => ({ title }));
  return {
    id,
    path: `${INCREMENTS}/${id}`,
    spec: withFields(spec, { increment: id, title: draft.title, project: draft.project, board: draft.board }),
    plan,
    findings,
    tasks: appendTasks(tasks, added),
    metadata: { id, status, type: draft.type, owner, created: localInstant(around.now), basedOn },
  };
}

/** The front matter is set here and not by the template, so that a user's own template cannot lose it. */
export function withFields(spec: string, fields: Record<string, string | undefined>): string {
  const given = Object.entries(fields).flatMap(([key, value]) => (value ? [[key, yamlText(value)]] : []));
  return patchLines(spec, setFields(outline(spec), Object.fromEntries(given)));
}

export const createIncrement = ({ path, spec, plan, tasks, metadata }: NewIncrement): Edit[] => [
  create(`${path}/spec.md`, tidyMarkdown(spec)),
  ...(plan === undefined ? [] : [create(`${path}/plan.md`, tidyMarkdown(plan))]),
  create(`${path}/tasks.md`, tidyMarkdown(tasks)),
  create(`${path}/metadata.json`, jsonText(metadata)),
];
