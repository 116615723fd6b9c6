import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addTask } from "../../../../src/documents/increments/actions/tasks.js";
import { planClose } from "../../../../src/work/close/close.js";
import { planDone } from "../../../../src/work/close/done.js";
import { acting, failing } from "../../../support/acting.js";
import { LAYOUTS, lines, marking } from "./support.js";

const FEATURE = "specs/007-export";
const SPEC = ".kiro/specs/export";
const CHANGE = "openspec/changes/add-export";
const ARCHIVED = "openspec/changes/archive/2026-03-14-add-export";

const done = (project, around) => planDone(project, around, undefined);
const close = (kind, id?) => (project, around) => planClose(project, around, id, { kind, reason: "No time" });

describe("tasks", () => {
  it("ticks and unticks by one character", async () => {
    const item = fc.record({ mark: fc.constantFrom(" ", "-", "~", "x"), star: fc.constantFrom("", "*", "\\*") });
    const list = fc.array(item, { minLength: 1, maxLength: 6 });
    const cases = [fc.constantFrom(FEATURE, SPEC, CHANGE), list, fc.nat(), fc.constantFrom("\n", "\r\n")] as const;
    await fc.assert(
      fc.asyncProperty(...cases, async (folder, items, pick, eol) => {
        const before = items
          .map(({ mark, star }, at) => `- [${mark}]${star} 1.${at + 1} Do${eol}  - A note${eol}`)
          .join("");
        const index = pick % items.length;
        const status = items[index].mark === "x" ? "open" : "done";
        const path = `${folder}/tasks.md`;
        const after = await acting({ ...LAYOUTS, [path]: before }, marking(status, [`1.${index + 1}`], { in: folder }));
        expect(after.edits).toHaveLength(1);
        expect(after.files[path]).toHaveLength(before.length);
        expect([...before].filter((character, at) => character !== after.files[path][at])).toHaveLength(1);
        expect(after.increments[0].tasks[index].status).toBe(status);
      }),
      { numRuns: 60 },
    );
  });

  it.each([
    [FEATURE, "- [ ] T001 A", "- [X] T001 A"],
    [FEATURE, "- [ ] T001 A\n- [x] T002 B", "- [x] T001 A\n- [x] T002 B"],
    [SPEC, "- [ ]* 1. A", "- [x]* 1. A"],
  ])("ticks in the style of %s: %j", async (folder, before, after) => {
    const { files } = await acting({ ...LAYOUTS, [`${folder}/tasks.md`]: before }, marking("done", ["1"]));
    expect(files[`${folder}/tasks.md`]).toBe(after);
  });

  it.each([FEATURE, SPEC, CHANGE])("writes no skipped box in %s", async (folder) => {
    const { findings } = await failing(
      { ...LAYOUTS, [`${folder}/tasks.md`]: "- [ ] 1. A\n" },
      marking("skipped", ["1"]),
    );
    expect(findings[0].fix).toContain("--cut");
  });

  it.each([
    [FEATURE, "- [X] T009 A\n\n## Notes\n", ["FR-001"], "- [X] T009 A\n- [ ] T010 New (FR-001)\n\n## Notes\n"],
    [
      SPEC,
      "- [x] 2. A\n- [x] 2.1 B\n  - Note\n",
      ["1.1"],
      "- [x] 2. A\n- [x] 2.1 B\n  - Note\n\n- [ ] 3. New\n  - _Requirements: 1.1_\n",
    ],
    [CHANGE, "## 2. B\n\n- [x] 2.1 A\n", [], "## 2. B\n\n- [x] 2.1 A\n- [ ] 2.2 New\n"],
    [
      CHANGE,
      "- [ ] 2.1 A\n- [ ] 2.1.1 B\n- [ ] 3 retries\n",
      [],
      "- [ ] 2.1 A\n- [ ] 2.1.1 B\n- [ ] 3 retries\n- [ ] 2.2 New\n",
    ],
    [CHANGE, "- [ ] 1.1 A\n## 2. B\n- [ ] C\n", [], "- [ ] 1.1 A\n## 2. B\n- [ ] C\n- [ ] 2.1 New\n"],
    [CHANGE, undefined, [], "# Tasks\n\n## 1. Implementation\n\n- [ ] 1.1 New\n"],
  ])("adds a task to %s as its tool would", async (folder, before, satisfies, after) => {
    const files = {
      ...LAYOUTS,
      [`${FEATURE}/spec.md`]: "- **FR-001**: Text\n",
      [`${SPEC}/requirements.md`]: "### Requirement 1\n1. WHEN a\n",
      [`${CHANGE}/proposal.md`]: "",
      ...(before && { [`${folder}/tasks.md`]: before }),
    };
    const added = await acting(files, (project) => addTask(project, { title: "New", in: folder, satisfies }));
    expect(added.files[`${folder}/tasks.md`]).toBe(after);
    expect(added.result.tasks).toHaveLength(1);
  });
});

describe("closing", () => {
  const requirement = (name) =>
    lines(
      `### Requirement: ${name}`,
      "It SHALL work.",
      "#### Scenario: Used",
      "- **WHEN** used",
      "- **THEN** it works",
    );
  const CAPABILITY = "openspec/specs/export/spec.md";
  const change = (tasks, delta = `## ADDED Requirements\n${requirement("Quotes")}`) => ({
    ...LAYOUTS,
    "README.md": `[plan](${CHANGE}/proposal.md)\n`,
    [CAPABILITY]: `# export\n\n## Requirements\n\n${requirement("Rows")}`,
    [`${CHANGE}/proposal.md`]: "## Why\n",
    [`${CHANGE}/tasks.md`]: tasks,
    [`${CHANGE}/specs/export/spec.md`]: delta,
  });

  it("folds an OpenSpec change and archives it under the day, with no file of ours", async () => {
    const { files, increments } = await acting(change("- [x] 1.1 A\n- [ ] 1.2 Archive the change\n"), done);
    expect(files[CAPABILITY]).toContain("### Requirement: Quotes");
    expect(Object.keys(files).filter((path) => path.startsWith("openspec/changes"))).toEqual(
      ["proposal.md", "specs/export/spec.md", "tasks.md"].map((name) => `${ARCHIVED}/${name}`),
    );
    expect(files["README.md"]).toBe(`[plan](${ARCHIVED}/proposal.md)\n`);
    expect(increments).toMatchObject([{ status: "completed", metadata: { completed: "2026-03-14" } }]);
  });

  it("refuses a change with an open task, or whose name the archive holds", async () => {
    expect((await failing(change("- [ ] 1.1 A\n"), done)).rule).toBe("increment-unfinished");
    expect((await failing({ ...change("- [x] 1.1 A\n"), [`${ARCHIVED}/tasks.md`]: "" }, done)).rule).toBe(
      "file-exists",
    );
  });

  it("deletes an emptied capability only where the change allows that", async () => {
    const removal = change("- [x] 1.1 A\n", "## REMOVED Requirements\n### Requirement: Rows\n");
    expect((await failing(removal, done)).findings[0].fix).toContain("retire_capabilities: true");
    const { files } = await acting({ ...removal, [`${CHANGE}/.openspec.yaml`]: "retire_capabilities: true\n" }, done);
    expect(files[CAPABILITY]).toBeUndefined();
  });

  it("archives an abandoned change with its reason, and folds nothing", async () => {
    const { files, increments } = await acting(change("- [ ] 1.1 A\n"), close("abandon"));
    expect(files[CAPABILITY]).not.toContain("Quotes");
    expect(increments).toMatchObject([{ path: ARCHIVED, status: "abandoned", reason: "No time" }]);
  });

  it("takes the reason for a change that OpenSpec has archived unfinished", async () => {
    const { increments } = await acting(
      { ...LAYOUTS, [`${ARCHIVED}/tasks.md`]: "- [ ] 1.1 A\n" },
      close("cut", "add-export"),
    );
    expect(increments).toMatchObject([{ path: ARCHIVED, status: "completed", reason: "No time" }]);
  });

  it("only says whether a spec-kit feature or a Kiro spec is complete", async () => {
    expect((await acting({ ...LAYOUTS, [`${SPEC}/tasks.md`]: "- [x] 1. A\n- [ ]* 2. B\n" }, done)).edits).toEqual([]);
    const { findings } = await failing({ ...LAYOUTS, [`${FEATURE}/tasks.md`]: "- [x] T001 A\n- [ ] T002 B\n" }, done);
    expect(findings).toMatchObject([{ rule: "increment-unfinished", line: 2 }]);
  });

  it("closes a feature that was left half done, and keeps its boxes", async () => {
    const tasks = "- [x] T001 A\n- [ ] T002 B\n";
    const { files, increments } = await acting({ ...LAYOUTS, [`${FEATURE}/tasks.md`]: tasks }, close("cut"));
    expect(files[`${FEATURE}/tasks.md`]).toBe(tasks);
    expect(increments).toMatchObject([{ status: "completed", open: false, reason: "No time" }]);
  });
});
