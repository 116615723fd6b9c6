import { expect, test } from "vitest";
import { findIncrement } from "../../src/documents/increments/increments.js";
import { briefingFor } from "../../src/work/next-task.js";
import { statusOf } from "../../src/work/status.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { EXPORT, TRACED } from "../support/traced.js";

test.each([
  ['sw inc "TITLE"', increment("0001-a", "completed", "x")],
  ["sw start 0002-b", { ...increment("0003-c", "backlog"), ...increment("_backlog/0002-b", "backlog") }],
  ['sw task add "TEXT"', increment("0001-a", "active", "")],
  ["sw do", increment("0001-a", "active", "x ")],
  ["sw resume", increment("0001-a", "paused")],
  ["sw done", increment("0001-a", "review", "x-")],
  ["sw do 0001-a", { ...increment("0001-a"), ...increment("0002-b", "paused") }],
  ["sw task done AC-US1-01", { ...TRACED, [`${EXPORT}/tasks.md`]: "- [x] All of it\n" }],
  ["sw validate", { ...TRACED, [`${EXPORT}/metadata.json`]: "{" }],
])("the next step is %s", async (command, files) => {
  expect((await statusOf(await projectWith(files), false)).next.command).toBe(command);
});

test("without --all, of a closed increment only the metadata is read, and nothing of the archive", async () => {
  const project = await projectWith({
    ...increment("_archive/0001-a", "completed", "x"),
    ...increment("0002-b", "completed", "x"),
    ...increment("0003-c"),
  });
  const read = [];
  const files = { ...project.files, read: (path) => read.push(path) && project.files.read(path) };
  const { increments } = await statusOf({ ...project, files }, false);
  expect(increments.map(({ id }) => id)).toEqual(["0003-c"]);
  expect(read.filter((path) => !path.includes("0003-c"))).toEqual([".specweave/increments/0002-b/metadata.json"]);
  expect((await statusOf(project, true)).increments).toHaveLength(3);
});

test("the next task comes with its story, its criteria and the decisions in force, the cited one first", async () => {
  const project = await projectWith({
    ...TRACED,
    "docs/adr/0001-cited.md": record(),
    "docs/adr/0002-older.md": record(),
    "docs/adr/0003-newer.md": record(),
    "docs/adr/0004-undecided.md": record("proposed"),
  });
  const briefing = await briefingFor(project, await findIncrement(project, undefined));
  expect(briefing).toMatchObject({
    id: "T-001",
    notes: "Stream them.",
    stories: [{ id: "US-001", notes: "As an analyst, I want a file, as ADR-1 says." }],
    criteria: [{ id: "AC-US1-01", met: false, tasks: ["T-001", "T-002"] }],
  });
  expect(briefing.decisions.map(({ id }) => id)).toEqual(["ADR-0001", "ADR-0003", "ADR-0002"]);
});
