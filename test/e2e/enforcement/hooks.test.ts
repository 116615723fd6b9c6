import { chmodSync, mkdirSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PACKAGE, repository } from "../../support/sandbox.js";

const NODE_PROJECT = { "package.json": '{ "name": "app" }\n' };
const HUSKY = join(PACKAGE, "node_modules/husky/bin.js");

/** A hook that notes its label, and the number of lines that it was fed. */
const noting = (label: string, end = "") => `#!/bin/sh\necho ${label} $(wc -l) >> "$HOME/log"\n${end}\n`;

/** Stands in the repository's own node_modules, which wins, and notes when the rules would run. */
const SPY = {
  ".git/info/exclude": "node_modules\n",
  "node_modules/specwarden/dist/sw.js": `const fs = require("fs");
    const lines = fs.readFileSync(0, "utf8").split("\\n").length - 1;
    fs.appendFileSync(process.env.HOME + "/log", "rules:" + process.argv[3] + " " + lines + "\\n");
    process.exitCode = Number(process.env.VERDICT ?? 0);`,
};

/** The notes that hooks leave during one git command. */
function ran(repo, ...args: string[]) {
  const home = repo.in(repo.env.HOME).write({ log: "" });
  repo.git(...(args.length > 0 ? args : ["commit", "--allow-empty", "-qm", "Work"]));
  return home.read("log").split("\n").filter(Boolean);
}

function withOrigin(repo) {
  const server = repo.in("../server.git");
  server.git("init", "--quiet", "--bare");
  repo.git("remote", "add", "origin", server.dir);
  return server;
}

const PUSH_TWO = ["push", "--quiet", "origin", "main", "main:other"];

/** Everything that installing could touch. */
const everything = (repo) => ({
  changes: repo.git("status", "--porcelain", "--ignored"),
  config: repo.read(".git/config"),
  gitFolder: readdirSync(repo.path(".git")).filter((name) => name.includes("hooks")),
  hooks: readdirSync(repo.path(".git/hooks")).map((name) => [name, repo.read(`.git/hooks/${name}`)]),
});

describe.each([
  ["plain git hooks", {}, ".git/hooks", () => {}],
  ["husky", NODE_PROJECT, ".git/hooks", () => {}],
  ["a committed hooks folder", {}, "my hooks", (repo) => repo.git("config", "core.hooksPath", "my hooks")],
  ["a global hooks folder", {}, "../all", (repo) => repo.git("config", "--global", "core.hooksPath", "~/all")],
  [
    "husky and a global one",
    NODE_PROJECT,
    "../all",
    (repo) => repo.git("config", "--global", "core.hooksPath", "~/all"),
  ],
])("with %s", (_name, files, folder, configure) => {
  it("earlier hooks run once and first, wherever the repository is, and uninstalling restores them", () => {
    let repo = repository(files).write({
      [`${folder}/pre-commit`]: noting('"$(basename "$0")"', 'exit "$(cat "$(dirname "$0")/verdict")"'),
      [`${folder}/verdict`]: "0",
      [`${folder}/commit-msg`]: noting("message", 'test -f "$1"'),
      [`${folder}/pre-push`]: `#!${process.execPath}\nconst fs = process.getBuiltinModule("fs");
        fs.appendFileSync(process.env.HOME + "/log", process.argv[2] + " " + fs.readFileSync(0, "utf8").match(/\\n/g).length + "\\n");`,
    });
    configure(repo);
    repo.commit();
    withOrigin(repo);
    repo.write(SPY);
    const before = everything(repo);
    const theirFolder = readdirSync(repo.path(folder));

    expect(repo.json("hooks", "install")).toMatchObject({ installed: true, findings: [] });
    if (folder !== ".git/hooks") expect(readdirSync(repo.path(folder))).toEqual(theirFolder);
    renameSync(repo.dir, `${repo.dir} moved`);
    repo = repo.in("../app moved");
    expect(ran(repo)).toEqual(["pre-commit 0", "rules:pre-commit 0", "message 0"]);
    expect(ran(repo, ...PUSH_TWO)).toEqual(["origin 2", "rules:pre-push 2"]);
    repo.in(".", { VERDICT: "1" }).refused("commit", "--allow-empty", "-m", "Ours refuses");
    repo.write({ [`${folder}/verdict`]: "1" }).refused("commit", "--allow-empty", "-m", "Theirs refuses");

    repo.write({ [`${folder}/verdict`]: "0" }).sw("hooks", "uninstall");
    expect(everything(repo)).toEqual(before);
    expect(ran(repo)).toEqual(["pre-commit 0", "message 0"]);
  });
});

describe("husky", () => {
  it("runs a script that ends in exec before the rules, and leaves off what husky had turned off", () => {
    const scripts = { ".husky/pre-commit": noting("lint", "exec true"), ".husky/pre-push": noting("test", "exit 0") };
    const repo = repository({ ...NODE_PROJECT, ...scripts }).write({
      ...SPY,
      ".git/hooks/pre-commit": noting("stale"),
    });
    repo.ok("node", HUSKY);
    withOrigin(repo);
    const before = everything(repo);
    repo.sw("hooks", "install");
    expect(ran(repo)).toEqual(["lint 0", "rules:pre-commit 0"]);
    expect(ran(repo, ...PUSH_TWO)).toEqual(["test 2", "rules:pre-push 2"]);
    repo.replace(".husky/pre-commit", "exec true", "false\ntrue").refused("commit", "--allow-empty", "-m", "Work");
    repo.replace(".husky/pre-commit", "false\ntrue", "exec true").sw("hooks", "uninstall");
    expect(everything(repo)).toEqual(before);
  });

  it("alone turns off .git/hooks and misses a linked worktree; with us it does neither, even when run again", () => {
    const hooks = { ".git/hooks/pre-commit": noting("old"), ".git/hooks/commit-msg": noting("message") };
    const alone = repository({ ...NODE_PROJECT, ".husky/pre-commit": noting("lint") }).write(hooks);
    alone.ok("node", HUSKY);
    expect(ran(alone)).toEqual(["lint 0"]);
    alone.git("worktree", "add", "--quiet", "../second");
    expect(ran(alone.in("../second"))).toEqual([]);

    const repo = repository({ ...NODE_PROJECT, ".husky/pre-commit": noting("lint") }).write({ ...hooks, ...SPY });
    repo.sw("init");
    repo.commit();
    repo.ok("node", HUSKY);
    expect(repo.changes()).toBe("");
    expect(ran(repo)).toEqual(["old 0", "lint 0", "rules:pre-commit 0"]);
    expect(repo.json("hooks", "status").findings[0].message).toContain("commit-msg");
    repo.git("worktree", "add", "--quiet", "../second");
    const second = repo.in("../second");
    symlinkSync(repo.path("node_modules"), second.path("node_modules"));
    expect(ran(second)).toEqual(["old 0", "lint 0", "rules:pre-commit 0", "message 0"]);
    expect(second.json("hooks", "install")).toMatchObject({ installed: true, findings: [] });
    expect(ran(repo)).toEqual(["old 0", "lint 0", "rules:pre-commit 0", "message 0"]);
  });

  it("taken up after plain hooks is told to be joined, since it drops them on every run", () => {
    const repo = repository().write(SPY);
    repo.sw("init");
    repo.write({ ...NODE_PROJECT, ".husky/pre-commit": noting("lint") }).ok("node", HUSKY);
    const fix = expect.stringContaining("sw init --hooks husky");
    expect(repo.json("status").findings).toMatchObject([{ rule: "hooks-missing", fix }]);
    expect(repo.json("hooks", "install").findings).toMatchObject([{ rule: "hooks-incomplete", fix }]);
    expect(repo.json("init", "--hooks", "husky").findings).toEqual([]);
    repo.ok("node", HUSKY);
    expect(ran(repo)).toEqual(["lint 0", "rules:pre-commit 0"]);
  });

  it("gives way to plain hooks and back, running nothing twice", () => {
    const repo = repository(NODE_PROJECT).write({ ...SPY, ".git/hooks/pre-commit": noting("old") });
    for (const manager of ["git", "husky", "git"]) {
      repo.sw("init", "--hooks", manager);
      expect(ran(repo)).toEqual(["old 0", "rules:pre-commit 0"]);
      expect(repo.has(".husky")).toBe(manager === "husky");
    }
  });
});

it.each([
  ["plain git hooks", {}],
  ["husky", NODE_PROJECT],
])("with %s, a bare PATH is enough, and a lost package stops the commit", (_name, files) => {
  const repo = repository(files);
  repo.sw("init");
  repo.commit();
  expect(repo.run("git", ["grep", "-F", "-e", PACKAGE, "-e", process.execPath, "-e", repo.dir]).code).toBe(1);
  mkdirSync(repo.path("../bin"));
  for (const tool of ["git", "sh", "dirname", "basename"]) {
    symlinkSync(repo.ok("sh", "-c", `command -v ${tool}`), repo.path(`../bin/${tool}`));
  }
  const desktop = repo.in(".", { PATH: repo.path("../bin") });
  desktop.commit();
  repo.replace(".git/specwarden-hooks/machine.sh", "dist/sw.js", "gone/sw.js");
  repo.replace(".git/specwarden-hooks/machine.sh", process.execPath, repo.path("../node/node"));
  mkdirSync(repo.path("../node"));
  symlinkSync(process.execPath, repo.path("../node/node"));
  expect(desktop.refused("commit", "--allow-empty", "-m", "Work")).toMatch(
    /package was not found[\s\S]*sw hooks install/,
  );
  repo.commit();
});

it("says installed only if git will run the rules", () => {
  const repo = repository();
  repo.sw("init");
  chmodSync(repo.path(".git/hooks/pre-push"), 0o644);
  repo.write({ ".git/hooks/pre-commit": noting("newer"), ...SPY });
  const status = repo.json("hooks", "status");
  expect(status).toMatchObject({ code: 0, installed: false, rules: ["hooks-missing"] });
  expect(status.hooks.map((hook) => hook.installed)).toEqual([false, true, false]);
  expect(repo.json("hooks", "install").installed).toBe(true);
  expect(ran(repo)).toEqual(["newer 0", "rules:pre-commit 0"]);
  repo.git("config", "core.hooksPath", "/dev/null");
  expect(repo.json("hooks", "status").installed).toBe(false);
});

it("writes nothing through a hooks folder that is a symbolic link", () => {
  const repo = repository({ "tools/pre-commit": noting("old") }).write(SPY);
  repo.remove(".git/hooks");
  symlinkSync("../tools", repo.path(".git/hooks"));
  repo.sw("hooks", "install");
  expect(repo.changes()).toBe("");
  expect(ran(repo)).toEqual(["old 0", "rules:pre-commit 0"]);
});

it("gives a server's earlier hook and the rules the same refs", () => {
  const repo = repository();
  const server = withOrigin(repo).write({ "hooks/pre-receive": noting("old", "exit 0"), ...SPY });
  server.remove(".git");
  expect(repo.json("hooks", "install", "--server").code).toBe(2);
  expect(server.json("hooks", "install").code).toBe(2);
  expect(server.json("hooks", "install", "--server").hooks).toEqual([{ name: "pre-receive", installed: true }]);
  expect(ran(repo, ...PUSH_TWO)).toEqual(["old 2", "rules:pre-receive 2"]);
  server.sw("hooks", "uninstall", "--server");
  expect(server.read("hooks/pre-receive")).toBe(noting("old", "exit 0"));
});
