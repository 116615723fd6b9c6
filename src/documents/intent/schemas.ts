import * as v from "valibot";

const text = v.string();
const filled = v.pipe(v.string(), v.regex(/\S/, "must not be empty"));
const prose = v.union([text, v.array(text)]);
const status = v.picklist(["active", "deprecated"]);
const scope = v.picklist(["default", "project-specific"]);

/** `Date` would take 30 February for 2 March. */
function isOnCalendar(instant: string): boolean {
  const day = instant.slice(0, 10);
  return new Date(`${day}T00:00Z`).toJSON()?.startsWith(day) === true;
}

const NOT_AN_INSTANT = "must be an ISO 8601 date and time, such as 2026-03-14T09:30:00+01:00";
const instant = v.pipe(
  v.string(),
  v.regex(
    /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$/,
    NOT_AN_INSTANT,
  ),
  v.check(isOnCalendar, NOT_AN_INSTANT),
);

export const DECISION_TYPES = ["accept", "modify", "reject", "defer"] as const;

const decision = v.looseObject({
  decisionRecordId: filled,
  decisionType: v.picklist(DECISION_TYPES),
  intentElement: v.looseObject({ intentId: filled, axis: v.nullable(filled), label: text, version: filled }),
  decisionAuthor: v.looseObject({ name: filled, role: text, organization: text }),
  decisionTimestamp: instant,
  sourceArtifacts: v.array(v.looseObject({ artifactId: filled, artifactType: text, reference: text })),
  rationale: filled,
  supersedesDecisionId: v.nullish(filled),
  // Ours. With one pointer alone, two decisions in force could never become one.
  alsoSupersedesDecisionIds: v.optional(v.array(filled)),
});

const examples = v.array(v.looseObject({ text: filled, rationale: text }));

const axisDefinition = v.looseObject({
  axisId: filled,
  displayName: filled,
  description: text,
  scope,
  status,
  inclusionCriteria: prose,
  typicalSources: prose,
  examples,
  nonExamples: examples,
  notes: v.nullish(prose),
});

const axisPackage = v.looseObject({
  packageId: filled,
  packageName: filled,
  version: filled,
  status,
  scope,
  description: text,
  axes: v.array(v.looseObject({ axisDefinition, constraints: v.optional(v.unknown()), notes: v.nullish(prose) })),
  supportedIntentKinds: v.array(text),
  supportedConcerns: v.array(v.picklist(["environment", "operator", "system", "verification"])),
  supportedIntentLevels: v.array(
    v.picklist([
      "system_purpose",
      "design_principle",
      "blackbox_behavior",
      "design_representation",
      "physical_representation",
    ]),
  ),
  reviewGuidance: v.nullish(prose),
  inferenceGuidance: v.nullish(prose),
  supersedesPackageId: v.nullish(filled),
});

const profile = v.looseObject({
  profileId: filled,
  packages: v.array(v.looseObject({ packageId: filled, packageVersion: filled, axes: v.nullish(v.array(filled)) })),
});

const snapshot = v.looseObject({
  intentSnapshotId: filled,
  profileId: filled,
  createdAt: v.optional(instant),
  elements: v.array(
    v.looseObject({
      intentId: filled,
      axisId: v.nullable(filled),
      label: filled,
      mitigates: v.nullish(v.union([filled, v.array(filled)])),
    }),
  ),
});

/** The build publishes each as `intent-NAME.schema.json`. */
export const INTENT_SCHEMAS = { decision, package: axisPackage, axis: axisDefinition, profile, snapshot };

export type IntentDecision = v.InferOutput<typeof decision>;
export type AxisPackage = v.InferOutput<typeof axisPackage>;
export type Profile = v.InferOutput<typeof profile>;
export type PackageUse = Profile["packages"][number];
export type IntentSnapshot = v.InferOutput<typeof snapshot>;
export type IntentElement = IntentSnapshot["elements"][number];
