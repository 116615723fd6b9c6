import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { projectOf } from "../../../src/base/project/project.js";
import { preview } from "../../../src/base/snapshot/edits.js";
import { addTask, markTasks } from "../../../src/documents/increments/actions/tasks.js";
import { findIncrement } from "../../../src/documents/increments/increments.js";
import { increment, projectWith } from "../../support/fixtures.js";
import { EXPORT, TRACED } from "../../support/traced.js";

const TASKS = `${EXPORT}/tasks.md`;
const applied = async (project, plan) =>
  projectOf((await preview(project.files, (await plan).edits)).files, project.config);

/** Runs lines such as "done 1 2", and returns the project that they leave. */
async function after(lines, files = TRACED) {
  let project = await projectWith(files);
  for (const [status, ...typed] of lines.map((line) => line.split(" "))) {
    project = await applied(project, markTasks(project, { status, typed }));
  }
  return project;
}

async function state(project) {
  const { tasks, criteria } = await findIncrement(project, "7");
  const ticked = criteria.filter((each) => each.ticked).map(({ id }) => id.at(-1));
  return `${tasks.map(({ status }) => status).join(" ")} | ${ticked.join(" ")}`.trim();
}

describe("marking", () => {
  test.each(["2", "002", "T-002", "t2", "T002", "0007/T-002", "7/2", "0007-export/t-2"])(
    "%s is T-002",
    async (typed) => {
      expect(await state(await after([`done ${typed}`]))).toBe("open done | 2");
    },
  );

  test.each([
    [["done 1"], "done open |"],
    [["done 1", "done 2"], "done done | 1 2"],
    [["done 1 2 2"], "done done | 1 2"],
    [["done 1 2", "open 1"], "open done | 2"],
    [["done 1 2", "skipped 1"], "skipped done | 2"],
    [["skipped 1", "done 2"], "skipped done | 2"],
    [["done ac-us1-3"], "open open | 3"],
    [["done AC-US1-03", "open AC-US1-03"], "open open |"],
    [["done AC-US1-01", "skipped 1", "open 2"], "skipped open | 1"],
  ])("%j leaves %s", async (lines, expected) => {
    expect(await state(await after(lines))).toBe(expected);
  });

  test("a box is ticked exactly while its tasks are done, and undoing all restores every byte", async () => {
    const line = fc.tuple(fc.constantFrom("done", "open", "skipped"), fc.constantFrom("1", "2", "1 2"));
    const windows = Object.fromEntries(
      Object.entries(TRACED).map(([path, text]) => [
        path,
        Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
      ]),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(
          line.map((words) => words.join(" ")),
          { maxLength: 5 },
        ),
        async (lines) => {
          const { tasks, criteria } = await findIncrement(await after(lines, windows), "7");
          const [first, second] = tasks.map(({ status }) => status === "done");
          expect(criteria.map(({ ticked }) => ticked)).toEqual([first && second, second, false, undefined]);
          const { files } = await after([...lines, "open 1 2"], windows);
          for (const [path, bytes] of Object.entries(windows)) expect(await files.read(path)).toEqual(bytes);
        },
      ),
      { numRuns: 40 },
    );
  });

  test("saying it twice writes nothing", async () => {
    expect((await markTasks(await after(["done 2"]), { status: "done", typed: ["2"] })).edits).toEqual([]);
  });

  test("ticking a criterion ahead of its tasks warns", async () => {
    const { findings } = await markTasks(await after([]), { status: "done", typed: ["AC-US1-01", "AC-US1-03"] });
    expect(findings).toMatchObject([{ rule: "criterion-early", severity: "warning", line: 7 }]);
  });

  test("a box with no ID is named by its position", async () => {
    const { files } = await after(["done 2"], { ...TRACED, [TASKS]: "- [ ] One\n- [ ] Two\n" });
    expect(String(await files.read(TASKS))).toBe("- [ ] One\n- [x] Two\n");
  });

  test.each([
    ["done 1 9", "unknown-id", 2, "Nearest: T-002"],
    ["done AC-9", "unknown-id", 2, "sw progress"],
    ["done AC-US1-04", "usage", 2, "[ ]"],
    ["skipped AC-US1-01", "usage", 2, "sw close --cut"],
    ["done 7/1 3/1", "usage", 2, "once for each"],
    ["open 3/1", "increment-closed", 1, "sw inc"],
    ["done 4/1", "ambiguous-id", 2, "an ID of its own"],
  ])("%s is refused as %s", async (line, rule, exitCode, fix) => {
    const files = {
      ...TRACED,
      ...increment("0003-old", "completed", "x"),
      ...increment("0004-twins", "backlog"),
      ".specweave/increments/0004-twins/tasks.md": "## T-001: One\n\n## T-001: Other\n",
    };
    await expect(after([line], files)).rejects.toMatchObject({
      exitCode,
      findings: [{ rule, fix: expect.stringContaining(fix) }],
    });
  });
});

describe("adding", () => {
  test("a task takes the story of its criteria, and reopens them", async () => {
    const project = await after(["done 1 2"]);
    const plan = await addTask(project, { title: "Quote\n### T-009: <b>", satisfies: ["us1-2,AC-US1-03"] });
    const added = await applied(project, plan);
    expect(plan.result).toMatchObject({ tasks: ["T-003"], criteria: ["AC-US1-02"] });
    expect(await state(added)).toBe("done done open | 1");
    expect((await findIncrement(added, "7")).tasks[2]).toMatchObject({
      title: "Quote ### T-009: <b>",
      stories: ["US-001"],
      criteria: ["AC-US1-02", "AC-US1-03"],
    });
  });

  test("a missing tasks.md is made", async () => {
    const { [TASKS]: _, ...files } = TRACED;
    const project = await projectWith(files);
    const added = await applied(project, addTask(project, { title: "First", story: "1" }));
    expect((await findIncrement(added, "7")).tasks).toMatchObject([{ id: "T-001", stories: ["US-001"] }]);
  });

  test.each([
    [{ title: " \n" }, "usage"],
    [{ title: "A", story: "US-002" }, "unknown-id"],
    [{ title: "A", satisfies: ["AC-US2-01"] }, "unknown-id"],
    [{ title: "A", in: "3" }, "increment-closed"],
  ])("%j is refused as %s", async (request, rule) => {
    const project = await projectWith({ ...TRACED, ...increment("0003-old", "completed", "x") });
    await expect(addTask(project, request)).rejects.toMatchObject({ findings: [{ rule }] });
  });
});
