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

const withLayouts = (layouts, files) => project({ ".specweave/config.json": JSON.stringify({ layouts }), ...files });

const FEATURE = {
  "specs/001-a/spec.md":
    "# A\n\n### User Story 1 - Save\n\n**Acceptance Scenarios**:\n\n1. **Given** a draft, **When** saved, **Then** kept\n\n- **FR-001**: MUST save\n",
  "specs/001-a/tasks.md": "- [X] T001 [US1] One (FR-001)\n- [ ] T002 [US1] Two\n",
};

test("a new title keeps the requirement that the old one cited", () => {
  const repo = withLayouts(["spec-kit"], FEATURE);
  repo.sw("task", "edit", "T001", "Reworded");
  expect(repo.read("specs/001-a/tasks.md")).toContain("- [X] T001 [US1] Reworded (FR-001)\n");
});

test("a task that has only a story's tag is briefed with that story's scenarios", () => {
  expect(withLayouts(["spec-kit"], FEATURE).sw("do")).toContain("a draft");
});

test("deleting a task list with open tasks draws a warning", () => {
  const repo = withLayouts(["openspec"], { [`${CHANGE}/proposal.md`]: "## Why\n", [`${CHANGE}/tasks.md`]: HALF });
  repo.git("rm", `${CHANGE}/tasks.md`);
  expect(repo.json("check").findings).toMatchObject([{ rule: "increment-unfinished", severity: "warning" }]);
});

test("a remedy shows a task in the form of its own tool", () => {
  const repo = withLayouts(["openspec"], { [`${CHANGE}/tasks.md`]: "### T-001: Build\n" });
  expect(JSON.stringify(repo.json("validate", "add-export").findings)).toContain("- [ ] 1.1 Title");
});

test("two specs of one name each get commands that work", () => {
  const repo = withLayouts(["kiro"], { ".kiro/specs/export/tasks.md": HALF, ".kiro/specs/web/export/tasks.md": HALF });
  expect(repo.sw("do", ".kiro/specs/web/export")).toContain("--in .kiro/specs/web/export");
  expect(repo.sw("do", "export")).toContain("--in export");
  repo.sw("task", "done", "1.2", "--in", "export");
  expect(repo.read(".kiro/specs/web/export/tasks.md")).toBe(HALF);
});

test("a change in a package of a monorepo is left for OpenSpec to archive", () => {
  const repo = withLayouts([{ layout: "openspec", folder: "api/openspec/changes" }], {
    [`api/${CHANGE}/tasks.md`]: HALF,
    [`api/${CHANGE}/specs/export/spec.md`]: "## ADDED Requirements\n",
  });
  expect(repo.sw("task", "done", "1.2")).toContain("(cd api && openspec archive add-export)");
});

test("a criterion that the ledger has met is no reason for a warning on closing", () => {
  const folder = ".specweave/increments/0001-a";
  const repo = project({
    [`${folder}/spec.md`]:
      "# A\n\n## Acceptance Criteria\n\n- [ ] AC-01: Rows\n\n## Tasks\n\n### T-01 Write\n- AC: AC-01\n",
    [`${folder}/metadata.json`]: '{ "status": "active" }',
    [`${folder}/ledger.jsonl`]: "",
  });
  repo.sw("task", "done", "T-01", "--note", "It ran");
  repo.sw("done");
  expect(repo.json("check").findings).toEqual([]);
});
