import { findCyclicEdges } from "../../base/lib/cycles.js";
import { closestMatch, type Finding } from "../../base/lib/findings.js";
import { activeAxes, deprecation, packageOf } from "./axes.js";
import { type Intent, invalidIntent, packageKey, type Stored } from "./intent.js";
import type { FieldPath } from "./read.js";
import type { AxisPackage, IntentDecision, IntentSnapshot, Profile } from "./schemas.js";
import { elementIn, mitigatedBy, supersededBy } from "./states.js";

const fault = ({ path, lineOf }: Stored<unknown>, field: FieldPath, message: string, fix: string): Finding =>
  invalidIntent(path, lineOf(...field), message, fix);

function oneOf(typed: string, known: Iterable<string>, otherwise: string): string {
  const meant = closestMatch(typed, [...known]);
  return meant ? `Did you mean ${meant}?` : otherwise;
}

/** Each ID that an earlier one repeats, with its position. */
function repeats(ids: string[]): [at: number, id: string][] {
  const seen = new Set<string>();
  return [...ids.entries()].filter(([, id]) => seen.has(id) || !seen.add(id));
}

function checkPackage({ packages }: Intent, stored: Stored<AxisPackage>): Finding[] {
  const { axes, supersedesPackageId: older } = stored.data;
  const problems = repeats(axes.map(({ axisDefinition }) => axisDefinition.axisId)).map(([at, id]) =>
    fault(stored, ["axes", at], `The axis ${id} is defined twice.`, "Keep one."),
  );
  if (!older || [...packages.values()].some(({ id, data }) => older === data.packageId || older === id))
    return problems;
  const fix = "Name a package that is here, or null.";
  return [...problems, fault(stored, ["supersedesPackageId"], `There is no package ${older} to supersede.`, fix)];
}

function checkProfile(intent: Intent, profile: Stored<Profile>): Finding[] {
  const { packages } = profile.data;
  const twice = repeats(packages.map(({ packageId }) => packageId)).map(([at, id]) =>
    fault(profile, ["packages", at], `The package ${id} is listed twice.`, "Keep one."),
  );
  const unknown = packages.flatMap((use, at) => {
    const key = packageKey(use.packageId, use.packageVersion);
    const axes = packageOf(intent, use)?.data.axes.map(({ axisDefinition }) => axisDefinition.axisId);
    if (!axes) {
      const fix = `The packages are: ${[...intent.packages.keys()].join(", ")}.`;
      return fault(profile, ["packages", at, "packageId"], `There is no package ${key}.`, fix);
    }
    return (use.axes ?? [])
      .filter((axis) => !axes.includes(axis))
      .map((axis) =>
        fault(profile, ["packages", at, "axes"], `${key} has no axis ${axis}.`, `It has: ${axes.join(", ")}.`),
      );
  });
  return [...twice, ...unknown];
}

/** `counts` chooses among the package versions that deprecate. */
export const deprecatedUses = (
  intent: Intent,
  profile: Stored<Profile>,
  counts: (notice: Stored<AxisPackage>, used: Stored<AxisPackage> | undefined) => boolean = () => true,
): Finding[] =>
  profile.data.packages.flatMap((use, at) => {
    const notice = deprecation(intent, use);
    if (!notice || !counts(notice, packageOf(intent, use))) return [];
    const heir = [...intent.packages.values()].find(
      ({ data }) => data.supersedesPackageId === use.packageId && data.status === "active",
    );
    const message = `The profile ${profile.id} uses ${use.packageId}, which ${notice.path} marks as deprecated.`;
    return fault(
      profile,
      ["packages", at, "packageId"],
      message,
      `A new profile must use ${heir?.id ?? "an active package"}.`,
    );
  });

export function checkSnapshot(intent: Intent, snapshot: Stored<IntentSnapshot>): Finding[] {
  const { profileId, elements } = snapshot.data;
  const profile = intent.profiles.get(profileId);
  const axes = profile && activeAxes(intent, profile.data);
  const exists = (id: string): boolean =>
    elementIn(snapshot.data, id) !== undefined ||
    [...intent.snapshots.values()].some(({ data }) => elementIn(data, id));
  const problems = repeats(elements.map(({ intentId }) => intentId)).map(([at, id]) =>
    fault(snapshot, ["elements", at, "intentId"], `The element ${id} is listed twice.`, "Give each its own ID."),
  );
  if (!profile) {
    const fix = oneOf(profileId, intent.profiles.keys(), "Create it:  sw intent profile");
    problems.push(fault(snapshot, ["profileId"], `There is no valid profile ${profileId}.`, fix));
  }
  for (const [at, element] of elements.entries()) {
    const { intentId, axisId } = element;
    if (axes && axisId !== null && !axes.has(axisId)) {
      const message = `${intentId} has the axis ${axisId}, which is not active in the profile ${profileId}.`;
      problems.push(
        fault(snapshot, ["elements", at, "axisId"], message, `Use null or one of: ${[...axes].join(", ")}.`),
      );
    }
    for (const target of mitigatedBy(element).filter((id) => !exists(id))) {
      const message = `${intentId} mitigates ${target}, which is in no snapshot.`;
      problems.push(fault(snapshot, ["elements", at, "mitigates"], message, "Add that element, or mend the ID."));
    }
  }
  return problems;
}

function checkSubject({ snapshots }: Intent, decision: Stored<IntentDecision>): Finding[] {
  const { intentId, axis, version } = decision.data.intentElement;
  const at = (field: string, message: string, fix: string): Finding[] => [
    fault(decision, ["intentElement", field], message, fix),
  ];
  const snapshot = snapshots.get(version);
  if (!snapshot) {
    return at(
      "version",
      `There is no valid snapshot ${version}.`,
      "Name the snapshot that holds the element, and commit it too.",
    );
  }
  const element = elementIn(snapshot.data, intentId);
  if (!element)
    return at("intentId", `The snapshot ${version} has no element ${intentId}.`, "See them:  sw intent status");
  if (element.axisId === axis) return [];
  return at(
    "axis",
    `In ${version} the axis of ${intentId} is ${element.axisId}, not ${axis}.`,
    "Use the snapshot's axis.",
  );
}

function checkSupersession({ decisions }: Intent, decision: Stored<IntentDecision>): Finding[] {
  const { intentId } = decision.data.intentElement;
  return supersededBy(decision.data).flatMap((id) => {
    const about = decisions.get(id)?.data.intentElement.intentId;
    if (about === intentId) return [];
    const field = id === decision.data.supersedesDecisionId ? "supersedesDecisionId" : "alsoSupersedesDecisionIds";
    const message = about
      ? `${id} is about ${about}, not ${intentId}.`
      : `There is no valid decision ${id} to supersede.`;
    return fault(decision, [field], message, "Name the element's decision in force:  sw intent status");
  });
}

function checkCycles({ decisions }: Intent): Finding[] {
  const all = [...decisions.values()];
  const edges = all.flatMap(({ id, data }) => supersededBy(data).map((older) => ({ from: id, to: older })));
  const onCycle = new Set(findCyclicEdges(edges).flatMap((component) => component.map(({ from }) => from)));
  const fix = "A decision can supersede only an earlier one.";
  return all
    .filter(({ id }) => onCycle.has(id))
    .map((each) => fault(each, ["supersedesDecisionId"], `${each.id} is in a cycle of supersession.`, fix));
}

/** All that makes a document invalid: its schema, its ID, its references and its axes. */
export const invalidDocuments = (intent: Intent): Finding[] => [
  ...intent.problems,
  ...[...intent.packages.values()].flatMap((each) => checkPackage(intent, each)),
  ...[...intent.profiles.values()].flatMap((each) => checkProfile(intent, each)),
  ...[...intent.snapshots.values()].flatMap((each) => checkSnapshot(intent, each)),
  ...[...intent.decisions.values()].flatMap((each) => [
    ...checkSubject(intent, each),
    ...checkSupersession(intent, each),
  ]),
  ...checkCycles(intent),
];
