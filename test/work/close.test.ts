import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planClose } from "../../src/work/close/close.js";
import { AT, acting, failing } from "../support/acting.js";
import { increment } from "../support/fixtures.js";

const close = (kind, id?) => (project, around) => planClose(project, around, id, { kind, reason: "No time" });

const TASKS = `${AT}/0001-a/tasks.md`;
const HEIR = `${AT}/0002-a-continued`;

const moving = (tasks, spec = "# A\n") =>
  acting({ ...increment("0001-a"), [TASKS]: tasks, [`${AT}/0001-a/spec.md`]: spec }, close("move"));
const afterTemplate = (text) =>
  text
    .slice(text.lastIndexOf("-->") + 3)
    .replace("## Task list", "")
    .trim();

describe("close", () => {
  it.each([
    ["move", "completed", ["done"]],
    ["cut", "completed", ["done", "skipped"]],
    ["abandon", "abandoned", ["done", "open"]],
  ])("--%s records the reason", async (kind, status, tasks) => {
    const [closed] = (await acting(increment("0001-a", "paused", "x "), close(kind))).increments;
    expect([closed.status, closed.tasks.map((task) => task.status)]).toEqual([status, tasks]);
    expect(closed.metadata.closure).toEqual({
      kind,
      reason: "No time",
      at: expect.stringMatching(/^2026-03-14T09:30:00[+-]\d\d:\d\d$/),
    });
  });

  it("can only abandon what was never started", async () => {
    const files = increment("_backlog/0001-a", "backlog");
    expect((await acting(files, close("abandon", "1"))).increments).toMatchObject([{ status: "abandoned" }]);
    expect((await failing(files, close("cut", "1"))).rule).toBe("wrong-status");
  });

  it("makes no empty increment", async () => {
    expect((await failing(increment("0001-a", "active", "x"), close("move"))).rule).toBe("nothing-to-move");
  });
});

describe("close --move", () => {
  it("takes tasks whole, with their stories and criteria", async () => {
    const kept = "# Tasks\r\n\r\n## US-001\r\n\r\n### T-001: Done\r\n**Status**: [x]\r\n\r\n";
    const body = "**Satisfies ACs**: AC-US1-02\n\n```md\n### T-009: Not a task\n```\n#### Notes\nSee [the plan][plan].";
    const end = "## Links\r\n\r\n[plan]: plan.md\r\n";
    const spec = [
      "---\ntitle: A\nproject: web\n---",
      "### US-001: Export\nAs a clerk.\n- [x] **AC-US1-01**: Met\n  long ago\n- [ ] **AC-US1-02**: Open\n  still",
      "### US-002: Print\n- [x] **AC-US2-01**: Met",
      "## Other\n- [ ] **AC-07**: No task names this\n",
    ].join("\n\n");
    const tasks = kept + `### T-002: Open\n${body}\n\n---\n\n`.replaceAll("\n", "\r\n") + end;
    const { files, increments } = await moving(tasks, spec);
    expect(files[TASKS]).toBe(kept + end);
    expect(afterTemplate(files[`${HEIR}/tasks.md`])).toBe(
      `### T-002: Open\n**User Story**: US-001\n${body}\n\n[plan]: ../0001-a/plan.md`,
    );
    expect(afterTemplate(files[`${HEIR}/spec.md`])).toBe(
      "### US-001: Export\nAs a clerk.\n- [ ] **AC-US1-02**: Open\n  still\n\n## Acceptance criteria\n\n- [ ] **AC-07**: No task names this",
    );
    expect(increments[1]).toMatchObject({ status: "backlog", project: "web", problems: [] });
  });

  it("takes list items with what is indented below them", async () => {
    const { files } = await moving("- [x] A\n    - [ ] B\n\n      More.\n      - [ ] C\n- [ ] D\n\nThe end.\n");
    expect(files[TASKS]).toBe("- [x] A\n\nThe end.\n");
    expect(afterTemplate(files[`${HEIR}/tasks.md`])).toBe("- [ ] B\n\n  More.\n  - [ ] C\n- [ ] D");
  });

  it("takes a task's row in a table", async () => {
    const head = "| Task | Status |\n|---|---|\n";
    const { files } = await moving(`${head}| T-001 | done |\n| T-002 | blocked |\n\n## T-001: A\n## T-002: B\n`);
    expect(files[TASKS]).toBe(`${head}| T-001 | done |\n\n## T-001: A\n`);
    expect(afterTemplate(files[`${HEIR}/tasks.md`])).toBe(
      "| Task  | Status  |\n| ----- | ------- |\n| T-002 | blocked |\n\n## T-002: B",
    );
  });

  it("neither loses nor doubles a task", async () => {
    const task = fc.record({ box: fc.constantFrom(" ", "x", "-", "~"), depth: fc.nat(2), body: fc.boolean() });
    const tasks = fc.array(task, { maxLength: 8 }).filter((all) => all.some(({ box }) => box === " "));
    await fc.assert(
      fc.asyncProperty(tasks, fc.boolean(), fc.constantFrom("\n", "\r\n"), async (all, listed, eol) => {
        const lines = all.flatMap(({ box, depth, body }, at) => [
          listed ? `${"  ".repeat(depth)}- [${box}] Step ${at}` : `##${"#".repeat(depth)} T-${at + 1}: Step ${at}`,
          ...(listed ? [] : [`**Status**: [${box}]`]),
          ...(body ? ["", `${"  ".repeat(depth + 1)}Body`] : []),
        ]);
        const { increments } = await moving(lines.join(eol));
        const titles = (boxes) => all.flatMap(({ box }, at) => (boxes.includes(box) ? `Step ${at}` : []));
        expect(increments.map((each) => each.tasks.map(({ title }) => title))).toEqual([titles("x-"), titles(" ~")]);
        const bodies = increments.flatMap((each) => each.tasksFile.text.match(/Body/g) ?? []);
        expect(bodies).toHaveLength(all.filter(({ body }) => body).length);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});
