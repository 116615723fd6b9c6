import { badInput, refusal, shellQuote } from "../../base/lib/findings.js";
import { rewrite } from "../../base/project/documents.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { move } from "../../base/snapshot/edits.js";
import { nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { readFrontMatter } from "../../base/text/front-matter.js";
import { outline } from "../../base/text/markdown/outline.js";
import { phaseNamed, phasesAfter, phasesOf } from "../../documents/planning/kinds.js";
import type { PlanningDocument } from "../../documents/planning/planning.js";
import { setPhase } from "../../documents/planning/read.js";
import { findArtifact } from "../../graph/graph.js";

/** Takes a planning artifact to a later phase, and to that phase's folder. The result is its path afterwards. */
export async function planPhase(
  project: Project,
  planned: PlanningDocument,
  request: { status: string; day: string; by?: string },
): Promise<Plan<string>> {
  const { kind, path, top, unit, document } = planned;
  const wanted = checkedPhase(planned, request.status);
  const unchanged = phaseNamed(kind, planned.status) === wanted;
  if (!unchanged && !phasesAfter(kind, planned.status).includes(wanted)) throw phaseOrderError(planned, wanted);
  const successor = request.by === undefined ? undefined : await successorOf(project, planned, wanted, request.by);
  if (unchanged && (successor === undefined || successor === planned.fields["superseded-by"])) {
    return { edits: [], result: path };
  }

  // Some repositories call a spec in progress Active, and have a folder of that name.
  const phase = /^active$/i.test(request.status) ? "Active" : wanted;
  const text = setPhase(document.text, { phase, day: request.day, successor });
  const edit = rewrite(document, text);
  if (readFrontMatter(outline(text)).fields.status !== phase) {
    throw refusal("unreadable", `The front matter of ${planned.id} is in a form that cannot be changed safely.`, {
      path,
      line: planned.statusLine ?? 1,
      fix: "Write it as plain YAML, with `status:` on a line of its own, then run this again.",
    });
  }
  const to = parentOf(unit) === top ? unit : `${top}/${phase}/${nameOf(unit)}`;
  return { edits: to === unit ? [edit] : [edit, move(unit, to)], result: to + path.slice(unit.length) };
}

function checkedPhase({ id, kind }: PlanningDocument, typed: string): string {
  const phase = phaseNamed(kind, typed);
  if (phase) return phase;
  throw badInput("usage", `"${typed}" is not a phase of ${id}. Its phases are ${phasesOf(kind).join(", ")}.`, {
    fix: `Name one of them:  sw mark ${id} PHASE`,
  });
}

const joinWithOr = (words: string[]): string => words.join(", ").replace(/, (?=\w+$)/, " or ");

function phaseOrderError({ id, kind, title, status, path, statusLine }: PlanningDocument, wanted: string): Error {
  const later = phasesAfter(kind, status);
  const choices = later.length > 0 ? `It can become ${joinWithOr(later)}.` : "That phase is final.";
  return refusal("phase-order", `${id} is ${status}, so it cannot become ${wanted}. ${choices}`, {
    path,
    line: statusLine,
    fix: `Phases only go forwards. To take it up afresh:  sw new ${kind.name} ${shellQuote(title)}`,
  });
}

async function successorOf(project: Project, old: PlanningDocument, phase: string, typed: string): Promise<string> {
  if (phase !== "Superseded") throw badInput("usage", "--by goes only with Superseded.", { fix: "Leave it out." });
  const { id, path } = await findArtifact(project, typed);
  if (path !== old.path) return id;
  throw badInput("usage", `${id} cannot supersede itself.`, { fix: "Name what takes its place." });
}
