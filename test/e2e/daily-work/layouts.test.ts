import { expect, test } from "vitest";
import { project, repository } from "../../support/sandbox.js";

const CHANGE = "openspec/changes/add-export";
const HALF = "- [x] 1.1 Plan\n- [ ] 1.2 Write\n";

test("init finds other tools' work, and the guard holds for it with no file moved", () => {
  const repo = repository({
    [`${CHANGE}/proposal.md`]: "## Why\n\nClerks ask for it.\n",
    [`${CHANGE}/tasks.md`]: HALF,
    "specs/001-search/design.md": "# Design\n\n## Architecture\n",
    "specs/001-search/tasks.md": "- [ ] T001 Index\n",
  });
  expect(repo.json("init", "--hooks", "git")).toMatchObject({ layouts: ["openspec", "spec-kit"] });
  repo.commit();

  repo.write({ "openspec/changes/archive/.keep": "" });
  repo.git("mv", CHANGE, "openspec/changes/archive/2026-03-01-add-export");
  expect(repo.refused()).toContain("sw close 2026-03-01-add-export --cut");
  repo.sw("close", "2026-03-01-add-export", "--cut", "--reason", "The rest can wait");
  repo.commit();
  expect(repo.read(".specweave/docs/living/increments/add-export.md")).toContain("Clerks ask for it.");

  repo.sw("task", "done", "1");
  expect(repo.sw("done")).toContain("001-search is complete");
  repo.sw("adopt", "--write", "--move");
  expect(repo.has("specs/001-search/design.md")).toBe(true);
});

test("a project that is already set up is unchanged, and doctor suggests the setting", () => {
  const repo = project({
    ".specweave/specwarden.json": '{ "format": 1, "hooks": "none" }\n',
    ".kiro/specs/a/tasks.md": HALF,
  });
  repo.sw("init");
  expect(repo.json("status", "--all").increments).toEqual([]);
  expect(repo.json("doctor").checks.find(({ name }) => name === "layouts")).toMatchObject({
    status: "warning",
    remedy: expect.stringContaining('"layouts": ["kiro"]'),
  });
});
