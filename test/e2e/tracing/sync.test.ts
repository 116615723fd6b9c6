import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { emptyFolder, PACKAGE, project, repository } from "../../support/sandbox.js";

const LIVING = ".specweave/docs/living";
const SPEC = ".specweave/increments/0001-a/spec.md";
const PAGE = `${LIVING}/increments/0001-a.md`;

it("writes only when asked to, and shows what is stale", () => {
  const repo = project(increment("0001-a"));
  expect(repo.json("sync", "--dry-run").changed).toContain(PAGE);
  expect(repo.changes()).toBe("");
  repo.sw("sync");
  repo.write({ [SPEC]: "# Renamed\n" }).commit();
  const { code, stdout } = repo.run("sw", ["sync", "--check"]);
  expect(code).toBe(1);
  expect(stdout).toContain("- # 0001: Increment 0001-a\n  + # 0001: Renamed");
  expect(repo.changes()).toBe("");
  expect(repo.json("sync").changed).toContain(PAGE);
  expect(repo.json("sync", "--check")).toMatchObject({ code: 0, changed: [] });
});

it("does not write through a symbolic link", () => {
  const repo = project(increment("0001-a"));
  const outside = repo.in("../outside");
  mkdirSync(repo.path(".specweave/docs"));
  symlinkSync(outside.dir, repo.path(LIVING));
  expect(repo.json("sync")).toMatchObject({ code: 1, rules: ["file-exists"] });
  expect(readdirSync(outside.dir)).toEqual([]);
});

it("merges two branches' pages without a conflict, and the next sync tidies up", () => {
  const repo = project(increment("0001-a", "completed", "x"));
  const ship = (id) => {
    repo.write(increment(id, "completed", "x")).sw("sync");
    repo.commit();
  };
  ship("0002-b");
  repo.git("branch", "topic");
  ship("0003-c");
  repo.git("switch", "--quiet", "topic");
  ship("0004-d");
  repo.git("merge", "main");
  repo.sw("sync");
  expect(repo.read(`${LIVING}/README.md`).match(/\d{4}-\w(?=\.md)/g)).toEqual(["0004-d", "0003-c", "0002-b", "0001-a"]);
});

describe("--watch", () => {
  const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

  function watching(repo, ...flags) {
    const child = spawn(`${PACKAGE}/bin/sw`, ["sync", "--watch", ...flags], { cwd: repo.dir, env: repo.env });
    onTestFinished(() => child.kill("SIGKILL"));
    const watcher = {
      output: "",
      async stop() {
        child.kill("SIGINT");
        return (await once(child, "close"))[0];
      },
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (watcher.output += data));
    return watcher;
  }

  it("follows saves by rename, new folders and a half-saved configuration, and not its own output", async () => {
    const repo = project(increment("0001-a"));
    const watcher = watching(repo);
    await eventually(() => expect(watcher.output).toContain("Watching"));
    for (const title of ["First", "Second"]) {
      // Time for a watcher that heard its own output to rebuild again, which would find nothing to change.
      await new Promise((resume) => setTimeout(resume, 400));
      repo.write({ "saved.tmp": `# ${title}\n` });
      renameSync(repo.path("saved.tmp"), repo.path(SPEC));
      await eventually(() => expect(repo.read(PAGE)).toContain(title));
    }
    expect(watcher.output).not.toContain("up to date");

    repo.write({ "docs/adr/0001-a.md": record() });
    await eventually(() => expect(repo.read(`${LIVING}/decisions.md`)).toContain("Keep invoices"));

    repo.write({ ".specweave/config.json": '{ "decisions": { "fol' });
    await eventually(() => expect(watcher.output).toContain("config-invalid"));
    repo.configure({ decisions: { folders: ["choices"] } });
    await eventually(() => expect(repo.read(`${LIVING}/decisions.md`)).not.toContain("Keep invoices"));
    repo.write({ "choices/0001-a.md": record() });
    await eventually(() => expect(repo.read(`${LIVING}/decisions.md`)).toContain("choices/0001-a.md"));
    expect(await watcher.stop()).toBe(0);
  });

  it("prints one JSON document when it is stopped", async () => {
    const repo = project(increment("0001-a"));
    const watcher = watching(repo, "--json");
    await eventually(() => expect(repo.has(PAGE)).toBe(true));
    await watcher.stop();
    expect(JSON.parse(watcher.output)).toMatchObject({ ok: true, changed: expect.arrayContaining([PAGE]) });
  });
});

describe("the example", () => {
  function example() {
    const repo = repository();
    cpSync(".specweave.example", repo.dir, { recursive: true });
    return repo;
  }

  it("has current living docs and breaks no rule", () => {
    const repo = example();
    expect(repo.json("sync", "--check").findings).toEqual([]);
    expect(repo.json("check", "--all").findings).toEqual([]);
  });

  it("has one chain from a vision to a test that passes", () => {
    const repo = example();
    const ids = (...args) => repo.json(...args).artifacts.map(({ id }) => id);
    const chain = ["VISION-001", "EPIC-001", "0003-return-reminders", "reminders/remind-the-day-before"];
    expect(ids("trace", "0003/AC-US1-01")).toEqual(expect.arrayContaining(chain));
    expect(ids("trace", "VISION-001")).toContain("0003/AC-US1-01");
    expect(ids("why", "src/reminders.mjs")).toEqual(expect.arrayContaining(chain.slice(2)));
    const untested = repo.json("gaps", "--tests").findings.map(({ path }) => path);
    expect(untested.filter((path) => !path.includes("_backlog"))).toEqual([]);
    expect(repo.json("verify", "3")).toMatchObject({
      code: 0,
      edits: [],
      criteria: [{ result: "passed" }, { result: "passed" }],
    });
  });

  it("carries the demo from start to end", () => {
    const folder = emptyFolder();
    const demo = `${process.cwd()}/scripts/demo.mjs`;
    const transcript = folder.in(".", { TMPDIR: folder.dir }).ok(process.execPath, demo, PACKAGE);
    const [, front] = /The living docs start at (.*)/.exec(transcript);
    expect(folder.in(front.replace(/README.md$/, "")).read("decisions.md")).toContain("Remind by email and by text");
  });
});
