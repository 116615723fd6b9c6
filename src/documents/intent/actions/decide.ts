import { localInstant } from "../../../base/lib/dates.js";
import { badInput } from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { type Intent, intentOf } from "../intent.js";
import { findDocument, lookUpIntent } from "../lookup.js";
import type { IntentDecision } from "../schemas.js";
import { elementStates } from "../states.js";
import { createDocument, freshId, type Written } from "./files.js";

export interface NewIntentDecision {
  element: string;
  type: IntentDecision["decisionType"];
  rationale: string;
  author: string;
  role?: string;
  organization?: string;
  snapshot?: string;
  /** Each `ID:TYPE:REFERENCE`. */
  source?: string[];
}

function readSource(typed: string): IntentDecision["sourceArtifacts"][number] {
  const [id = "", type = "", ...rest] = typed.split(":");
  const source = { artifactId: id.trim(), artifactType: type.trim(), reference: rest.join(":").trim() };
  if (Object.values(source).every(Boolean)) return source;
  const fix = 'Write ID:TYPE:REFERENCE, such as "FHA-2:analysis:docs/hazards.md".';
  throw badInput("usage", `"${typed}" is not a source.`, { fix });
}

/** Git knows only the name. The rest is as this author last gave it. */
function authorOf({ decisions }: Intent, request: NewIntentDecision): IntentDecision["decisionAuthor"] {
  const last = [...decisions.values()]
    .map(({ data }) => data)
    .filter(({ decisionAuthor }) => decisionAuthor.name === request.author)
    .sort((a, b) => Date.parse(a.decisionTimestamp) - Date.parse(b.decisionTimestamp))
    .at(-1)?.decisionAuthor;
  const { author: name, role = last?.role ?? "", organization = last?.organization ?? "" } = request;
  return { name, role, organization };
}

/** A new record, which supersedes whatever is in force for the element. */
export async function planDecide(project: Project, request: NewIntentDecision): Promise<Plan<Written<IntentDecision>>> {
  const rationale = request.rationale.trim();
  if (rationale === "")
    throw badInput("usage", "A decision needs a rationale.", { fix: 'Give one:  --rationale "WHY"' });
  const intent = await intentOf(project);
  const only =
    request.snapshot === undefined ? undefined : findDocument("snapshot", request.snapshot, intent.snapshots);
  const { element, snapshot, inForce } = lookUpIntent(
    "intent element",
    request.element,
    elementStates(intent, only),
    (each) => each.element.intentId,
  );
  const [latest, ...conflicting] = inForce.map(({ id }) => id).reverse();
  const now = new Date();
  const decision: IntentDecision = {
    decisionRecordId: freshId("dec", now),
    decisionType: request.type,
    intentElement: { intentId: element.intentId, axis: element.axisId, label: element.label, version: snapshot.id },
    decisionAuthor: authorOf(intent, request),
    decisionTimestamp: localInstant(now),
    sourceArtifacts: request.source?.map(readSource) ?? [
      { artifactId: snapshot.id, artifactType: "intentSnapshot", reference: snapshot.path },
    ],
    rationale,
    ...(latest && { supersedesDecisionId: latest }),
    ...(conflicting.length > 0 && { alsoSupersedesDecisionIds: conflicting }),
  };
  const edit = await createDocument(project, "decision", decision.decisionRecordId, decision);
  return { edits: [edit], result: { ...decision, path: edit.path } };
}
