import fc from "fast-check";
import { expect, test } from "vitest";
import { createDocument } from "../../../src/documents/intent/actions/files.js";
import { intentOf } from "../../../src/documents/intent/intent.js";
import { verifyIntent } from "../../../src/documents/intent/report.js";
import { projectWith } from "../../support/fixtures.js";
import { about, axisPackage, CONSTRAINT, decision, HAZARD, profile, snapshot } from "../../support/intent.js";

const base = { ...profile(), ...snapshot(), ...decision("a") };
const mitigated = decision("c", about(CONSTRAINT));
const verified = async (files) => verifyIntent(await intentOf(await projectWith({ ...base, ...files })));

test.each([
  ["an accepted constraint", mitigated, []],
  ["an undecided constraint", {}, ["unmitigated-hazard"]],
  ["a deferred constraint", decision("c", { ...about(CONSTRAINT), decisionType: "defer" }), ["unmitigated-hazard"]],
  ["a hazard since rejected", decision("b", { decisionType: "reject", supersedesDecisionId: "a" }), []],
  ["two in force", decision("b"), ["intent-conflict"]],
  ["a reworded hazard", { ...mitigated, ...snapshot("v2", [{ ...HAZARD, label: "Other" }]) }, ["intent-changed"]],
  ["a deprecation", { ...mitigated, ...axisPackage({ version: "2", status: "deprecated" }) }, ["deprecated-package"]],
])("verifies %s", async (_, files, rules) => expect((await verified(files)).map(({ rule }) => rule)).toEqual(rules));

test("names the line of the field at fault", async () => {
  const files = decision("b", { rationale: "" });
  const [{ path, line }] = await verified(files);
  expect(files[path].split("\n")[line - 1]).toContain('"rationale"');
});

test("ships four valid packages", async () => {
  const { packages } = await intentOf(await projectWith({}));
  expect([...packages.values()].map(({ data }) => data.axes.length)).toEqual([6, 3, 4, 4]);
});

test("no ID names a file outside its folder", async () => {
  const project = await projectWith({});
  const ids = fc
    .array(fc.oneof(fc.constantFrom("..", "/", "\\"), fc.string({ unit: "binary" })))
    .map((parts) => parts.join(""));
  await fc.assert(
    fc.asyncProperty(ids, async (id) => {
      const { path } = await createDocument(project, "snapshot", id, {});
      expect(path).toMatch(/^\.specweave\/intent\/snapshots\/[^./\\]+\.json$/);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 50 },
  );
});
