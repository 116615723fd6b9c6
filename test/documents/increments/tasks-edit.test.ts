import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { decode, oneLine } from "../../../src/base/text/text.js";
import { readSpec, tickCriteria } from "../../../src/documents/increments/spec/spec.js";
import { appendTasks, setTaskStatus } from "../../../src/documents/increments/tasks/edit.js";
import { readTasks } from "../../../src/documents/increments/tasks/tasks.js";

const tasksOf = (text: string) => readTasks(outline(text)).tasks;
const seeded = { seed: 7, numRuns: 300 };

describe("setTaskStatus", () => {
  test.each([
    ["**Status**: [ ] pending", "done", "**Status**: [x] completed"],
    ["**Status**: [x] completed", "open", "**Status**: [ ] pending"],
    ["**Status**: [ ] pending", "skipped", "**Status**: [-] skipped"],
    ["**Status**: [ ]", "done", "**Status**: [x]"],
    ["**Status**: [X] Done", "done", "**Status**: [X] Done"],
    ["**Status**:", "done", "**Status**: [x] completed"],
    ["- **Status:** In Progress (needs $&)  ", "done", "- **Status:** Completed (needs $&)  "],
    ["**Status**: ⏳ PENDING <!-- ask ops -->", "done", "**Status**: ✅ COMPLETED <!-- ask ops -->"],
    ["**Status**: waiting for ops", "done", "**Status**: [x] completed (was: waiting for ops)"],
    ["**AC**: AC-1 | **Status**: [~] | **Size**: [ ]", "done", "**AC**: AC-1 | **Status**: [x] | **Size**: [ ]"],
    ["- [x] a\n  - [ ] b\n- [-] c", "done", "- [x] a\n  - [x] b\n- [-] c"],
    ["- [x] a\n- [ ] b", "skipped", "**Status**: [-] skipped\n- [x] a\n- [ ] b"],
    ["Some text.", "done", "**Status**: [x] completed\nSome text."],
    ["\n| Task | Status |\n|-|-|\n| T-001 | todo |", "done", "\n| Task | Status |\n|-|-|\n| T-001 | completed |"],
  ] as const)("%j made %s", (before, status, after) => {
    expect(setTaskStatus(`### T-001: a\n${before}\n`, ["T-001"], status)).toBe(`### T-001: a\n${after}\n`);
  });

  test.each([
    ["### ✅ T-001: a", "open", "### T-001: a"],
    ["### T-001: a ✅ DONE", "open", "### T-001: a"],
    ["### [ ] T-001: a", "done", "### [x] T-001: a"],
    ["2) [] T-001 a", "skipped", "2) [-] T-001 a"],
  ] as const)("%j made %s", (before, status, after) => expect(setTaskStatus(before, ["T-001"], status)).toBe(after));
});

test.each([
  ["", "### T-001: New\n\n**Status**: [ ] pending\n"],
  ["# Tasks", "# Tasks\n\n## Task list\n\n### T-001: New\n\n**Status**: [ ] pending\n"],
  ["# Tasks\r\n", "# Tasks\r\n\r\n## Task list\r\n\r\n### T-001: New\r\n\r\n**Status**: [ ] pending\r\n"],
  ["## T09: a\n\n---\n\n## Notes\n", "## T09: a\n\n## T10: New\n\n**Status**: [ ] pending\n\n---\n\n## Notes\n"],
  ["* [x] a\n  * [ ] b\n\nNotes\n", "* [x] a\n  * [ ] b\n* [ ] New\n\nNotes\n"],
  ["1. [x] T-004 a\n   ```\n   b\n   ```\n", "1. [x] T-004 a\n   ```\n   b\n   ```\n2. [ ] T-005: New\n"],
])("appendTasks follows the form of %j", (before, after) =>
  expect(appendTasks(before, [{ title: "New" }])).toBe(after),
);

describe("properties", () => {
  const piece = fc.constantFrom(
    "[ ]",
    "[x]",
    "[-]",
    "[~]",
    "[]",
    "✅",
    "⏳",
    "pending",
    "Done",
    "not done",
    "deferred",
    "(80%)",
    "**",
    "soon",
    "<!-- c -->",
  );
  const value = fc
    .tuple(fc.array(piece, { maxLength: 3 }), fc.constantFrom(" ", ""))
    .map(([parts, gap]) => parts.join(gap));
  const box = fc
    .tuple(
      fc.constantFrom("-", "  *", "+", "1.", "2)"),
      fc.constantFrom("[ ] ", "[x] ", "[X] ", "[-] ", "[~] ", "[] ", "[ ]"),
      fc.constantFrom("Étape", "(a) step"),
    )
    .map(([bullet, mark, text]) => `${bullet} ${mark}${text}`);
  const bodyLine = fc.oneof(
    box,
    value.map((text) => `**Status**: ${text}`),
    value.map((text) => `**Size**: S | Status: ${text} | more`),
    fc.constantFrom("", "Text", "---", "#### TC-1: case", "```\n- [ ] code\n```", "<!--\n- [ ] hint\n-->"),
  );
  const headed = fc
    .array(
      fc.tuple(
        fc.constantFrom("", "✅ ", "[ ] "),
        fc.constantFrom("", " ✅", " [x]"),
        fc.array(bodyLine, { maxLength: 4 }),
      ),
      { minLength: 1, maxLength: 4 },
    )
    .map((tasks) => tasks.flatMap(([lead, tail, body], index) => [`### ${lead}T-${index + 1}: Title${tail}`, ...body]));
  const file = fc
    .oneof(headed, fc.array(box, { minLength: 1, maxLength: 6 }))
    .map((lines) => `# Tasks\n\n${lines.join("\n")}\n`);
  const status = fc.constantFrom("open", "done", "skipped" as const);

  test("an edit gives the asked status, and changes no byte outside its task", () => {
    fc.assert(
      fc.property(file, fc.nat(), status, (text, pick, wanted) => {
        const before = tasksOf(text);
        const target = before[pick % before.length];
        if (!target) throw new Error("The file has no task.");
        const edited = setTaskStatus(text, [target.id], wanted);
        expect(tasksOf(edited).map((task) => [task.id, task.status])).toEqual(
          before.map((task) => [task.id, task === target ? wanted : task.status]),
        );
        const lines = text.split("\n");
        expect(edited.startsWith(lines.slice(0, target.at).join("\n"))).toBe(true);
        expect(edited.endsWith(lines.slice(target.end).join("\n"))).toBe(true);
        expect(setTaskStatus(edited, [target.id], wanted)).toBe(edited);
      }),
      seeded,
    );
  });

  test("an appended task keeps its title as typed, and leaves the others alone", () => {
    const title = fc
      .string({ unit: fc.constantFrom(..."a报 \\`*_<>[]()#|:$&-=✅", "<!--", "[x]", "```"), minLength: 1 })
      .map(oneLine)
      .filter(Boolean);
    fc.assert(
      fc.property(file, title, (text, typed) => {
        const brief = (source: string) => tasksOf(source).map((task) => [task.title, task.status]);
        expect(brief(appendTasks(text, [{ title: typed }]))).toEqual([...brief(text), [typed, "open"]]);
      }),
      seeded,
    );
  });

  test("CRLF, a byte-order mark and UTF-16 read the same, and survive an edit", () => {
    const forms = [
      (text: string) => Buffer.from(text.replaceAll("\n", "\r\n")),
      (text: string) => Buffer.from(`\ufeff${text}`),
      (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
      (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    ];
    fc.assert(
      fc.property(file, fc.constantFrom(...forms), status, (text, save, wanted) => {
        const ids = tasksOf(text).map((task) => task.id);
        const saved = decode(save(text));
        expect(readTasks(outline(saved.text))).toEqual(readTasks(outline(text)));
        expect(
          saved.encode(setTaskStatus(saved.text, ids, wanted)).equals(save(setTaskStatus(text, ids, wanted))),
        ).toBe(true);
      }),
      seeded,
    );
  });

  test("any text is read without an error, at lines that exist, and an empty edit changes nothing", () => {
    const unit = fc.oneof(
      piece,
      fc.string({ unit: "binary", maxLength: 2 }),
      fc.constantFrom("\n", "\n", "\r", "### ", "- ", "T-1", "US-1", "AC-1", ":", "|", "---", "```", "<!--", "Status"),
    );
    fc.assert(
      fc.property(fc.array(unit, { maxLength: 60, size: "max" }), (parts) => {
        const text = parts.join("");
        const doc = outline(text);
        const [work, spec] = [readTasks(doc), readSpec(doc)];
        for (const { line } of [...work.tasks, ...work.problems, ...spec.stories, ...spec.criteria])
          expect(doc.lines[(line ?? 0) - 1]).toBeDefined();
        expect(tickCriteria(setTaskStatus(text, [], "done"), [], true)).toBe(text);
      }),
      seeded,
    );
  });
});
