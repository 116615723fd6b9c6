import { readFileSync } from "node:fs";

export const INTENT = ".specweave/intent";

const file = (path: string, value: object) => ({ [`${INTENT}/${path}.json`]: `${JSON.stringify(value, null, 2)}\n` });

export const axisPackage = (more = {}, name = "safety") =>
  file(`packages/${name}`, { ...JSON.parse(readFileSync("templates/intent/safetyHazard.json", "utf8")), ...more });

export const profile = (profileId = "doors", more = {}) =>
  file(`profiles/${profileId}`, {
    profileId,
    packages: [{ packageId: "safetyHazard", packageVersion: "1.0.0", ...more }],
  });

export const HAZARD = { intentId: "H-1", axisId: "hazard", label: "A door opens in motion" };
export const CONSTRAINT = { intentId: "SC-1", axisId: "safetyConstraint", label: "Interlock", mitigates: ["H-1"] };

export const snapshot = (intentSnapshotId = "v1", elements: object[] = [HAZARD, CONSTRAINT], profileId = "doors") =>
  file(`snapshots/${intentSnapshotId}`, { intentSnapshotId, profileId, elements });

export const about = ({ intentId, axisId, label }, version = "v1") => ({
  intentElement: { intentId, axis: axisId, label, version },
});

export const decision = (id: string, more = {}) =>
  file(`decisions/${id}`, {
    decisionRecordId: id,
    decisionType: "accept",
    ...about(HAZARD),
    decisionAuthor: { name: "Safety team", role: "Reviewer", organization: "Depot" },
    decisionTimestamp: "2026-03-14T09:30:00+01:00",
    sourceArtifacts: [],
    rationale: "Seen in the trial",
    ...more,
  });
