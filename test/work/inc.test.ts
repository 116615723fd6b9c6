import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planInc } from "../../src/work/open/inc.js";
import { planPause, planResume, planStart } from "../../src/work/start.js";
import { AT, acting, failing } from "../support/acting.js";
import { increment } from "../support/fixtures.js";

const inc =
  (title, request = {}) =>
  (project, around) =>
    planInc(project, around, title, request);
const start = (id?) => (project, around) => planStart(project, around, id, {});

describe("inc", () => {
  it("makes an increment with no sample work", async () => {
    const { increments } = await acting({}, inc("Export reports", { project: "web", board: "010" }));
    expect(increments).toMatchObject([
      { id: "0001-export-reports", status: "active", owner: "dev@example.com", tasks: [], criteria: [], stories: [] },
    ]);
    expect(increments[0].problems).toEqual([]);
    expect(increments[0].fields).toMatchObject({ project: "web", board: "010" });
    expect(increments[0].fields).not.toHaveProperty("status");
  });

  it.each(
    Object.entries({ feature: true, product: true, refactor: true, bug: false, hotfix: false, experiment: false }),
  )("a %s has a plan: %s", async (type, planned) => {
    expect(`${AT}/0001-work/plan.md` in (await acting({}, inc("Work", { type }))).files).toBe(planned);
  });

  it.each([
    ["../../etc/passwd", "0001-etc-passwd"],
    ["导出报表", "0001-导出报表"],
    ["🎉", "0001-feature"],
    ["2026/27", "0001-feature-2026-27"],
  ])("names the folder of %s %s", async (title, id) => {
    expect((await acting({}, inc(title))).increments).toMatchObject([{ id, title }]);
  });

  it("keeps any title as typed", async () => {
    const pieces = ['"', "'", "\\", "$&", "{{id}}", "<!--", "-->", "```", "#", ": ", "导", "---", "[x]", "*", " "];
    const titles = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => `${parts.join("")}a`.trim());
    await fc.assert(
      fc.asyncProperty(titles, async (title) => {
        const { increments } = await acting({}, inc(title, { task: ["Step"] }));
        expect(increments).toMatchObject([{ title, problems: [], tasks: [{ title: "Step", status: "open" }] }]);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it.each([
    ["", {}],
    [" \n", {}],
    ["0005", {}],
    ["Work", { type: "featur" }],
    ["Work", { slug: "../x" }],
    ["Work", { slug: "12" }],
    ["Work", { slug: "notes.md" }],
    ["Work", { task: [" "] }],
    ["Work", { force: true }],
    ["Work", { force: true, reason: " " }],
    ["Work", { reason: "Urgent" }],
  ])("takes %j with %j for wrong usage", async (title, request) => {
    expect(await failing({}, inc(title, request))).toMatchObject({ code: 2, rule: "usage" });
  });

  it("keeps the title and the tasks under a user's own templates", async () => {
    const templates = {
      ".specweave/templates/increments/spec.md": "---\nteam: web\ntitle: {{title}}\n---\nOurs\n",
      ".specweave/templates/increments/tasks.md": "# To do\n",
    };
    const { increments } = await acting(templates, inc("A: b", { task: ["Step"] }));
    expect(increments).toMatchObject([{ title: "A: b", fields: { team: "web" }, tasks: [{ title: "Step" }] }]);
  });
});

describe("start, pause and resume", () => {
  it("change the status and keep the rest of metadata.json", async () => {
    const path = `${AT}/0001-a/metadata.json`;
    const text = '\ufeff{\r\n\t// Ours\r\n\t"z": 1.10,\r\n\t"status": "In Progress", // note\r\n\t"a": [1,2],\r\n}';
    const paused = await acting({ ...increment("0001-a"), [path]: text }, (project) => planPause(project, undefined));
    expect(paused.files[path]).toBe(text.replace("In Progress", "paused"));
    const resumed = await acting(paused.files, (project) => planResume(project, undefined));
    expect(resumed.files[path]).toBe(text.replace("In Progress", "active"));
  });

  it("give metadata.json to an increment that has none", async () => {
    const files = { [`${AT}/0001-a/spec.md`]: "# A\n" };
    const { increments } = await acting(files, (project) => planPause(project, "1", "No keys yet"));
    expect(increments[0].metadata).toEqual({ id: "0001-a", status: "paused", pausedReason: "No keys yet" });
  });

  it("start takes a folder out of _backlog, with its links", async () => {
    const spec = "# A\n\n[readme](../../../../README.md)\n";
    const before = { ...increment("_backlog/0001-a", "planned"), [`${AT}/_backlog/0001-a/spec.md`]: spec };
    const { increments, files } = await acting(before, start());
    expect(increments).toMatchObject([{ path: `${AT}/0001-a`, open: true }]);
    expect(files[`${AT}/0001-a/spec.md`]).toContain("(../../../README.md)");
  });

  it.each([
    ["repo", "web@example.com"],
    ["owner", "dev@example.com"],
  ])("with a limit for each %s, start leaves it to %s", async (scope, owner) => {
    const files = {
      ...increment("0001-a", "backlog", " ", { owner: "web@example.com" }),
      ".specweave/config.json": JSON.stringify({ limits: { scope } }),
    };
    expect((await acting(files, start("1"))).increments).toMatchObject([{ owner }]);
  });

  it.each([
    ["paused", start("1"), "sw resume 0001-a"],
    ["completed", start("1"), "sw inc"],
    ["backlog", (project) => planPause(project, "1"), "sw start 0001-a"],
    ["abandoned", (project) => planResume(project, "1"), "sw archive 0001-a"],
  ])("refuse a step that a %s increment cannot take", async (status, action, way) => {
    const { code, findings } = await failing(increment("0001-a", status), action);
    expect([code, findings[0].rule]).toEqual([1, "wrong-status"]);
    expect(findings[0].fix).toContain(way);
  });

  it("never overwrite a broken metadata.json", async () => {
    const path = `${AT}/0001-a/metadata.json`;
    const files = { ...increment("0001-a"), [path]: '{\n"status": "backlog"\n"owner": "web"}' };
    for (const action of [start("1"), (project) => planPause(project, "1")]) {
      expect((await failing(files, action)).findings).toMatchObject([{ severity: "error", path, line: 3 }]);
    }
  });
});
