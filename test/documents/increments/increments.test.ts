import { describe, expect, test } from "vitest";
import { projectOf } from "../../../src/base/project/project.js";
import { incrementFolderOf, incrementFolders } from "../../../src/documents/increments/folders.js";
import { allIncrements, findIncrement, summarize } from "../../../src/documents/increments/increments.js";
import { openIncrements } from "../../../src/documents/increments/state.js";
import { increment, projectWith } from "../../support/fixtures.js";

const ROOT = ".specweave/increments";
const under = (folder: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const load = async (files: Record<string, string>, name = "0001-print-labels") =>
  findIncrement(await projectWith(under(`${ROOT}/${name}`, files)), "1");

describe("folders", () => {
  test.each([
    ["0008-a/spec.md", { id: "0008-a", number: 8, suffix: "", slug: "a", shelf: "" }],
    ["0004G-v1.2", { number: 4, suffix: "G", slug: "v1.2" }],
    ["_archive/12345/reports/a.md", { number: 12345, slug: "", shelf: "_archive", path: `${ROOT}/_archive/12345` }],
  ])("%s", (path, folder) => expect(incrementFolderOf(`${ROOT}/${path}`)).toMatchObject(folder));

  test.each(["README.md", "_templates/0001-a/spec.md", "_archive", "_backlog/0009-idea.md"])(
    "%s is in no increment",
    (path) => expect(incrementFolderOf(`${ROOT}/${path}`)).toBeUndefined(),
  );

  test("all shelves are listed by number, without leftovers and ignored folders", async () => {
    const project = await projectWith({
      ".specweave/config.json": '{"ignore": ["**/0006-*"]}',
      ...under(ROOT, {
        "10000-a/spec.md": "",
        "9999-b/reports/r.md": "",
        "_archive/0002-c/spec.md": "",
        "0004-d/logs/run.log": "",
        "0005-e/.DS_Store": "",
        "0006-f/spec.md": "",
      }),
    });
    expect((await incrementFolders(project)).map(({ id }) => id)).toEqual(["0002-c", "9999-b", "10000-a"]);
  });
});

describe("status", () => {
  test.each(
    Object.entries({
      backlog: ["backlog", "Planned", "imported", "DRAFT"],
      active: ["active", "planning", "in-progress", "In_Progress"],
      paused: ["paused", "blocked", "on hold"],
      review: ["review", "ready_for_review", "in-review"],
      completed: ["completed", "complete", "done", "closed"],
      abandoned: ["abandoned", "superseded", "cancelled"],
    }).flatMap(([status, words]) => words.map((word) => [word, status])),
  )("%s is %s", async (word, status) => {
    const open = ["active", "paused", "review"].includes(status);
    expect(await load({ "metadata.json": JSON.stringify({ status: word }) })).toMatchObject({
      status,
      open,
      problems: [],
    });
  });

  const finished = { "tasks.md": "- [x] a\n" };
  test.each([
    [{ "metadata.json": '{"status": "active", /* note */}', "spec.md": "---\nstatus: done\n---\n" }, "active"],
    [{ "metadata.json": "{}", "spec.md": "---\nstatus: paused\n---\n", ...finished }, "paused"],
    [{ "spec.md": "# A\n\n**Status**: ✅ Complete (May)\n" }, "completed"],
    [{ "spec.md": "# A\n### US-1: b\n**Status**: done\n" }, "active"],
    [{ "COMPLETION-SUMMARY.md": "# Labels: COMPLETE\n", "tasks.md": "- [ ] a\n" }, "completed"],
    [{ "COMPLETION-SUMMARY.md": "NOT COMPLETE\n\nINCOMPLETE\n" }, "active"],
    [{ "COMPLETION-SUMMARY.md": "**Status**: 60% COMPLETE\n" }, "active"],
    [finished, "completed"],
    [{ "tasks.md": "# Tasks\n" }, "active"],
  ])("%j is %s", async (files, status) => expect((await load(files)).status).toBe(status));

  test.each(
    ['{\n"status": "done"\n"a": 1}', "[]", "", '{"status": "finito"}', '{"status": {}}', " ".repeat(11e6)].map(
      (text, index) => [index, text] as const,
    ),
  )("metadata that cannot be understood leaves it open, and is reported once (%i)", async (_index, text) => {
    const { open, problems } = await load({ "metadata.json": text, ...finished });
    expect(open).toBe(true);
    expect(problems).toMatchObject([{ rule: "unreadable", path: `${ROOT}/0001-print-labels/metadata.json` }]);
  });

  test.each([
    ["_backlog", "backlog", false],
    ["_abandoned", "abandoned", false],
    ["_archive", "active", true],
  ])("in %s it is %s and not open", async (shelf, status, archived) => {
    const loaded = await load({ "metadata.json": '{"status": "active"}' }, `${shelf}/0001-a`);
    expect({ ...summarize(loaded), open: loaded.open }).toMatchObject({ status, archived, open: false });
  });

  test.each([
    [{ closure: { reason: "Cut" } }, "Cut"],
    [{ abandonedReason: "Dropped" }, "Dropped"],
    [{ closure: { reason: " " } }, undefined],
  ])("the reason in %j", async (metadata, reason) => {
    expect((await load({ "metadata.json": JSON.stringify(metadata) })).reason).toBe(reason);
  });

  test("finding the open increments reads only their metadata, and no shelf", async () => {
    const { files, config } = await projectWith({
      ...increment("0001-a"),
      ...increment("0002-b", "done"),
      ...increment("_archive/0003-c"),
    });
    const [listed, read]: string[][] = [[], []];
    const watched = {
      list: (path: string) => files.list(path).finally(() => listed?.push(path)),
      read: (path: string) => files.read(path).finally(() => read?.push(path)),
    };
    expect(await openIncrements(projectOf(watched, config))).toMatchObject([{ id: "0001-a" }]);
    expect(read).toEqual([`${ROOT}/0001-a/metadata.json`, `${ROOT}/0002-b/metadata.json`]);
    expect(listed?.join()).not.toContain("_archive");
  });
});

test.each([
  [{ "spec.md": "---\ntitle: Front\n---\n# Heading\n" }, "Front"],
  [{ "spec.md": "# Heading\n", "metadata.json": '{"title": "Data"}' }, "Heading"],
  [{ "metadata.json": '{"title": "Data", "id": "0002-other"}' }, "Data"],
  [{ "plan.md": "" }, "Print labels"],
])("the title of %j", async (files, title) =>
  expect(await load(files)).toMatchObject({ id: "0001-print-labels", title }),
);

test("a box decides whether a criterion is met; without one, its tasks do", async () => {
  const loaded = await load({
    "spec.md": "- [ ] AC-001: a\n- AC-002: b\n- AC-003: c\n- AC-004: d\n- [x] AC-005: e\n",
    "tasks.md": "- [x] T-1 AC-1, AC-2, AC-3\n- [ ] T-2 AC-003\n- [-] T-3 AC-002\n",
  });
  expect(loaded.criteria.map(({ met }) => met)).toEqual([false, true, false, false, true]);
  expect(loaded.criteria[2]?.tasks).toEqual(["T-1", "T-2"]);
  expect(summarize(loaded)).toMatchObject({
    tasks: { total: 3, done: 1, skipped: 1 },
    criteria: { total: 5, done: 2 },
  });
});

test("one broken file hides nothing else", async () => {
  const path = `${ROOT}/0001-a/spec.md`;
  const all = await allIncrements(
    await projectWith({
      ...increment("0001-a"),
      ...increment("0002-b"),
      [path]: "---\nteams: [@ops]\ntitle: Kept\n---\n",
    }),
  );
  expect(all).toMatchObject([
    { title: "Kept", tasks: [{ id: "T-001" }], problems: [{ path, line: 2 }] },
    { problems: [] },
  ]);
});

describe("findIncrement", () => {
  const ids = ["0008-labels", "0008G-mail", "0010-a", "0010-b", "_archive/0027-old"];
  const files = Object.assign({}, ...ids.map((id) => increment(id, id === "0008-labels" ? "active" : "done")));

  test.each([
    [undefined, "0008-labels"],
    ["8", "0008-labels"],
    ["0008", "0008-labels"],
    ["8g", "0008G-mail"],
    ["labels", "0008-labels"],
    ["0010-b", "0010-b"],
    ["0027-old", "0027-old"],
    [`./${ROOT}/_archive/0027-old/`, "0027-old"],
  ])("%s is %s", async (typed, id) => expect((await findIncrement(await projectWith(files), typed)).id).toBe(id));

  test.each([
    [files, "10", "ambiguous-id", "0010-b"],
    [files, "26", "unknown-id", "0027-old"],
    [files, "", "unknown-id", "sw status --all"],
    [{ ...files, ...increment("0030-more") }, undefined, "ambiguous-id", "0030-more"],
    [{}, undefined, "no-open-increment", "sw inc"],
  ])("case %# exits 2 and names the way on", async (tree, typed, rule, hint) => {
    await expect(findIncrement(await projectWith(tree), typed)).rejects.toMatchObject({
      exitCode: 2,
      findings: [{ rule, fix: expect.stringContaining(hint) }],
    });
  });
});
