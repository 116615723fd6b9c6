import { describe, expect, it } from "vitest";
import { lacksTask } from "../../../../src/documents/increments/criteria.js";
import { findIncrement, summarize } from "../../../../src/documents/increments/increments.js";
import { detectLayouts } from "../../../../src/documents/increments/layouts/detect.js";
import { nextTask } from "../../../../src/documents/increments/tasks/order.js";
import { graphOf } from "../../../../src/graph/graph.js";
import { statusOf } from "../../../../src/work/status.js";
import { projectWith } from "../../../support/fixtures.js";
import { settings } from "../../../support/judge.js";
import { incrementsIn, LAYOUTS, lines, onlyIn, summariesIn } from "./support.js";

const FEATURE = "specs/007-export";
const SPEC = ".kiro/specs/export";
const CHANGE = "openspec/changes/add-export";

const idsOf = (items) => items.map(({ id }) => id);

describe("what the boxes mean", () => {
  it.each([
    [FEATURE, "- [X] T001 A\n- [x] T002 B\n\n- [P] marks shared work", "completed", 2, 2],
    [FEATURE, "- [x] T001 A\n- [~] T002 Deferred\n- [-] T003 C", "active", 3, 1],
    [FEATURE, "- [ ] T001 A\n```\n- [x] T002 An example\n```", "backlog", 1, 0],
    [FEATURE, "### T001 A heading\n- [x] One step\n- [ ] Another", "active", 2, 1],
    [SPEC, "- [-] 1. A\n- [ ] 2. B", "active", 2, 0],
    [SPEC, "- [~] 1. Queued", "backlog", 1, 0],
    [SPEC, "- [x] 1. A\n- [ ]* 1.1 B\n- [ ]\\* 1.2 C\n- [ ] 1.3* D", "completed", 4, 1],
    [SPEC, "- [x] 1. A\n- [ ] **2. Bold, and not optional**", "active", 2, 1],
    [SPEC, "- [x] 1. Ticked over its child\n- [ ] 1.1 B", "active", 2, 1],
    [SPEC, "This spec is retired.", "backlog", 0, 0],
    [CHANGE, "- [x] 1.1 A\n- [ X ] 1.2 B\n- [-] 1.3 C\n- [P] 1.4 D\n- [a](b.md)", "active", 4, 2],
    [CHANGE, "- [x] 1.1 A\n```\n- [ ] 1.2 OpenSpec counts this\n```", "active", 2, 1],
    [CHANGE, "- [x] 1.1 Open until it is archived", "active", 1, 1],
    ["openspec/changes/archive/2026-03-01-old", "- [ ] 1.1 A", "completed", 1, 0],
  ])("%s: %j", async (folder, tasks, status, total, done) => {
    expect(await summariesIn({ [`${folder}/tasks.md`]: lines(tasks) })).toMatchObject([
      { status, tasks: { total, done, skipped: 0 } },
    ]);
  });
});

describe("folders", () => {
  it("reads nothing until the configuration names the layout", async () => {
    expect(await incrementsIn({ ...settings({}), [`${FEATURE}/spec.md`]: "# A\n" })).toEqual([]);
  });

  it("names, numbers and shelves each piece of work", async () => {
    const found = await summariesIn({
      "specs/README.md": "",
      "specs/001-a/spec.md": "# Feature Specification: Sign in\n**Status**: Done\n",
      "specs/001-b/plan.md": "",
      "specs/20260301-101500-c/spec.md": "# 功能规格说明：导出\n",
      "specs/team/ab-002-d/spec.md": "# Export: CSV\n",
      ".kiro/specs/archive/requirements.md": "# Requirements Document\n",
      ".kiro/specs/_archive/old/design.md": "",
      "openspec/changes/2fa-setup/proposal.md": "# Proposal\n",
      "openspec/changes/archive/2026-03-01-add-x/proposal.md": "# Change: Add an X\n",
      "openspec/changes/archive/README.md": "",
    });
    expect(found.map(({ id, number, title, layout, archived }) => [layout, id, number, title, archived])).toEqual([
      ["spec-kit", "001-a", 1, "Sign in", false],
      ["spec-kit", "001-b", 1, "B", false],
      ["spec-kit", "20260301-101500-c", 0, "导出", false],
      ["spec-kit", "ab-002-d", 0, "Export: CSV", false],
      ["kiro", "old", 0, "Old", true],
      ["kiro", "archive", 0, "Archive", false],
      ["openspec", "2fa-setup", 0, "2fa setup", false],
      ["openspec", "2026-03-01-add-x", 0, "Add an X", true],
    ]);
  });

  it("takes a configured folder, also the tool's outer one", async () => {
    const layouts = [
      { layout: "spec-kit", folder: "docs/features" },
      { layout: "kiro", folder: "app/.kiro" },
    ];
    const files = { "docs/features/001-a/spec.md": "", "app/.kiro/specs/b/tasks.md": "", "specs/002-c/spec.md": "" };
    expect(idsOf(await incrementsIn({ ...settings({ layouts }), ...files }))).toEqual(["001-a", "b"]);
  });

  it("reports a task list inside another piece of work", async () => {
    const { problems } = await onlyIn({ [`${SPEC}/design.md`]: "", [`${SPEC}/phase-2/tasks.md`]: "- [ ] 1. A\n" });
    expect(problems).toMatchObject([{ rule: "unreadable", path: `${SPEC}/phase-2/tasks.md` }]);
  });

  it("follows an OpenSpec schema to the task list", async () => {
    const change = await onlyIn({
      "openspec/schemas/lean/schema.yaml": "apply:\n  tracks: todo/*.md\n",
      [`${CHANGE}/.openspec.yaml`]: "schema: lean\n",
      [`${CHANGE}/todo/a.md`]: "- [ ] 1.1 A\n",
      [`${CHANGE}/todo/b.md`]: "- [ ] 2.1 B\n",
    });
    expect(idsOf(change.tasks)).toEqual(["1.1"]);
    expect(change.problems).toMatchObject([{ path: `${CHANGE}/todo/b.md` }]);
  });

  it("finds the one that is meant", async () => {
    const half = "- [x] T001 A\n- [ ] T002 B\n";
    const files = {
      ...LAYOUTS,
      "specs/001-a/tasks.md": half,
      "specs/001-b/tasks.md": half,
      ".kiro/specs/web/cart/tasks.md": "",
      ".kiro/specs/api/cart/tasks.md": "",
    };
    const project = await projectWith(files);
    await expect(findIncrement(project, "1")).rejects.toThrow("more than one");
    await expect(findIncrement(project, "0")).rejects.toMatchObject({ findings: [{ rule: "unknown-id" }] });
    await expect(findIncrement(project, "cart")).rejects.toMatchObject({
      findings: [{ fix: expect.stringContaining(".kiro/specs/api/cart") }],
    });
    expect((await findIncrement(project, "api/cart")).path).toBe(".kiro/specs/api/cart");
    expect((await findIncrement({ ...project, branch: async () => "feat/001-b" }, undefined)).id).toBe("001-b");
    const marked = await projectWith({ ...files, ".specify/feature.json": '{"feature_directory":"specs/001-a"}' });
    expect((await findIncrement(marked, undefined)).id).toBe("001-a");
  });

  it.each([
    [["specs/001-a/tasks.md"], [{ layout: "spec-kit" }]],
    [[".specify/memory/constitution.md"], [{ layout: "spec-kit" }]],
    [["specs/api/spec.md", "lib/specs/001-a/spec.md", "test/fixtures/.kiro/specs/a/tasks.md"], []],
    [
      ["docs/openspec/changes/a/tasks.md", ".kiro/specs/a/design.md"],
      [{ layout: "openspec" }, { layout: "kiro" }],
    ],
    [["web/.specify/a.md", "web/specs/001-a/spec.md"], [{ layout: "spec-kit", folder: "web/specs" }]],
  ])("detects the layouts of %j", async (paths, layouts) => {
    const project = await projectWith(Object.fromEntries(paths.map((path) => [path, ""])));
    expect(await detectLayouts(project, paths)).toEqual(layouts);
  });
});

describe("spec-kit", () => {
  const files = {
    [`${FEATURE}/spec.md`]: lines(
      "# Feature Specification: Export",
      "### User Story 1 - Save a report (Priority: P1) 🎯 MVP",
      "**Acceptance Scenarios**:",
      "1. **Given** a report, **When** I export it,",
      "   **Then** I get a file",
      "1. **Given** no rows, **Then** I am told",
      "### 用户故事 2 — 分享 (优先级: P2)",
      "- Given a file, I can share it",
      "## Requirements",
      "- **FR-001**: Write every row",
      "-   **FR-002a (Quotes)**: Escape them",
      "- **FR-3 Speed.** Stream the rows",
      "- **NFR-001** *(later)*: Use little memory",
      "- **FR-009** is in another feature",
      "- **SC-001**: It takes a minute",
    ),
    [`${FEATURE}/tasks.md`]: lines(
      "- [X] T001 [P] [US1] Write the exporter (FR-001, US1/AC2)",
      "- [ ] **T002** [US2] [BE] Share it (depends on T003)",
      "- [ ] T003 Escape quotes, FR-002a",
    ),
  };

  it("reads stories, scenarios, requirements and what tasks say of them", async () => {
    const feature = await onlyIn(files);
    expect(feature.stories).toMatchObject([
      { id: "US1", title: "Save a report" },
      { id: "US2", title: "分享" },
    ]);
    expect(feature.criteria.map((each) => [each.id, each.met, each.tasks.join(), lacksTask(each)])).toEqual([
      ["US1-AC1", true, "", false],
      ["US1-AC2", true, "T001", false],
      ["US2-AC1", false, "", false],
      ["FR-001", true, "T001", false],
      ["FR-002a", false, "T003", false],
      ["FR-3", false, "", true],
      ["NFR-001", false, "", true],
      ["SC-001", false, "", false],
    ]);
    expect(feature.criteria[0].text).toBe("**Given** a report, **When** I export it, **Then** I get a file");
    expect(feature.tasks.map(({ title }) => title.slice(0, 13))).toEqual([
      "Write the exp",
      "[BE] Share it",
      "Escape quotes",
    ]);
    expect(nextTask(feature)?.id).toBe("T003");
    expect(feature.problems).toEqual([]);
  });

  it("puts them in the graph", async () => {
    const graph = await graphOf(await projectWith({ ...LAYOUTS, ...files }));
    const [task] = graph.named("007-export/T001");
    expect(graph.outOf(task).map(({ type, to }) => [type, to.kind, to.id])).toEqual([
      ["parent", "increment", "007-export"],
      ["implements", "story", "007-export/US1"],
      ["satisfies", "criterion", "007-export/US1-AC2"],
      ["satisfies", "requirement", "007-export/FR-001"],
      ["satisfies", "criterion", "007-export/US1-AC1"],
    ]);
  });

  it("counts many open features as it counts each alone", async () => {
    const many = Object.fromEntries(
      [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((number) =>
        Object.entries(files).map(([path, text]) => [path.replace("007", `00${number}`), text]),
      ),
    );
    const { increments } = await statusOf(await projectWith({ ...LAYOUTS, ...many }), false);
    expect(increments.map(summarize)).toEqual(await summariesIn(many));
    expect(increments).toHaveLength(9);
  });
});

describe("Kiro", () => {
  const requirements = (heading: string) =>
    lines(
      "# Requirements",
      "## 1. Introduction",
      "Text",
      `### ${heading} 1`,
      "1. WHEN a",
      "2. IF b",
      "   1. a detail",
      "3. THE c",
      `### ${heading} 2: Share`,
      "#### 验收标准",
      "1. WHEN d",
    );

  it.each(["Requirement", "需求"])("reads requirements headed %s", async (heading) => {
    const spec = await onlyIn({ [`${SPEC}/requirements.md`]: requirements(heading) });
    expect(spec.stories).toMatchObject([{ id: "R1" }, { id: "R2", title: "Share" }]);
    expect(idsOf(spec.criteria)).toEqual(["R1.1", "R1.2", "R1.3", "R2.1"]);
  });

  it("reads bugfix.md", async () => {
    const text = lines(
      "### Current Behavior (Defect)",
      "1.1 WHEN a",
      "1.2 WHEN b",
      "### Expected Behavior",
      "2.1 WHEN c",
    );
    const { criteria } = await onlyIn({ [`${SPEC}/bugfix.md`]: text });
    expect(criteria.map(({ id, text }) => `${id} ${text}`)).toEqual(["R1.1 WHEN a", "R1.2 WHEN b", "R2.1 WHEN c"]);
  });

  it.each([
    ["_Requirements: 1.1, 2.1_", ["R1.1", "R2.1"]],
    ["_Requirements: 1.1,\n    2.1_", ["R1.1", "R2.1"]],
    ["_Requirements: Requirement 1.1-1.3_", ["R1.1", "R1.2", "R1.3"]],
    ["_Requirements: R1, 2_", ["R1", "R2"]],
    ["**Validates: Requirements 1.2**", ["R1.2"]],
    ["_需求：1.2、2.1_", ["R1.2", "R2.1"]],
    ["_Requirements: All requirements (100% of them)_", []],
    ["_Design: 2.2_", []],
  ])("links a task by %j", async (note, ids) => {
    const { tasks } = await onlyIn({ [`${SPEC}/tasks.md`]: lines("- [ ] 1. Use version 1.5", "", `  - ${note}`) });
    expect([...tasks[0].stories, ...tasks[0].criteria]).toEqual(ids);
  });

  it.each([
    ["a child before its parent", "- [ ] 1. A\n- [ ]* 1.1 B\n- [ ] 1.2 C", "1.2"],
    ["the one in progress", "- [ ] 1. A\n- [-] 2. B", "2"],
    [
      "the earlier wave",
      '- [ ] 1. A\n- [ ] 2. B\n\n```json\n{"waves":[{"id":0,"tasks":["2"]},{"id":1,"tasks":["1"]}]}\n```',
      "2",
    ],
  ])("takes up %s", async (_, tasks, id) => {
    expect(nextTask(await onlyIn({ [`${SPEC}/tasks.md`]: lines(tasks) }))?.id).toBe(id);
  });
});
