import { expect, test } from "vitest";
import { draftOf } from "../../../src/work/open/request.js";
import { decision, profile, snapshot } from "../../support/intent.js";
import { project } from "../../support/sandbox.js";

test.each([
  ["0001-core", "core"],
  ["0012: Core", "core"],
  ["404 page", "404-page"],
  ["2026-plan", "2026-plan"],
])("the title %j gives the slug %j", (title, slug) => expect(draftOf(title, {}).slug).toBe(slug));

test("a new capability takes the next number of any branch, and one without a design is named", () => {
  const spec = (name: string, number: string) => ({
    [`openspec/specs/${name}/spec.md`]: `# SPEC-${number}: ${name}\n`,
  });
  const repo = project(spec("login", "0003"));
  repo.git("switch", "--quiet", "--create", "other");
  repo.write(spec("search", "0004")).commit();
  repo.git("switch", "--quiet", "main");
  expect(repo.json("new", "capability", "Export").artifact).toMatchObject({ id: "export", title: "Export" });
  expect(repo.read("openspec/specs/export/spec.md")).toMatch(/^# SPEC-0005: Export\n/);
  repo.sw("inc", "Work", "--task", "Do it");
  expect(repo.json("validate").findings).toMatchObject([
    { rule: "design-missing", path: "openspec/specs/login/spec.md" },
  ]);
});

test("an intent record is shown, found and listed with its rationale", () => {
  const later = decision("DR-002", { rationale: "Fixed by the *interlock*", supersedesDecisionId: "DR-001" });
  const repo = project({ ...profile(), ...snapshot(), ...decision("DR-001"), ...later });
  expect(repo.sw("show", "DR-001")).toMatch(/superseded.*Seen in the trial.*Safety team.*DR-002/s);
  expect(repo.json("search", "trial").artifacts).toMatchObject([{ id: "DR-001" }]);
  repo.sw("sync");
  expect(repo.read(".specweave/docs/living/intent.md")).toContain("Fixed by the \\*interlock\\*");
});
