import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { readSpec, tickCriteria } from "../../../src/documents/increments/spec/spec.js";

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

test.each([
  [
    "list items",
    "- **US-001**: Print\n  - AC-1: a\n- ✅ US-002 - Post\n- Other\n  - AC-2: b\n",
    ["US-001", "US-002"],
    [],
  ],
  ["bold lines", "**US-001: Print**\n\n- [ ] AC-1: a\n", ["US-001"], []],
  ["a repeat", "- US-1: Print\n## Order\n- US-001: first\n", ["US-1"], []],
  ["mentions", "- US-001\n- US-002 comes later\n- US-003 - US-005\n\n| US-004: a |\n", [], []],
  ["list items beside headings", "- US-001: Print\n- US-002: Post\n### US-001: Print\n", ["US-001"], [2]],
  ["a heading in a fence that ends in the wrong place", "```js\n### US-001: Print\n```js\n```\n", [], [2]],
])("stories written as %s", (_name, text, ids, reported) => {
  const { stories, problems } = read(text);
  expect(stories.map(({ id }) => id)).toEqual(ids);
  expect(problems.map(({ line }) => line)).toEqual(reported);
});

test("a story in a list holds what is indented below it", () => {
  const { stories, criteria } = read("- **US-001**: Print\n  - **Project**: shop\n  - AC-1: a\n- Other\n  - AC-2: b\n");
  expect(stories).toMatchObject([{ title: "Print", project: "shop" }]);
  expect(criteria.map(({ story }) => story)).toEqual(["US-001", undefined]);
});

test.each(["  - **AC-US1-01**: [ ] It fits", "AC-US1-01: [ ] It fits", "1. **AC-US1-01:** [ ] It fits"])(
  "a box after the ID is read and ticked in %j",
  (line) => {
    expect(read(line).criteria).toMatchObject([{ text: "It fits", ticked: false }]);
    const ticked = tickCriteria(line, ["AC-US1-01"], true);
    expect(ticked).toBe(line.replace("[ ]", "[x]"));
    expect(read(ticked).criteria).toMatchObject([{ ticked: true }]);
  },
);
