import { expect, test } from "vitest";
import { about, axisPackage, CONSTRAINT, decision, HAZARD, INTENT, profile, snapshot } from "../../support/intent.js";
import { judged, rulesBroken, without } from "../../support/judge.js";

const held = { ...axisPackage(), ...profile(), ...snapshot(), ...decision("a") };
const retired = axisPackage({ version: "1.1.0", status: "deprecated" }, "retired");

test.each([
  ["an unknown field", decision("b", { ticket: 7 })],
  ["a successor", decision("b", { supersedesDecisionId: "a" })],
  ["an element with no axis", snapshot("v2", [{ ...HAZARD, axisId: null }])],
  ["a deprecating version", retired],
  ["a README", { [`${INTENT}/decisions/README.md`]: "# Decisions\n" }],
  [
    "other line ends",
    Object.fromEntries(Object.entries(held).map(([path, text]) => [path, text.replaceAll("\n", "\r\n")])),
  ],
])("allows %s", async (_, change) => expect(await rulesBroken(held, change)).toEqual([]));

test.each([
  ['"rationale" must not be empty', decision("b", { rationale: " " })],
  ['"decisionAuthor" is missing', decision("b", { decisionAuthor: undefined })],
  ['"decisionType" must be', decision("b", { decisionType: "approve" })],
  ["ISO 8601", decision("b", { decisionTimestamp: "2026-02-30T10:00:00Z" })],
  ["not valid JSON", { [`${INTENT}/decisions/b.json`]: "{" }],
  ["The document must be", { [`${INTENT}/decisions/b.json`]: "null" }],
  ["The ID a is also", decision("0", { decisionRecordId: "a" })],
  ["no valid snapshot v9", decision("b", about(HAZARD, "v9"))],
  ["no element H-9", decision("b", about({ ...HAZARD, intentId: "H-9" }))],
  ["is hazard, not uca", decision("b", about({ ...HAZARD, axisId: "uca" }))],
  ["no valid decision z", decision("b", { supersedesDecisionId: "z" })],
  ["is about H-1, not SC-1", decision("b", { ...about(CONSTRAINT), supersedesDecisionId: "a" })],
  ["cycle", { ...decision("b", { supersedesDecisionId: "c" }), ...decision("c", { supersedesDecisionId: "b" }) }],
  ["not active", { ...profile("narrow", { axes: ["uca"] }), ...snapshot("v2", [HAZARD], "narrow") }],
  ["listed twice", snapshot("v2", [HAZARD, HAZARD])],
  ["in no snapshot", snapshot("v2", [{ ...CONSTRAINT, mitigates: ["H-9"] }])],
  ["no valid profile", snapshot("v2", [HAZARD], "brakes")],
  ["no package safetyHazard@3", profile("next", { packageVersion: "3" })],
  ["has no axis mode", profile("next", { axes: ["mode"] })],
  ["deprecated", { ...retired, ...profile("next", { packageVersion: "1.1.0" }) }],
])("refuses a new record: %s", async (words, change) => {
  const [first] = await judged(held, change);
  expect(first).toMatchObject({ rule: "decision-invalid", message: expect.stringContaining(words) });
  expect(Object.keys(change)).toContain(first.path);
  expect(first.line).toBeGreaterThan(0);
});

test.each([
  ["decision", decision("a", { rationale: "Another reason" })],
  ["snapshot", snapshot("v1", [HAZARD])],
  ["profile", profile("doors", { axes: ["hazard", "safetyConstraint"] })],
  ["package", axisPackage({ description: "Reworded" })],
])("seals a %s against edits and deletion", async (_, change) => {
  expect(await rulesBroken(held, change)).toEqual(["decision-sealed"]);
  expect(await rulesBroken(held, without(change))).toEqual(["decision-sealed"]);
});

test("leaves a profile and a package open until a snapshot rests on them", async () => {
  const change = { ...axisPackage({ description: "Reworded" }), ...profile("doors", { axes: ["uca"] }) };
  expect(await rulesBroken({ ...axisPackage(), ...profile() }, change)).toEqual([]);
});

test("lets a default package in use be copied but not redefined", async () => {
  const uncopied = { ...profile(), ...snapshot() };
  expect(await rulesBroken(uncopied, axisPackage())).toEqual([]);
  expect(await rulesBroken(uncopied, axisPackage({ description: "Reworded" }))).toEqual(["decision-sealed"]);
});

test("holds a deprecation against new profiles only, and old faults against nobody", async () => {
  const before = { ...held, ...retired, ...decision("old", { rationale: "" }) };
  expect(await rulesBroken(before, profile("next"))).toEqual(["decision-invalid"]);
  expect(await rulesBroken(before, snapshot("v2"))).toEqual([]);
});
