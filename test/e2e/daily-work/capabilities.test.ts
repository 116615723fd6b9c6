import { expect, test } from "vitest";
import { capability, deltaOf, requirement, SPEC, section } from "../../support/capabilities.js";
import { increment } from "../../support/fixtures.js";
import { guarded, project } from "../../support/sandbox.js";

const withScenarios = (...names) => requirement("Rows", undefined, names);

test("a delta that another branch made stale merges, and keeps the other scenario unless it names it", () => {
  const repo = guarded({ [SPEC]: capability(withScenarios("Usual")) });
  const trunk = repo.git("branch", "--show-current");
  const DELTA = deltaOf("0001-a");
  repo.git("switch", "-c", "work");
  repo.write({ ...increment("0001-a", "active", "x"), [DELTA]: section("MODIFIED", withScenarios("Mine")) });
  expect(repo.refused()).toContain("delta-conflict");
  repo.write({ [DELTA]: section("MODIFIED", withScenarios("Usual", "Mine")) }).commit();
  repo.git("switch", trunk);
  repo.write({ [SPEC]: capability(withScenarios("Usual", "Theirs")) }).commit();
  repo.git("switch", "work");
  repo.git("merge", "--no-edit", trunk);

  expect(repo.json("done", "--dry-run")).toMatchObject({
    code: 0,
    rules: ["delta-merged"],
    deltas: [{ diff: expect.arrayContaining(["  #### Scenario: Theirs", "+ #### Scenario: Mine"]) }],
  });

  repo.write({ [DELTA]: `${repo.read(DELTA)}#### REMOVED Scenario: Theirs\n` });
  expect(repo.json("validate").deltas).toMatchObject([{ operation: "modified", requirement: "Rows", path: SPEC }]);
  expect(repo.sw("done", "--dry-run")).toContain("+ #### Scenario: Mine");
  expect(repo.read(SPEC)).not.toContain("Mine");
  expect(repo.sw("next")).toMatch(/1 modified\n.*Removed from "Rows":\n *- #### Scenario: Theirs/);
  expect(repo.read(SPEC)).toBe(capability(withScenarios("Usual", "Mine")));
  repo.sw("sync");
  expect(repo.read(".specweave/docs/living/capabilities/export.md")).toContain("Changed by [0001");
  repo.commit();
  expect(repo.json("check", "--all")).toMatchObject({ code: 0, rules: [] });
});

test("check --all warns of weak specs and of conflicts in OpenSpec's changes", () => {
  const repo = project({
    "openspec/specs/export/spec.md": capability(requirement("Rows", "It works.")),
    "openspec/changes/faster/specs/export/spec.md": section("MODIFIED", requirement("Columns")),
  });
  expect(repo.json("check", "--all")).toMatchObject({ code: 0, rules: ["requirement-keyword", "delta-conflict"] });
});
