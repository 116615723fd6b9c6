import type { Repository } from "../../base/git/repository.js";
import { badInput, closestMatch } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { planNewCapability } from "../../documents/capabilities/actions/new.js";
import { planNew } from "../../documents/decisions/actions/new.js";
import { PLANNING_KINDS, planningKind } from "../../documents/planning/kinds.js";
import { nextPlanningNumber } from "../../documents/planning/numbers.js";
import { gitContextOf } from "../git-context.js";
import { planInc } from "../open/inc.js";
import { planNewPlanning } from "./new-planning.js";

export const NEW_KINDS = [...PLANNING_KINDS.map(({ name }) => name), "capability", "decision", "increment"];

interface NewArtifact {
  kind: string;
  title: string;
  parent?: string;
  /** Of a spec. */
  type?: string;
}

/** Hands a request to the action that makes its kind. The result is the path of the new file or folder. */
export async function planNewArtifact(repo: Repository, project: Project, request: NewArtifact): Promise<Plan<string>> {
  const { title, parent } = request;
  const name = request.kind.toLowerCase().replace(/^adr$/, "decision");
  const around = gitContextOf(repo);
  const { now } = around;
  if (!NEW_KINDS.includes(name)) {
    const near = closestMatch(name, NEW_KINDS);
    let hint = near ? `Did you mean ${near}?\n` : "";
    if (name === "task") hint = 'Add a task with:  sw task add "TEXT"\n';
    throw badInput("usage", `sw new cannot make a "${request.kind}".`, {
      fix: `${hint}It makes: ${[...NEW_KINDS, "delta", "need"].join(", ")}`,
    });
  }
  const kind = planningKind(name);
  if (kind) {
    const number = await nextPlanningNumber(repo, project, kind);
    return planNewPlanning(project, { kind, title, parent, now, number, type: request.type });
  }
  if (name === "increment") return planInc(project, around, title, { parent });
  if (parent !== undefined) {
    const fix = "Leave --parent out, and name what it belongs with under `related` in its front matter.";
    throw badInput("usage", `A ${name} has no parent.`, { fix });
  }
  if (name === "capability") return planNewCapability(project, title, repo);
  const plan = await planNew(repo, project, { title, status: "proposed", now });
  return { ...plan, result: plan.result.path };
}
