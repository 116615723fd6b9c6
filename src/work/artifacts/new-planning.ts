import { localDay } from "../../base/lib/dates.js";
import { badInput, type Finding, warning } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { hasEnded } from "../../base/project/statuses.js";
import { fillTemplate } from "../../base/project/templates.js";
import { create } from "../../base/snapshot/edits.js";
import { setFields } from "../../base/text/front-matter.js";
import { slugOf, toMarkdown } from "../../base/text/markdown/inline.js";
import { outline } from "../../base/text/markdown/outline.js";
import { tidyMarkdown } from "../../base/text/markdown/tidy.js";
import { oneLine, patchLines } from "../../base/text/text.js";
import { yamlText } from "../../base/text/yaml.js";
import { FIRST_PHASE, type PlanningKind, parentKinds } from "../../documents/planning/kinds.js";
import { allPlanning } from "../../documents/planning/planning.js";
import { setPhase } from "../../documents/planning/read.js";
import { findArtifact } from "../../graph/graph.js";

interface NewPlanning {
  kind: PlanningKind;
  title: string;
  number: number;
  parent?: string;
  type?: string;
  now: Date;
}

/** A proposed vision, epic or the like. The result is its path. */
export async function planNewPlanning(project: Project, request: NewPlanning): Promise<Plan<string>> {
  const { kind, number } = request;
  const title = oneLine(request.title);
  if (title === "") {
    throw badInput("usage", `The ${kind.name} needs a title.`, { fix: `For example:  sw new ${kind.name} "Search"` });
  }
  const parent = request.parent === undefined ? undefined : await checkedParent(project, kind, request.parent);
  const id = `${kind.name.toUpperCase()}-${String(number).padStart(3, "0")}`;
  const path = await pathFor(project, kind, `(${id})-${nameWords(title)}`);
  const day = localDay(request.now);

  const type = request.type === undefined ? undefined : checkedType(request.type);
  const values = { id, title: toMarkdown(title), date: day };
  const body = await fillTemplate(project, `planning/${type === "bug" ? "bug" : kind.name}.md`, values);
  // The front matter is set here and not by the template, so that a user's own template cannot lose it.
  const fields = setFields(outline(body), {
    title: yamlText(title),
    artifact: id,
    track: kind.track,
    ...(type && { type }),
    status: FIRST_PHASE,
    created: day,
    "last-updated": day,
    ...(parent && { [`parent-${parent.kind}`]: yamlText(parent.id) }),
    ...(!/^depends-on-artifacts:/m.test(body) && { "depends-on-artifacts": "[]" }),
    ...(!/^linked-artifacts:/m.test(body) && { "linked-artifacts": "[]" }),
  });
  const text = setPhase(patchLines(body, fields), { phase: FIRST_PHASE, day, note: "Created" });
  const findings = parent && hasEnded(parent.status) ? [endedParent(parent, path)] : [];
  return { edits: [create(path, tidyMarkdown(text))], result: path, findings };
}

const SPEC_TYPES = ["feature", "enhancement", "bug"];

function checkedType(typed: string): string {
  if (SPEC_TYPES.includes(typed.toLowerCase())) return typed.toLowerCase();
  throw badInput("usage", `A spec has no type "${oneLine(typed)}".`, {
    fix: `Its types are ${SPEC_TYPES.join(", ")}.`,
  });
}

async function checkedParent(project: Project, kind: PlanningKind, typed: string): Promise<Artifact> {
  const allowed = parentKinds(kind.name);
  if (allowed.length === 0) {
    throw badInput("usage", "A vision is the top of the hierarchy, so it has no parent.", {
      fix: "Leave --parent out.",
    });
  }
  const parent = await findArtifact(project, typed);
  if (allowed.includes(parent.kind)) return parent;
  throw badInput("usage", `${parent.id} cannot be the parent of this ${kind.name}: its kind is ${parent.kind}.`, {
    fix: `The parent must be of a higher kind: ${allowed.join(", ")}. See them:  sw list ${allowed.at(-1)}`,
  });
}

const endedParent = ({ id, status }: Artifact, path: string): Finding =>
  warning("ended-parent", `Its parent ${id} is ${status}.`, {
    path,
    fix: "If that is not meant, name another parent in the front matter.",
  });

const nameWords = (title: string): string =>
  (slugOf(title) || "untitled").replace(/(?<=^|-)\p{Ll}/gu, (letter) => letter.toUpperCase());

/** Follows the latest of its kind, or of any kind: the same folder, and a single file or a folder of its own. */
async function pathFor(project: Project, kind: PlanningKind, stem: string): Promise<string> {
  const { documents } = await allPlanning(project);
  const latest = documents.findLast((each) => each.kind === kind && kind.folders.includes(each.top));
  const ownFolder = (latest ?? documents.at(-1))?.isFolder ?? true;
  const path = [latest?.top ?? kind.folders[0], FIRST_PHASE, ...(ownFolder ? [stem] : []), `${stem}.md`].join("/");
  if (!project.ignores(path)) return path;
  throw badInput("usage", "A file at this path would not be read.", {
    path,
    fix: "Take it out of `ignore` in the configuration.",
  });
}
