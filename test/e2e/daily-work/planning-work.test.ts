import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { criteriaOf } from "../../../src/documents/planning/criteria.js";
import { project, repository } from "../../support/sandbox.js";

test("a spec is worked on: it shows as open, gives its criteria, and is named when the work is done", () => {
  const repo = project({ "docs/formats.md": "# Formats\n" });
  const { path } = repo.json("new", "spec", "Export", "--type", "bug").artifact;
  expect(repo.read(path)).toMatch(/^type: bug$[\s\S]*## Reproduction steps/m);
  repo.replace(path, "type: bug", "source-issue: github:acme/shop#12");
  repo.replace(path, "## Verification", "1. It writes [CSV](../../../formats.md).\n2. It is quick.\n\n## Verification");
  expect(repo.sw("mark", "SPEC-001", "InProgress")).toContain("Living docs rebuilt");
  const url = "https://github.com/acme/shop/issues/12";
  expect(repo.read(".specweave/docs/living/roadmap.md")).toContain(`](${url})`);
  expect(repo.json("status").planning).toMatchObject([{ id: "SPEC-001", sourceIssue: { url } }]);
  expect(repo.sw("context")).toContain("SPEC-001: Export (InProgress");

  const { increment, rules } = repo.json("inc", "Export", "--from", "SPEC-001");
  expect([increment.criteria.total, increment.tasks.total, rules]).toEqual([2, 1, []]);
  repo.sw("task", "done", "1");
  expect(repo.json("done").phases).toMatchObject([{ command: "sw mark SPEC-001 NeedsManualTest" }]);
});

test.each([
  ["1. **AC1:** One\n   more.\n   - detail\n2. [x] Two.", ["One more. detail", "Two."]],
  ["It is done when:\n\n- One.\n- Two.", ["One.", "Two."]],
  ["**Given** a\n\n**When** b\n\n**Given** c", ["**Given** a **When** b", "**Given** c"]],
  ["### Empty\n\n- Given a\n- Then b\n\n### Speed\n\n- One.\n- Two.", ["Empty: Given a Then b", "One.", "Two."]],
  ["| # | Given | Then |\n|---|---|---|\n| 1 | a | b |", ["a; b"]],
  ["<!-- One bullet each. -->", []],
])("reads the criteria in %j", (text, criteria) => {
  expect(criteriaOf(outline(`## Acceptance Criteria\n\n${text}\n\n## Next\n\n- Other.\n`))).toEqual(criteria);
});

test("doctor notices that the block in AGENTS.md is gone, and puts it back", () => {
  const repo = repository();
  repo.sw("init", "--hooks", "none", "--agents", "generic");
  repo.write({ "AGENTS.md": "# Ours\n" });
  expect(repo.json("doctor", "--fix").checks).toContainEqual(
    expect.objectContaining({ name: "agents", status: "repaired" }),
  );
  expect(repo.read("AGENTS.md")).toMatch(/^# Ours\n\n<!-- specwarden:start/);
});
