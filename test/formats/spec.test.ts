import { expect, test } from "vitest";
import { outline } from "../../src/formats/outline.js";
import { readSpec, tickCriteria } from "../../src/formats/spec.js";

const read = (text: string) => readSpec(outline(text));

test.each([
  ['---\ntitle: "A: \\"b\\" #1"\n---\n# Other\n', 'A: "b" #1'],
  ["```\n# setup\n```\n# Print \\<b> labels\n", "Print <b> labels"],
  ["Print labels\n===\n", "Print labels"],
  ["### US-001: A story\n", undefined],
])("the title of %j", (text, title) => expect(read(text).title).toBe(title));

test.each([
  ["### US-001: Print", "US-001"],
  ["## US1 - Print", "US1"],
  ["#### US-FE-001: Print", "US-FE-001"],
  ["### ✅ US-001A: Print", "US-001A"],
  ["### User Story: US-002 Print", "US-002"],
])("the story %j", (heading, id) => {
  const { stories } = read(
    `# Labels\n${heading}\n**Project**: shop | **Board**: \`mail\`\n## Notes\n**Project**: other\n`,
  );
  expect(stories).toEqual([{ id, title: "Print", line: 2, at: 1, end: 3, project: "shop", board: "mail" }]);
});

test.each([
  ["- [ ] **AC-US1-01**: It fits", "AC-US1-01", false],
  ["* [X] AC-001: It fits", "AC-001", true],
  ["1. [~] **AC-FE-US1-01:** It fits", "AC-FE-US1-01", false],
  ["  + [] **AC-001: It fits**", "AC-001", false],
  ["- [x] AC1 - It fits", "AC1", true],
  ["- [-] AC-001: It fits", "AC-001", undefined],
  ["- **AC-001**: It fits", "AC-001", undefined],
  ["- AC-001 It fits", "AC-001", undefined],
  ["**AC-001**: It fits", "AC-001", undefined],
  ["#### AC-001: It fits", "AC-001", undefined],
])("the criterion %j", (line, id, ticked) => {
  const { criteria, problems } = read(`### US-001: Print\n${line}\n`);
  expect(criteria).toEqual([{ id, text: "It fits", line: 2, story: "US-001", ticked }]);
  expect(problems).toEqual([]);
});

test("a criterion outside the stories belongs to the one that its ID points to", () => {
  const { criteria } = read(
    "### US-FE-001: a\n### US-002: b\n## Criteria\n- [ ] AC-FE-US1-01: c\n- [ ] AC-US2-01: d\n- [ ] AC-002: e\n",
  );
  expect(criteria.map((each) => each.story)).toEqual(["US-FE-001", "US-002", undefined]);
});

test("a repeat without a box is a mention, but every box counts", () => {
  const { criteria } = read("- AC-1: first\n- [x] AC-1: a\n- [ ] AC-1: b\n\nAC-1 matters.\n<!-- - [ ] AC-2: c -->\n");
  expect(criteria.map((each) => each.ticked)).toEqual([true, false]);
});

test.each([
  ["boxes without an ID, once per section", "## A\n- [ ] a\n- [x] b\n## B\n- [ ] AC-1: c\n- [ ] d\n", [2, 6]],
  ["a criterion that is only in a table", "| ID | Text |\n|-|-|\n| AC-1 | a |\n", [3]],
  ["broken front matter", "---\ntitle: a\nteams: [@ops]\n---\n", [3]],
  ["a criterion inside a fence that ends in the wrong place", "```js\n- [ ] AC-1: a\n```js\n```\n", [2]],
])("reports %s", (_name, text, lines) => expect(read(text).problems.map((each) => each.line)).toEqual(lines));

test("tickCriteria changes the named boxes only", () => {
  const text = "- [ ] **AC-1**: a [ ]\r\n- [ ] AC-10: b\r\n- AC-2: c\r\n```\r\n- [ ] AC-1: d\r\n```";
  const ticked = tickCriteria(text, ["AC-1", "AC-2"], true);
  expect(ticked).toBe(text.replace("[ ]", "[x]"));
  expect(tickCriteria(ticked, ["AC-1"], false)).toBe(text);
});
