import { expect, test } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";
import { EXPORT, TRACED } from "../../support/traced.js";

test("the next step leads through the tasks to sw done", () => {
  const repo = project({ ...TRACED, "docs/adr/0001-keep.md": record() });
  const briefing = repo.in("docs").sw("do");
  for (const part of ["T-001  Write the rows", "US-001", "It holds every row", "Keep invoices", "sw task done T-001"]) {
    expect(briefing).toContain(part);
  }
  expect(repo.json("task", "done", "1", "t2").tasks).toEqual([
    { id: "T-001", title: "Write the rows", status: "done", line: 3 },
    { id: "T-002", title: "Escape the cells", status: "done", line: 10 },
  ]);
  expect(repo.sw("task", "add", "Try", "it", "--satisfies", "AC-US1-03")).toContain("[ ] T-003  Try it");
  expect(repo.sw("status")).toContain(
    [
      "0007-export  Export reports  (active)",
      "  Tasks     █████████████░░░░░░░  2/3",
      "  Criteria  ███████████████░░░░░  3/4",
      "",
      "Next: sw do  T-003 Try it",
    ].join("\n"),
  );
  expect(repo.sw("task", "skip", "3")).toContain("Next: sw task done AC-US1-03");
  expect(repo.sw("task", "done", "AC-US1-03")).toContain("Next: sw done");
  expect(repo.json("do")).toMatchObject({ code: 0, task: null, next: { command: "sw done" } });
  expect(repo.sw("task", "undo", "0007/T-001")).toContain("[ ] AC-US1-01");
  expect(repo.sw("progress", "7")).toMatch(/\[ \] T-001.*\[x\] T-002.*\[-\] T-003/s);
});

test("a dry run and a refusal write nothing", () => {
  const repo = project(TRACED);
  expect(repo.json("task", "done", "2", "--dry-run").edits.map(({ path }) => path)).toEqual([
    `${EXPORT}/tasks.md`,
    `${EXPORT}/spec.md`,
  ]);
  expect(repo.json("task", "done", "1", "9")).toMatchObject({ code: 2, rules: ["unknown-id"] });
  expect(repo.changes()).toBe("");
});

test("commands that show warn and exit 0, where validate fails", () => {
  const old = Array.from({ length: 9 }, (_, at) => increment(`001${at}-old`, "completed", "x"));
  const repo = project(Object.assign({ ...TRACED }, ...old));
  for (const at of old.keys()) repo.write({ [`.specweave/increments/001${at}-old/spec.md`]: "```\n" });
  repo.write({ [`${EXPORT}/metadata.json`]: "{ broken" }).commit();

  expect(repo.json("status")).toMatchObject({ code: 0, rules: ["hooks-missing", "unreadable"] });
  expect(repo.json("status", "--all").findings).toHaveLength(11);
  expect(repo.sw("status", "--all")).toContain("and 6 more warnings");
  expect(repo.json("task", "list")).toMatchObject({ code: 0, rules: ["unreadable"] });
  expect(repo.json("validate")).toMatchObject({ code: 1, rules: ["increment-shape", "criterion-without-task"] });
  expect([repo.json("validate", "10").code, repo.json("validate", "10", "--strict").code]).toEqual([0, 1]);
  expect(repo.changes()).toBe("");
});

test("what sw inc writes holds no placeholder", () => {
  const repo = project();
  repo.sw("inc", "Export reports", "--task", "Write the exporter");
  expect(repo.json("validate", "--strict")).toMatchObject({ code: 0, findings: [] });
});
