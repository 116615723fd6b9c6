import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { guarded, project } from "../../support/sandbox.js";

const start = async (box, ...args) =>
  JSON.parse((await promisify(execFile)("sw", [...args, "--json"], { cwd: box.dir, env: box.env })).stdout);

test("commands run at once, in two worktrees, get distinct numbers and lose no update", async () => {
  const repo = project(increment("0001-a", "active", "   "));
  repo.git("worktree", "add", "--quiet", "../second");
  const second = repo.in("../second");
  const replies = await Promise.all([
    ...[repo, second, repo, second].map((box) => start(box, "inc", "Same", "--backlog")),
    ...["1", "2", "3"].map((task) => start(repo, "task", "done", task)),
  ]);
  expect(
    replies
      .slice(0, 4)
      .map((reply) => reply.increment.number)
      .sort(),
  ).toEqual([2, 3, 4, 5]);
  expect(repo.read(".specweave/increments/0001-a/tasks.md").match(/\[x\]/g)).toHaveLength(3);
  expect([repo.has(".git/specwarden"), repo.has(".git/worktrees/second/specwarden")]).toEqual([false, false]);
});

function kill(repo, file, args) {
  const NODE_OPTIONS = `--require ${JSON.stringify(resolve("test/support/faults.cjs"))}`;
  expect(repo.in(".", { NODE_OPTIONS, KILL_AT: file }).run("sw", args).code).not.toBe(0);
}

test.each([
  ["tasks.md", ["inc", "Export"], ".specweave/increments/0001-export/metadata.json"],
  ["0001-keep.md", ["adr", "supersede", "1", "Drop"], "docs/adr/0002-drop.md"],
])("killed at %s, a command is finished by the next, which its lock does not block", (file, args, made) => {
  const repo = project({ "docs/adr/0001-keep.md": record() });
  kill(repo, file, args);
  expect(readdirSync(repo.path(".git/specwarden/locks"))).toHaveLength(1);
  expect(repo.json("status").rules).toContain("interrupted");
  expect(repo.json(...args).rules).toContain("interrupted");
  expect([repo.has(made), repo.has(".git/specwarden")]).toEqual([true, false]);
  expect(repo.read("docs/adr/0001-keep.md").includes("superseded")).toBe(args[0] === "adr");
});

test.each([
  ["had changed nothing", "metadata.json", false, /left no changes/],
  ["was undone by git", "README.md", true, /then undone/],
])("a killed command that %s is not completed behind the user's back", (_name, file, changed, message) => {
  const repo = project(increment("0001-a", "active", "x"));
  kill(repo, file, ["done", "1"]);
  expect(repo.changes() !== "").toBe(changed);
  repo.git("stash", "--include-untracked");
  const { findings } = repo.json("adr", "new", "Other");
  expect(findings).toMatchObject([{ rule: "interrupted", message: expect.stringMatching(message) }]);
  expect(repo.changes().split("\n")).toEqual([expect.stringContaining("0001-other.md")]);
});

test("an internal error in a hook stops the commit and says so", () => {
  const repo = guarded().write(increment("0001-a"));
  const broken = repo.in("..").write({
    "broken.cjs":
      'String.prototype.localeCompare = Array.prototype.flatMap = () => { throw new TypeError("broken"); };',
  });
  const output = repo.in(".", { NODE_OPTIONS: `--require ${JSON.stringify(broken.path("broken.cjs"))}` }).refused();
  expect(output).toMatch(/Internal error[\s\S]*hook has stopped git/);
});

test.each([
  [{ ".specweave/config.json": '{"living":{"folder":"../outside"}}' }, ["sync"]],
  [{ ".specweave/config.json": '{"living":{"folder":"link/docs"}}' }, ["sync"]],
  [{ ".specweave/config.json": '{"decisions":{"folders":["../outside"]}}' }, ["adr", "new", "X"]],
  [{ ".specweave/config.json": '{"decisions":{"folders":["link"]}}' }, ["adr", "new", "X"]],
  [{ ".adr-dir": "../outside\n" }, ["adr", "new", "X"]],
  [{ ".adr-dir": "link\n" }, ["adr", "new", "X"]],
])("%j leads no write out of the repository", (files, args) => {
  const repo = project(files);
  const outside = repo.in("../outside");
  symlinkSync(outside.dir, repo.path("link"));
  expect(repo.json(...args).rules).not.toContain("internal-error");
  expect(readdirSync(outside.dir)).toEqual([]);
});

test.each([
  [".git/specwarden", ["inc", "Export"], 1],
  [".git/specwarden/locks", ["inc", "Export"], 1],
  [".git/specwarden/staging", ["inc", "Export"], 1],
  [".git/specwarden-hooks", ["hooks", "install"], 1],
  [".git/hooks.before-specwarden", ["hooks", "install"], 1],
  [".git/info", ["hooks", "install"], 0],
])("a symbolic link at %s leads no write or removal out of the repository", (link, args, code) => {
  const repo = project({ "lefthook.yml": "{}\n" }).write({ ".git/hooks/pre-commit": "#!/bin/sh\n" });
  const outside = repo.in("../outside").write({ "staging/notes": "Mine", "1-2-3": "Mine" });
  rmSync(repo.path(link), { recursive: true, force: true });
  mkdirSync(dirname(repo.path(link)), { recursive: true });
  symlinkSync(outside.dir, repo.path(link));
  expect(repo.json(...args)).toMatchObject({ code, findings: code ? [{ rule: "unsafe-path", path: link }] : [] });
  expect(readdirSync(outside.dir, { recursive: true }).sort()).toEqual(["1-2-3", "staging", "staging/notes"]);
});
