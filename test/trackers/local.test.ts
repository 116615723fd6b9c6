import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { oneLine } from "../../src/base/text/text.js";
import { findIncrement } from "../../src/documents/increments/increments.js";
import { localItems } from "../../src/trackers/local/items.js";
import { planPull } from "../../src/trackers/local/pull.js";
import { AT, acting } from "../support/acting.js";
import { projectWith } from "../support/fixtures.js";

const HOME = `${AT}/0001-export`;
const SPEC = `---
title: Export reports
---
# Export reports

## Problem

<!-- Who needs this? -->
People **retype** \`rows\`
by hand. See [the survey](https://example.com/s) and [notes](../notes.md).

## Out of scope

<!-- What will not be there. -->

## User stories

### US-001: Save a file <!-- agreed -->

As an analyst, I want a file.

**Acceptance criteria**:
- [ ] **AC-US1-01**: Every row is there

### US-002: Mail it

- [x] **AC-US2-01**: It arrives

## Overall

- [ ] **AC-001**: It is quick
`;
const TASKS = "- [ ] T-001: Write rows (AC-US1-01)\n- [x] T-002: Send (US-002, US-001)\n- [ ] T-003: Document\n";
const ticked = (text) => text.replaceAll("[ ]", "[x]");
const FINISHED = { spec: ticked(SPEC), tasks: ticked(TASKS) };

const tree = ({ status = "active", spec = SPEC, tasks = TASKS, config = {}, home = HOME, more = {} } = {}) => ({
  ".specweave/config.json": JSON.stringify({ living: { onDone: false }, ...config }),
  [`${home}/metadata.json`]: JSON.stringify({ status }),
  [`${home}/spec.md`]: spec,
  [`${home}/tasks.md`]: tasks,
  ...more,
});
const OTHER = { [`${AT}/0002-other/metadata.json`]: '{"status":"active"}', [`${AT}/0002-other/spec.md`]: "# Other\n" };
const DELTA = {
  [`${HOME}/specs/export/spec.md`]:
    "## ADDED Requirements\n\n### Requirement: Rows\nIt SHALL export.\n\n#### Scenario: All\n- **WHEN** asked\n- **THEN** rows\n",
};

async function itemsOf(files) {
  const project = await projectWith(files);
  return localItems(project, await findIncrement(project, "1"));
}

async function pull(files, ...changes) {
  const done = await acting(files, async (project, around) =>
    planPull(project, around, await findIncrement(project, "1"), changes),
  );
  const refused = done.result.refused.map(({ key, field, finding }) => `${key}/${field} ${finding.rule}`);
  return { ...done, refused, increment: done.increments[0] };
}

const keysOf = ({ region }) => region.boxes.map(({ key }) => key);

describe("local items", () => {
  it("are the increment and its stories, with each box in one of them", async () => {
    const items = await itemsOf(tree());
    expect(items.map((item) => [item.key, item.title, item.state, keysOf(item)])).toEqual([
      ["", "Export reports", "doing", ["AC-001", "T-003"]],
      ["US-001", "Save a file", "todo", ["AC-US1-01", "T-001"]],
      ["US-002", "Mail it", "done", ["AC-US2-01", "T-002"]],
    ]);
    expect(items.map(({ region }) => region.description)).toEqual([
      "Problem\n\nPeople retype rows by hand. See the survey (https://example.com/s) and notes.",
      "As an analyst, I want a file.",
      "",
    ]);
  });

  it("keep the keys of nameless tasks and shared IDs when a line is added above", async () => {
    const tasks = "- [ ] Plan\n- [ ] Plan\n- [ ] T-001: One\n- [ ] T-001: Two\n";
    const [before] = await itemsOf(tree({ spec: "# A\n", tasks }));
    const [after] = await itemsOf(tree({ spec: "# A\n", tasks: `- [ ] New\n- [ ] T-001: Three\n${tasks}` }));
    expect(new Set(keysOf(before)).size).toBe(4);
    expect(keysOf(after).slice(2)).toEqual(keysOf(before));
  });

  it("are placed by their project, or else by the router", async () => {
    const config = { multiProject: { projects: { web: {}, api: {}, mail: { keywords: ["arrives", "send"] } } } };
    const spec = SPEC.replace("As an analyst", "**Project**: web, api\n\nAs an analyst");
    const items = await itemsOf(tree({ config, spec }));
    expect(items.map((item) => [item.key, item.project, keysOf(item).length])).toEqual([
      ["", "web", 2],
      ["US-001@web", "web", 2],
      ["US-001@api", "api", 0],
      ["US-002", "mail", 2],
    ]);
    const both = await pull(
      tree({ config, spec }),
      { key: "US-001@web", title: "A" },
      { key: "US-001@api", title: "B" },
    );
    expect([both.increment.stories[0].title, both.refused]).toEqual(["A", ["US-001@api/title tracker-refused"]]);
  });
});

describe("pulled ticks", () => {
  it("change the boxes that were asked for and no others", async () => {
    const { files } = await pull(tree(), { key: "US-001", ticks: { "T-001": true, "T-002": false } });
    expect(files[`${HOME}/spec.md`]).toBe(SPEC);
    expect(files[`${HOME}/tasks.md`]).toBe(TASKS.replace("[ ] T-001", "[x] T-001").replace("[x] T-002", "[ ] T-002"));
  });

  it("tell apart boxes that share an ID", async () => {
    const files = tree({ spec: "- [ ] AC-001: A\n- [ ] AC-001: B\n", tasks: "### T-001: A\n\n### T-001: B\n" });
    const keys = keysOf((await itemsOf(files))[0]);
    const done = await pull(files, { key: "", ticks: { [keys[1]]: true, [keys[3]]: true } });
    expect((await itemsOf(done.files))[0].region.boxes.map((box) => box.ticked)).toEqual([false, true, false, true]);
  });

  it("are applied beside those that are refused", async () => {
    const spec = "- AC-001: No box\n- [ ] AC-002: A box\n";
    const done = await pull(tree({ spec }), { key: "", ticks: { "AC-001": true, "AC-002": true, "T-009": true } });
    expect(done.refused).toEqual(["/T-009 tracker-refused", "/AC-001 tracker-refused"]);
    expect(done.files[`${HOME}/spec.md`]).toBe(ticked(spec));
  });

  it("are cleared in a closed increment only if it is reopened too", async () => {
    const files = tree({ ...FINISHED, status: "completed" });
    const change = { key: "", ticks: { "T-003": false } };
    expect(await pull(files, change)).toMatchObject({ edits: [], refused: ["/T-003 increment-closed"] });
    const { increment, refused } = await pull(files, { ...change, state: "todo" });
    expect([increment.status, increment.tasks[2].status, refused]).toEqual(["active", "open", []]);
  });
});

describe("a pulled state", () => {
  it.each([
    ["done", FINISHED, "completed"],
    ["done", { ...FINISHED, status: "backlog", more: OTHER }, "completed"],
    ["doing", { status: "backlog", home: `${AT}/_backlog/0001-export` }, "active"],
    ["doing", { status: "paused" }, "paused"],
    ["doing", { status: "abandoned" }, "active"],
    ["doing", { status: "backlog", more: OTHER, config: { limits: { maxActiveIncrements: 2 } } }, "active"],
    ["todo", { status: "abandoned", tasks: "- [ ] A\n", more: OTHER }, "backlog"],
    ["dropped", FINISHED, "abandoned"],
  ])("%s is applied (%#)", async (state, given, status) => {
    const { increment, refused, result } = await pull(tree(given), { key: "", state });
    expect([increment.status, increment.path, result.path, refused]).toEqual([status, HOME, HOME, []]);
  });

  it.each([
    ["done", {}, "increment-unfinished"],
    ["done", { tasks: FINISHED.tasks }, "increment-unfinished"],
    ["done", { ...FINISHED, config: { verify: "npm test" } }, "tracker-refused"],
    ["dropped", {}, "increment-unfinished"],
    ["dropped", { ...FINISHED, status: "completed" }, "wrong-status"],
    ["doing", { status: "backlog", more: OTHER }, "one-open-increment"],
    ["todo", { ...FINISHED, status: "completed", more: OTHER }, "one-open-increment"],
    ["doing", { ...FINISHED, status: "completed", more: DELTA }, "wrong-status"],
    ["todo", {}, "wrong-status"],
  ])("%s is refused, and the title still applied (%#)", async (state, given, rule) => {
    const { increment, refused, edits } = await pull(tree(given), { key: "", state, title: "Renamed" });
    expect([refused, increment.title, edits.length]).toEqual([[`/state ${rule}`], "Renamed", 1]);
  });

  it("closes after the ticks and the title, with deltas and a summary", async () => {
    const { files, refused } = await pull(
      tree({ more: DELTA }),
      { key: "", state: "done", title: "Renamed", ticks: { "AC-001": true, "T-003": true } },
      { key: "US-001", state: "done", ticks: { "AC-US1-01": true, "T-001": true } },
    );
    expect(refused).toEqual([]);
    expect(files[".specweave/specs/export/spec.md"]).toContain("Requirement: Rows");
    expect(files[`${HOME}/COMPLETION-SUMMARY.md`]).toContain("Renamed");
  });

  it("really closes an increment that has no status on record", async () => {
    const files = tree({ spec: FINISHED.spec, tasks: "- [ ] T-001: A\n", status: "" });
    const done = await pull(files, { key: "", state: "done", ticks: { "T-001": true } });
    expect(done.increment.metadata.status).toBe("completed");
  });

  it("does not close a story with open boxes", async () => {
    const done = await pull(tree(), { key: "US-001", state: "done" });
    expect(done).toMatchObject({ edits: [], refused: ["US-001/state increment-unfinished"] });
  });
});

describe("a pulled title", () => {
  it("changes the front matter and the headings, and nothing else", async () => {
    const { files } = await pull(tree(), { key: "", title: "Share" }, { key: "US-001", title: "Keep <it>" });
    expect(files[`${HOME}/spec.md`]).toBe(
      SPEC.replaceAll("Export reports", "Share").replace("Save a file", "Keep \\<it>"),
    );
  });

  it("is refused if it is blank", async () => {
    expect(await pull(tree(), { key: "", title: " \n" })).toMatchObject({
      edits: [],
      refused: ["/title tracker-refused"],
    });
  });

  const pieces = [
    ...["\n", "\r\n", " ", "\0", "\u2028", "---", "# ", " #", "### US-009: ", "- [ ] ", "AC-009: ", "T-009: ", "<!--"],
    ...[
      "-->",
      "```",
      "`",
      "\\",
      "**",
      "~~",
      "../",
      '"',
      "'",
      ": ",
      "| **Status**: done",
      "**Project**: x",
      "$&",
      "é",
      "a",
    ],
  ];
  const hostile = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((each) => each.join(""));
  const forms = [
    SPEC,
    SPEC.replaceAll("\n", "\r\n"),
    SPEC.slice(SPEC.indexOf("# ")),
    SPEC.slice(SPEC.indexOf("## ")),
    "Export\n===\n\n- **US-001: Save a file**\n  - [ ] AC-US1-01: Rows\n",
  ];

  it("reads back as it was asked, and adds nothing to the spec", async () => {
    const work = ({ status, stories, criteria, tasks, problems }) => ({
      status,
      stories: stories.map(({ id, project }) => [id, project]),
      criteria: criteria.map(({ line, ...rest }) => rest),
      tasks,
      problems,
    });
    const titles = hostile.filter((title) => oneLine(title) !== "");
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...forms), titles, titles, async (spec, title, storyTitle) => {
        const before = await pull(tree({ spec }));
        const after = await pull(tree({ spec }), { key: "", title }, { key: "US-001", title: storyTitle });
        expect(after.refused).toEqual([]);
        expect([after.increment.title, after.increment.stories[0].title]).toEqual([title, storyTitle].map(oneLine));
        expect(work(after.increment)).toEqual(work(before.increment));
        expect(Object.keys(after.files)).toEqual(Object.keys(before.files));
      }),
      { numRuns: 100 },
    );
  });
});
