import { type Finding, shellQuote, warning } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import { deprecatedUses, invalidDocuments } from "./checks.js";
import { type Intent, intentOf, type Stored } from "./intent.js";
import type { IntentDecision, IntentElement } from "./schemas.js";
import { type ElementState, elementIn, elementStates, mitigatedBy } from "./states.js";

const decideCommand = ({ intentId }: IntentElement): string =>
  `sw intent decide ${shellQuote(intentId)} TYPE --rationale "WHY"`;

function unmitigated(all: ElementState[]): Finding[] {
  const accepted = (axis: string): ElementState[] =>
    all.filter(({ element, status }) => element.axisId === axis && status === "accepted");
  const covered = new Set(accepted("safetyConstraint").flatMap(({ element }) => mitigatedBy(element)));
  const fix = 'Accept a safetyConstraint that names it under "mitigates".';
  return accepted("hazard")
    .filter(({ element }) => !covered.has(element.intentId))
    .map(({ element, snapshot: { path }, line }) => {
      const message = `The hazard ${element.intentId} is accepted, and no accepted safety constraint mitigates it.`;
      return warning("unmitigated-hazard", message, { path, line, fix });
    });
}

export const unmitigatedHazards = async (project: Project): Promise<Finding[]> =>
  unmitigated(elementStates(await intentOf(project)));

function conflict({ element, inForce }: ElementState): Finding[] {
  const last = inForce.at(-1);
  if (!last || inForce.length === 1) return [];
  const message = `${element.intentId} has ${inForce.length} decisions in force: ${inForce.map(({ id }) => id).join(", ")}.`;
  const fix = `Supersede them with one:  ${decideCommand(element)}`;
  return [warning("intent-conflict", message, { path: last.path, line: last.lineOf("decisionRecordId"), fix })];
}

function changedSince({ snapshots }: Intent, { element, snapshot, line, inForce }: ElementState): Finding[] {
  const meaning = (each: IntentElement): string => JSON.stringify([each.axisId, each.label, mitigatedBy(each).sort()]);
  return inForce.flatMap(({ id, data }) => {
    const seen = snapshots.get(data.intentElement.version);
    const decided = seen && elementIn(seen.data, element.intentId);
    if (!decided || meaning(decided) === meaning(element)) return [];
    const message = `${element.intentId} is not as it was in ${seen.id}, on which ${id} was decided.`;
    return warning("intent-changed", message, {
      path: snapshot.path,
      line,
      fix: `Decide again:  ${decideCommand(element)}`,
    });
  });
}

/** Everything that is wrong. A profile that `isNew` may not use a deprecated package; an older one only gets a warning. */
export function verifyIntent(intent: Intent, isNew: (profileId: string) => boolean = () => false): Finding[] {
  const all = elementStates(intent);
  const deprecated = [...intent.profiles.values()].flatMap((profile) =>
    deprecatedUses(intent, profile).map(
      (each): Finding => (isNew(profile.id) ? each : { ...each, rule: "deprecated-package", severity: "warning" }),
    ),
  );
  return [
    ...invalidDocuments(intent),
    ...[...all.flatMap(conflict), ...unmitigated(all)].map((each): Finding => ({ ...each, severity: "error" })),
    ...deprecated,
    ...all.flatMap((each) => changedSince(intent, each)),
  ];
}

const summarizeDecision = ({ data, path }: Stored<IntentDecision>): object => ({ ...data, path });

export const summarizeStanding = ({ element, snapshot, line, status, inForce, history }: ElementState): object => ({
  intentId: element.intentId,
  axisId: element.axisId,
  label: element.label,
  mitigates: mitigatedBy(element),
  intentSnapshotId: snapshot.id,
  path: snapshot.path,
  line,
  status,
  inForce: inForce.map(summarizeDecision),
  history: history.map(summarizeDecision),
});
