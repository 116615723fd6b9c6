import { mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const LOG = "cat >> ../events; echo noise; echo noise >&2";
const eventsOf = (repo) =>
  repo
    .read("../events")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("hooks get their events in order, can call sw, and run only for real work", () => {
  const repo = project(increment("0001-export", "active", "x "));
  const names = ["Start", "TaskDone", "Close", "Sync"].flatMap((name) => [`before${name}`, `after${name}`]);
  const lifecycle = Object.fromEntries(names.map((name) => [name, LOG]));
  repo.configure({ lifecycle: { ...lifecycle, afterSync: ["exit 3", "sw sync", LOG] } });

  expect(repo.json("done").code).toBe(1);
  expect(repo.json("task", "done", "2", "--dry-run").commands.map(({ name }) => name)).toEqual([
    "beforeTaskDone",
    "afterTaskDone",
  ]);
  expect(repo.has("../events")).toBe(false);

  repo.json("task", "done", "1", "2");
  const title = "Pay $(touch spliced)";
  const next = repo.json("next", title, "--archive");
  expect(next.code).toBe(0);
  expect(next.findings.filter(({ rule }) => rule === "lifecycle-failed")).toMatchObject([{ severity: "warning" }]);
  expect(eventsOf(repo)).toMatchObject([
    { event: "beforeTaskDone", task: { id: "T-002" }, increment: { tasks: { done: 1 } } },
    { event: "afterTaskDone", task: { id: "T-002" }, increment: { tasks: { done: 2 } } },
    { event: "beforeClose", increment: { status: "active", archived: false } },
    { event: "beforeStart", increment: { title } },
    { event: "beforeSync" },
    { event: "afterClose", increment: { status: "completed", archived: true }, closure: null },
    { event: "afterStart", increment: { title } },
    { event: "afterSync", changed: expect.arrayContaining([expect.stringContaining("docs/living/")]) },
  ]);
  expect(repo.has("spliced")).toBe(false);
});

test("a linked package's hook that overruns stops the action, and its children end with it", () => {
  const repo = project({ ".gitignore": "node_modules\n" }).write({
    "../store/index.js": 'require("fs").writeFileSync("imported", "")',
    "../store/hang.sh": "(trap '' TERM; exec sleep 60) & echo $! > ../child; echo waiting; wait",
    "../store/specwarden-plugin.json": JSON.stringify({
      lifecycle: { beforeStart: 'sh "$SPECWARDEN_PLUGIN_DIR/hang.sh"', timeout: 1 },
    }),
  });
  mkdirSync(repo.path("node_modules"));
  symlinkSync(repo.path("../store"), repo.path("node_modules/rules"));
  expect(repo.sw("plugin", "add", "rules")).toContain("hang.sh");
  repo.commit();

  const { code, findings } = repo.json("inc", "Export");
  expect(code).toBe(1);
  expect(findings[0].message).toMatch(/of rules was stopped after 1 second.*\nwaiting/);
  expect(repo.changes()).toBe("");
  expect(repo.run("ps", ["-o", "stat=", "-p", repo.read("../child").trim()]).stdout.trim()).toMatch(/^(Z.*)?$/);

  repo.remove("node_modules");
  expect(repo.json("inc", "Export")).toMatchObject({ code: 0, rules: expect.arrayContaining(["plugin-missing"]) });
});
