import { unique } from "../../../base/lib/collections.js";
import { refusal, shellQuote } from "../../../base/lib/findings.js";
import { readDocument, rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { type Edit, preview } from "../../../base/snapshot/edits.js";
import { optionOf, readDirectives } from "../../../base/text/rst.js";
import { setOption } from "../../../base/text/rst-edit.js";
import { type KnownStatus, TRANSITIONS } from "../../decisions/read/status.js";
import { isSealed, needsDecisions, statusOf, successionsAmong } from "../decisions.js";
import { linksOf, type Need } from "../needs.js";
import { needsSettings } from "../settings.js";
import { findNeed } from "./find.js";

export interface DecidedNeed {
  id: string;
  /** The IDs of the older decisions that were marked superseded. */
  superseded: string[];
}

export function assertCanMove(project: Project, need: Need, wanted: KnownStatus): void {
  const status = statusOf(need);
  const valid = TRANSITIONS[status];
  if (valid.includes(wanted)) return;
  const state = status === wanted ? `already ${wanted}` : `${status}, so it cannot be ${wanted}`;
  const outlook = valid.length > 0 ? `It can become ${valid.join(" or ")}.` : "That status is final.";
  throw refusal(
    isSealed(need, project) ? "decision-sealed" : "decision-invalid",
    `${need.id} is ${state}. ${outlook}`,
    {
      path: need.path,
      line: need.line,
      fix:
        status === "proposed"
          ? `Edit it, or decide it:  sw adr accept ${shellQuote(need.id)}`
          : "See what is in force:  sw adr list",
    },
  );
}

/** Adds to some edits the one that sets an option. Decisions share files, so each edit builds on those before it. */
async function withOption(project: Project, edits: Edit[], need: Need, name: string, value: string): Promise<Edit[]> {
  const document = await readDocument((await preview(project.files, edits)).files, need.path);
  const directives = readDirectives(document?.text ?? "", (each) => each === need.name);
  const directive = directives.find((each) => optionOf(each, "id") === need.id);
  if (!document || !directive) {
    throw refusal("unreadable", `${need.id} is known only from a build, which cannot be edited.`, {
      path: need.path,
      fix: "Change it in the source that this file is built from.",
    });
  }
  const edit = rewrite(document, setOption(document.text, directive, name, value));
  return [...edits.filter(({ path }) => path !== need.path), edit];
}

export async function withSuperseded(project: Project, edits: Edit[], old: Need, successor: string): Promise<Edit[]> {
  const marked = await withOption(project, edits, old, "status", "superseded");
  if (!(await needsSettings(project))?.declaredLinks.includes("superseded_by")) return marked;
  const successors = unique([...linksOf(old, "superseded_by"), successor]);
  return withOption(project, marked, old, "superseded_by", successors.join(", "));
}

/** `accept`, `reject` and `deprecate` for a directive. Accepting marks what it supersedes. */
export async function planNeedStatus(project: Project, typed: string, status: KnownStatus): Promise<Plan<DecidedNeed>> {
  const decisions = await needsDecisions(project);
  const need = findNeed(decisions, typed, "decision");
  const settled = statusOf(need) === status;
  if (!settled) assertCanMove(project, need, status);
  let edits = settled ? [] : await withOption(project, [], need, "status", status);
  const replaced = (status === "accepted" ? successionsAmong(decisions) : [])
    .filter(({ newer, older }) => newer === need && TRANSITIONS[statusOf(older)].includes("superseded"))
    .map(({ older }) => older);
  for (const old of replaced) edits = await withSuperseded(project, edits, old, need.id);
  return { edits, result: { id: need.id, superseded: replaced.map(({ id }) => id) } };
}
