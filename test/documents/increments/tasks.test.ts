import { describe, expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { readTasks } from "../../../src/documents/increments/tasks/tasks.js";

const read = (text: string) => readTasks(outline(text));
const LETTERS = { open: "o", done: "x", skipped: "-" };
const statuses = (text: string) =>
  read(text)
    .tasks.map((task) => LETTERS[task.status])
    .join("");
const reported = (text: string) => read(text).problems.map((problem) => problem.line);

describe("headings", () => {
  test.each([
    ["## T-001: Print", "T-001", "Print"],
    ["### T001 - Print", "T001", "Print"],
    ["#### T-01 Print", "T-01", "Print"],
    ["### T-012b: Print", "T-012b", "Print"],
    ["### T-A-01: Print", "T-A-01", "Print"],
    ["### T-1.2: Print", "T-1.2", "Print"],
    ["### ✅ T-001: Print", "T-001", "Print"],
    ["### [x] T-001: Print", "T-001", "Print"],
    ["### T-001: Print ✅ DONE", "T-001", "Print"],
    ["### T-001: ✅ Print", "T-001", "Print"],
    ["### T-004 [RED]: Print", "T-004", "[RED] Print"],
    ["### T-004 (GREEN): Print", "T-004", "(GREEN) Print"],
    ["### **T-001**: Print", "T-001", "Print"],
    ["### **T-001: Print**", "T-001", "Print"],
    ["### Task T-001: Print", "T-001", "Print"],
    ["### 2. T-001: Print", "T-001", "Print"],
    ["### T-001: Print \\<b> for $& 报告", "T-001", "Print <b> for $& 报告"],
  ])("%s", (heading, id, title) => {
    expect(read(`# Tasks\n\n${heading}\n`)).toMatchObject({ tasks: [{ id, title, line: 3 }], problems: [] });
  });

  test.each([
    "#### TC-001: A case",
    "## Phase 1 (T-001 to T-004)",
    "## T-001 to T-004: Set-up",
    "## Testing",
    "## T-shirt sizes",
  ])("%s is no task", (heading) => {
    expect(read(`${heading}\n### T-001: Print\n`)).toMatchObject({ tasks: [{ title: "Print" }], problems: [] });
  });

  test("a task runs to the next task or the next heading of its level", () => {
    const { tasks } = read("### T-1: a\n#### Steps\n#### T-1a: b\ntext\n### T-2: c\n## Notes\n");
    expect(tasks.map(({ at, end }) => [at, end])).toEqual([
      [0, 2],
      [2, 4],
      [4, 5],
    ]);
  });
});

describe("status", () => {
  const VALUES = {
    x: [
      "[x]",
      "[X] completed",
      "✅",
      "Done",
      "COMPLETE",
      "**Completed** on Friday",
      "[x] skipped",
      "100% complete",
      "3/3 done",
      "done, though the docs are pending",
      "Deferred ✅",
    ],
    "-": [
      "[-]",
      "[-] completed",
      "Skipped",
      "descoped",
      "[ ] deferred",
      "❌ Cancelled",
      "skipped, as it was done elsewhere",
    ],
    o: [
      "",
      "[ ]",
      "[]",
      "[~]",
      "[ ] completed",
      "[ ] pending (deferred from May)",
      "not done",
      "Not yet complete",
      "incomplete",
      "partially complete",
      "80% complete",
      "2/5 done",
      "In progress (half done)",
      "undone",
      "whatever",
    ],
  };
  test.each(Object.entries(VALUES).flatMap(([status, values]) => values.map((value) => [value, status])))(
    "the value %j is %s",
    (value, status) => expect(statuses(`### T-001: Print\n**Status**: ${value}\n`)).toBe(status),
  );

  test.each([
    "**Status:** done",
    "- **Status**: done",
    "Status: done",
    "**Status: done**",
    "**Size**: small | **Status**: [x] | **Note**: pending review",
    "#### Steps\n**Status**: done",
  ])("the field %j", (field) => expect(statuses(`### T-001: Print\n${field}\n`)).toBe("x"));

  const table = (cell: string) =>
    `\n## Summary\n\n| Task | Name | Status |\n|---|---|---|\n| T-001 | Done deal | ${cell} |\n`;
  test.each([
    ["a field outranks a tick", "### ✅ T-001: a\n**Status**: pending\n", "o"],
    ["a field outranks boxes", "### T-001: a\n- [ ] b\n\n**Status**: done\n", "x"],
    ["an empty field does not", "### T-001: a\n**Status**:\n- [x] b\n", "x"],
    ["a tick outranks boxes", "### T-001: a ✅\n- [ ] b\n", "x"],
    ["every box must be ticked", "### T-001: a\n- [x] b\n  - [ ] c\n### T-002: d\n- [x] e\n- [-] f\n", "ox"],
    ["boxes outrank the table", `### T-001: a\n- [ ] b\n${table("done")}`, "o"],
    ["the table comes last", `### T-001: a\n${table("✅")}`, "x"],
    ["only the table's status column counts", `### T-001: a\n${table("")}`, "o"],
    ["counts in front matter are ignored", "---\ncompleted: 1\nstatus: done\n---\n### T-001: a\n", "o"],
    [
      "words in a title are no status",
      "### T-001: Complete the form\n### T-002: Show ✅ on success\n### T-003: Parse `[x]`\n",
      "ooo",
    ],
    ["another field is no status", "### T-001: a\n**Test Status**: ✅\n", "o"],
    ["a step is no status", "### T-001: a\n- Status: done\n\n**Status**: [ ]\n", "o"],
    ["a test case's status is not the task's", "### T-001: a\n#### TC-1: b\n**Status**: ✅\n\n**Status**: [ ]\n", "o"],
    ["the file's footer is not the last task's", "### T-001: a\n- [ ] b\n\n---\n\n**Status**: Complete\n", "o"],
    ["a comment or a fence gives none", "### T-001: a\n<!-- **Status**: done -->\n~~~\n**Status**: done\n~~~\n", "o"],
    ["a rule on the first line hides nothing", "---\n### T-001: a\n**Status**: [ ]\n\n---\n### T-002: b ✅\n", "ox"],
  ])("%s", (_name, text, expected) => expect(statuses(text)).toBe(expected));
});

describe("lists", () => {
  test.each([
    ["- [x] a\n    - [ ] b\n* [X] c\n+ [-] d\n1. [~] e\n2) [] f\n> - [✅] g\n", "xox-oox"],
    ["- [x](https://example.com)\n- [a][b]\n- [notes] c\n- [ ] d\n", "o"],
    ["**Legend**:\n- [ ] To be picked up\n- [x] Shipped\n\n- [ ] a\n", "o"],
    ["## Status key\n\n- [ ] Waiting\n- [x] Shipped\n- [x] a\n", "x"],
    ["- [ ] Not started\n- [x] Done\n\n## Work\n\n- [x] a\n", "x"],
    ["- [x] = done\n- [ ] a\n", "o"],
    ["- [x] Done\n- [ ] Pending\n\n## Notes\n", "xo"],
    ["## Chart legend\n- [x] Draw it\n- [ ] Colour it\n", "xo"],
    ["- [ ] Refund cancelled orders\n", "o"],
  ])("%j", (text, expected) => expect(statuses(text)).toBe(expected));

  test("an item is named by its ID, or else by its position", () => {
    expect(read("- [ ] **T-007**: Print\n- [ ] Post [US2]\n  for AC-US2-01\n").tasks).toMatchObject([
      { id: "T-007", title: "Print" },
      { id: "2", title: "Post [US2] for AC-US2-01", stories: ["US2"], criteria: ["AC-US2-01"], at: 1, end: 3 },
    ]);
  });
});

test.each([
  [
    "**User Story**: US-001, US-FE-002\n**Satisfies ACs**: AC-US1-01, AC-FE-US2-01",
    ["US-001", "US-FE-002"],
    ["AC-US1-01", "AC-FE-US2-01"],
  ],
  ["**Story**: [US1: Print](us-1.md) | **AC**: AC-008 to AC-010", ["US1"], ["AC-008", "AC-009", "AC-010"]],
  ["**Acceptance Criteria**:\n- AC-001: fits\n- AC-002: prints\n\nUnlike AC-003", ["US-009"], ["AC-001", "AC-002"]],
])("the links in %j", (body, stories, criteria) => {
  expect(read(`## User Story: US-009\n### T-001: a\n${body}\n`).tasks).toMatchObject([{ stories, criteria }]);
});

test.each([
  ["boxes under no task, once per section", "- [ ] a\n- [x] b\n### T-1: c\n## Later\n\n- [ ] d\n\n- [ ] e\n", [1, 6]],
  ["not a summary of known tasks", "- [x] T-1: c\n\n### T-1: c\n", []],
  ["a task heading of another level", "### T-1: a\n##### T-2: b\n# T-3: c\n", [2, 3]],
  ["a heading without its space", "### T-1: a\n###T-2: b\n", [2]],
  ["a numbered task with nothing to tick", "## Task 1: a\n- [ ] b\n## Task 2: c\n", [3]],
  ["an item without a box", "- [ ] a\n- T-002: b\n", [2]],
  ["a box that Markdown would not show", "- [ ] a\n-[ ] b\n", [2]],
  ["a row without a task", "| ID | Status |\n|-|-|\n| T-1 | done |\n| T-2 | open |\n\n### T-1: a\n", [4]],
  ["a repeated ID", "### T-1: a\n### T-1: b\n", [2]],
  ["a fence that never closes", "### T-1: a\n```js\n### T-2: b\n", [2]],
  ["a task inside a fence that ends in the wrong place", "### T-1: a\n```js\nx\n### T-2: b\n```js\ny\n```\n", [4]],
  ["not an example in a fence", "### T-1: a\n````md\n### T-2: b\n```js\n```\n````\n", []],
])("reports %s", (_name, text, lines) => expect(reported(text)).toEqual(lines));

test.each([
  ["every heading in a stray fence", "### T-1: a\n```\n### T-2: b\n### T-3: c\n```js\n```\n", [3, 4]],
  ["a fenced task that the numbering lacks", "### T-1: a\n```\n### T-2: b\n```\n### T-3: c\n", [3]],
  ["no fenced example with another number", "### T-1: a\n```\n### T-1: b\n### T-9: b\n```\n### T-2: c\n", []],
])("reports %s", (_name, text, lines) => expect(reported(text)).toEqual(lines));

test.each([
  ["### T-1: a\n**Story**: US-1 · **Status**: [x] completed · **Size**: S\n", "x"],
  ["### T-1: a\n**Size**: S • **Status:** deferred\n", "-"],
  ["## Notation\n\n- [T###]: ID\n- [P]: Parallel\n- [ ]: Waiting\n- [x]: Shipped\n\n## Work\n- [x] a\n", "x"],
])("the statuses of %j", (text, expected) => expect(statuses(text)).toBe(expected));

test.each([
  ["**AC**: AC-US1-01..03", { criteria: ["AC-US1-01", "AC-US1-02", "AC-US1-03"] }],
  ["**AC**: AC-09–10, AC-12 to 20 users", { criteria: ["AC-09", "AC-10", "AC-12"] }],
  ["**User Story**: US-001..US-003", { stories: ["US-001", "US-002", "US-003"] }],
])("the range in %j", (field, named) => expect(read(`### T-1: a\n${field}\n`).tasks).toMatchObject([named]));

test.each([
  ["**Status**: won't be done", "o"],
  ["**Status**: never completed", "o"],
  ["**Status**: could not be completed", "o"],
  ["**Status**: ~~completed~~ reopened", "o"],
  ["**Status**: ~~pending~~ done", "x"],
  ["**Status**: [✓] completed", "x"],
  ["**Status**：[x] 完成", "x"],
  ["Steps\n\n---\n**Status**: [x]\n### T-2: b", "xo"],
])("a task with %j", (body, expected) => expect(statuses(`### T-1: a\n${body}\n`)).toBe(expected));

test("a full-width colon is no part of a title", () => expect(read("### T-1：打印\n").tasks[0]?.title).toBe("打印"));
