import fc from "fast-check";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { readSpec, tickCriteria } from "../../../src/documents/increments/spec/spec.js";
import { withDependencies } from "../../../src/documents/increments/tasks/dependencies.js";
import { appendTasks, setTaskStatus } from "../../../src/documents/increments/tasks/edit.js";
import { asTaskList, readTasks } from "../../../src/documents/increments/tasks/tasks.js";
import { setTaskTitle } from "../../../src/documents/increments/tasks/title.js";

const read = (text: string) => readTasks(outline(text));
const ids = (text: string) => read(text).tasks.map(({ id }) => id);
const list = (...items: string[]) => items.map((item) => `- [ ] ${item}\n`).join("");

describe("a list task's name", () => {
  test.each([
    ["- [ ] 1. Store\n  - [ ] 1.1 Table\n- [ ] 2. Route\n", ["1", "1.1", "2"]],
    [list("1 Store", "1.1 table", "2 Route"), ["1", "1.1", "2"]],
    [list("**3.** Store", "4\\. Route", "Task 5: Ship", "F1. Fix", "0.V Verify"), ["3", "4", "5", "F1", "0.V"]],
    ["- [ ]* 1.2 Test\n- [ ]\\* 1.3 Test\n- [ ] 7.9* Test\n", ["1.2", "1.3", "7.9"]],
    [list("Wait", "3 retries", "1.5 seconds", "S3 uploads", "S3: a bucket"), ["1", "2", "3", "4", "5"]],
    ["1. [ ] Store\n   - [ ] Table\n2. [ ] Route\n", ["1", "item-2", "2"]],
    ["1. [ ] Store\n1. [ ] Route\n", ["1", "2"]],
    ["- [ ] T-001 Store\n  - [ ] Table\n- [ ] T-002 Route\n", ["T-001", "item-2", "T-002"]],
  ])("%j", (text, expected) => {
    expect(ids(text)).toEqual(expected);
    expect(read(text).problems).toEqual([]);
  });

  test("is no part of its title", () => {
    expect(read(list("**1.1** Store", "2. **Route**")).tasks).toMatchObject([
      { title: "Store" },
      { title: "**Route**" },
    ]);
  });

  test.each([list("1. a", "2. b", "2. c"), list("T-2 a", "T-1 b", "T-001 c")])("is reported if repeated: %j", (text) =>
    expect(read(text).problems).toMatchObject([{ line: 3, message: expect.stringContaining("also") }]),
  );

  test.each([
    [list("1. a", "1.1 b", "2. c", "2.1 d"), "- [ ] 3. New\n"],
    [list("1.1 a", "2.1 b", "2.2 c"), "- [ ] 2.3 New\n"],
  ])("goes on from %j", (text, added) => expect(appendTasks(text, [{ title: "New" }])).toBe(text + added));
});

describe("pasted text", () => {
  test.each(["### T\u2011002", "### T–002", "### T\\-002", "### t-002", "###\u00a0T-002", "###\u3000**T—002**"])(
    "%j is a task, and keeps its spelling when ticked",
    (start) => {
      const text = (status: string) => `### T-001: One ✅\n\n${start}: Two\n**Status**: ${status}\n`;
      expect(read(text("[ ]")).tasks[1]).toMatchObject({ id: "T-002", title: "Two", status: "open" });
      expect(setTaskStatus(text("[ ]"), ["T-002"], "done")).toBe(text("[x]"));
    },
  );

  test.each([
    ["- [\u00a0] a", "- [x] a"],
    ["-\u00a0[\u3000] a", "-\u00a0[x] a"],
    ["- \\[ \\] a", "- \\[x\\] a"],
    ["- \\[ ] a", "- \\[x] a"],
    ["### \\[ \\] T-1: a", "### \\[x\\] T-1: a"],
    ["### T-1: a\n**Status**: \\[ \\] pending", "### T-1: a\n**Status**: \\[x\\] completed"],
  ])("%j is open, and can be ticked", (before, after) => {
    expect(read(before).tasks).toMatchObject([{ title: "a", status: "open" }]);
    expect(setTaskStatus(before, ids(before), "done")).toBe(after);
    expect(read(after).tasks).toMatchObject([{ status: "done" }]);
  });

  test("a key of the front matter without its space is reported", () =>
    expect(readSpec(outline("---\nstatus:paused\n---\n")).problems).toMatchObject([{ line: 2 }]));

  test("criteria and the links to them are read", () => {
    const spec = "###\u00a0us-001: A\n\n- \\[ \\] **AC‑US1‑01**: b\n- [ ] ac-us1-02: c\n";
    expect(readSpec(outline(spec)).criteria).toMatchObject([
      { id: "AC-US1-01", text: "b", story: "US-001", ticked: false },
      { id: "AC-US1-02", text: "c", ticked: false },
    ]);
    expect(tickCriteria(spec, ["AC-US1-01"], true)).toBe(spec.replace("\\[ \\]", "\\[x\\]"));
    expect(read("### T-1: a\n**AC**: AC–US1–01, ac-us1-02\n").tasks[0]?.criteria).toEqual(["AC-US1-01", "AC-US1-02"]);
  });

  test.each([
    ["- [x] a\n  [ ] b\n", 2],
    ["- [x] a - [ ] b\n", 1],
    ["- [x] a\n  x- [ ] b\n", 2],
    ["### T-1: a ✅\n### Ｔ-2: b\n**Status**: [ ]\n", 2],
    ["### T-1: a\n**Status**: [x]\n\n**T_2: b**\n**Status**: [ ] pending\n", 5],
    ["- [x] a\n– [ ] b\n", 2],
    ["- [x] a\n- ［ ］ b\n", 2],
    ["### T-1: a\n- [x] b\n-[ ] c\n", 3],
    ["### T-1: a\nWrite it. **Status**: done\n", 2],
  ])("what %j hides is reported", (text, line) => expect(read(text).problems).toMatchObject([{ line }]));
});

describe("wrapped and joined lines", () => {
  test("a title and a criterion keep their whole sentence", () => {
    const { tasks } = read("- [ ] Drop it after\n      the backup\n  **Size**: S\n- [ ] 备份\n以后\n");
    expect(tasks.map(({ title }) => title)).toEqual(["Drop it after the backup", "备份以后"]);
    const spec = readSpec(
      outline("- [ ] **AC-1**: Never a row\n      that\n      AC-9 hides\n\n**AC-2**: b\n**AC-3**: c\n"),
    );
    expect(spec.criteria.map(({ text }) => text)).toEqual(["Never a row that AC-9 hides", "b", "c"]);
  });

  test("a criterion that was run into another is reported", () =>
    expect(readSpec(outline("**AC-1**: a **AC-2**: b\n")).problems).toMatchObject([{ line: 1 }]));

  test.each([
    ["**Status**:\nDone work is listed below", "open"],
    ["**Status**: [ ]\nDeferred loading is next", "open"],
    ["**Status**: not\ndone", "open"],
    ["**Note**: Show **Status**: done\n**Status**: [ ]", "open"],
    ["**Note**: Show **Status**: done **Status**: [ ]", "open"],
    ["- [ ] Show **Status**: [x] on the card", "open"],
    ["**Note**: `a **Status**: done`", "open"],
    ["Write it. **Status**: [x] completed", "done"],
    ["Size: S Status: done", "done"],
  ])("%j is %s", (body, status) => expect(read(`### T-1: a\n${body}\n`).tasks).toMatchObject([{ status }]));

  test("tasks read the same, and can be marked, after Prettier has wrapped them at any width", async () => {
    const status = fc.constantFrom("open", "done", "skipped" as const);
    const task = fc.record({
      title: fc.constantFrom("Write it", "Drop the old table only after the backup has been verified twice"),
      stories: fc.subarray(["US-001", "US-002"]),
      criteria: fc.subarray(["AC-US1-01", "AC-US1-02", "AC-US2-01", "AC-US2-02"]),
    });
    const meaning = (text: string) =>
      read(text).tasks.map(({ id, title, status, stories, criteria }) => ({ id, title, status, stories, criteria }));
    const start = fc.constantFrom("# Tasks\n", "# Tasks\n\n- [ ] 1. Plan\n");
    const width = fc.integer({ min: 10, max: 130 });
    const holds = fc.asyncProperty(
      start,
      fc.array(task, { minLength: 1, maxLength: 3 }),
      status,
      status,
      width,
      async (text, added, first, second, printWidth) => {
        const open = appendTasks(text, added);
        const written = setTaskStatus(open, ids(open), first);
        const wrapped = await format(written, { parser: "markdown", proseWrap: "always", printWidth });
        expect(meaning(wrapped)).toEqual(meaning(written));
        expect(read(wrapped).problems).toEqual([]);
        const marked = (source: string) => meaning(setTaskStatus(source, ids(source), second));
        expect(marked(wrapped)).toEqual(marked(written));
      },
    );
    await fc.assert(holds, { seed: 7, numRuns: 150 });
  });
});

describe("dependencies", () => {
  const ordered = (text: string) => withDependencies(asTaskList(outline(text)), read(text).tasks);
  const three = "### T-001: a\n### T-002: b\n### T-003: c\n### T-004: d\n";
  test.each([
    ["**Dependencies**: T-001, T-003", ["T-001", "T-003"]],
    ["**Depends on**: T001-T003", ["T-001", "T-002", "T-003"]],
    ["**Size**: S **Blocked\nby**: T-001 through\nT-002 **Status**: [ ]", ["T-001", "T-002"]],
    ["**Dependencies**:\n- T-001 (it opens port 80)\n- t-002", ["T-001", "T-002"]],
    ["**Dependencies**: All previous", ["T-001", "T-002", "T-003"]],
    ["**Dependencies**: None", []],
    ["**Dependencies**: `sqlite3`, ADR-0002, 0007/T-001, 2 reviews, Phase 1", []],
    ["**Dependencies**: T-009", ["T-009"]],
    ["It depends on T-002 and T-003.", ["T-002", "T-003"]],
    ["Unlike T-002, it depends on 3 servers.", []],
    ["\n## Order\n\n- T-004 depends on T-001\n- T-002 blocks T-003, T-004", ["T-001", "T-002"]],
  ])("%j", (body, expected) => expect(ordered(`${three}${body}\n`)[3]?.dependsOn).toEqual(expected));

  test.each([
    [list("T010 a", "T011 b (depends on T010)"), ["T010"]],
    [list("1.2 A", "2. B", "3. C\n  - **Dependencies:** Tasks 1.2, 2"), ["1.2", "2"]],
    [list("1. A", "2. B\n  - _Depends on: 1_"), ["1"]],
  ])("%j", (text, expected) => expect(ordered(text).at(-1)?.dependsOn).toEqual(expected));
});

test.each([
  ["### **T-001: Old** ✅ <!-- c -->\r\nText\r\n", "### **T-001: New** ✅ <!-- c -->\r\nText\r\n"],
  ["### T-001\n", "### T-001: New\n"],
  ["### T-001 [RED]: Old ✅\n", "### T-001: [RED] New\n\n**Status**: [x] completed\n"],
  ["* [x] 1.1 Old and\n      long\n  - A note\n", "* [x] 1.1 New\n  - A note\n"],
  ["- [ ] T002 [P] Old (AC-01) (soon) (depends on T001)\n", "- [ ] T002 [P] New (AC-01) (depends on T001)\n"],
])("a new title for %j", (before, after) => expect(setTaskTitle(before, 0, "New")).toBe(after));

test("a title that would be read as an ID is not written", () =>
  expect(setTaskTitle("- [ ] Old\n", 0, "T-004 first")).toBeUndefined());

test.each([
  ["- [x] a\n- [\n  ] b\n", 2],
  ["- [x] a - \\[\n  \\] b\n", 1],
  ["### T-001: One ✅\n\n### Ｔ－００２: Two\n", 3],
])("open work in %j cannot be read, and keeps the increment open", (text, line) =>
  expect(read(text).unreadOpen).toMatchObject([{ line }]),
);
