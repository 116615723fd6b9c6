import { renameSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { emptyFolder, guarded, project, repository } from "../../support/sandbox.js";

const RECORD = "docs/adr/0001-größe 'の' \"x\".md";
const DECIDED = { [RECORD]: "# 1. Size\n\n## Status\n\nAccepted\n\n## Context\n\nSmall.\n" };

function expectSealed(repo) {
  repo.replace(RECORD, "Small.", "Large.");
  expect(repo.refused()).toContain(`decision-sealed  ${RECORD}`);
}

/** Each makes a checkout of a project that has no hooks yet. */
const PLACES = {
  "a worktree of a bare repository": (origin) => {
    origin.git("clone", "--quiet", "--bare", ".", "../it's bare.git");
    origin.in("../it's bare.git").git("worktree", "add", "--quiet", "../the tree", "main");
    return origin.in("../the tree");
  },
  "a submodule": (origin) => {
    const outer = repository();
    outer.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", origin.dir, "libs/ö b");
    return outer.in("libs/ö b");
  },
  "a partial clone with core.autocrlf": (origin) => {
    origin.git("config", "uploadpack.allowFilter", "true");
    origin.git("clone", "-q", "--filter=blob:none", "-c", "core.autocrlf=true", `file://${origin.dir}`, "../$part");
    return origin.in("../$part");
  },
  "a SHA-256 repository": () => {
    const repo = emptyFolder().write({ ...DECIDED, ".specweave/config.json": "{}\n" });
    repo.git("init", "--quiet", "--object-format=sha256");
    repo.commit();
    return repo;
  },
};

it.each(Object.keys(PLACES))("guards %s", (place) => {
  const repo = PLACES[place](project(DECIDED));
  expect(repo.json("hooks", "install")).toMatchObject({ installed: true, rules: [] });
  expectSealed(repo);
});

it("follows a relative GIT_DIR and GIT_WORK_TREE from any folder", () => {
  const repo = project({ ...DECIDED, "package.json": "{}\n" });
  renameSync(repo.path(".git"), repo.path("../store"));
  const below = repo.in("docs", { GIT_DIR: "../../store", GIT_WORK_TREE: ".." });
  expect(below.json("hooks", "install")).toMatchObject({ installed: true, folder: "../store/hooks" });
  expectSealed(repo.in(".", { GIT_DIR: "../store", GIT_WORK_TREE: "." }));
  const outside = repo.in("..", { GIT_DIR: "store", GIT_WORK_TREE: "app" });
  expect(outside.json("check").rules).toEqual(["decision-sealed"]);
});

describe("a sparse checkout", () => {
  it("counts what it omits", () => {
    const repo = project({ ...DECIDED, "src/a.js": "" });
    repo.sw("inc", "First");
    repo.sw("sync");
    repo.commit();
    repo.git("sparse-checkout", "set", "--cone", "--sparse-index", "src");
    expect(repo.has(".specweave")).toBe(false);
    expect(repo.json("inc", "Second").rules).toEqual(["one-open-increment"]);
    expect(repo.json("sync", "--check")).toMatchObject({ code: 0, changed: [] });
    expect(repo.json("pause").rules).toEqual(["sparse-checkout"]);
    expect(repo.changes()).toBe("");
  });

  it("does not get new husky scripts in place of those that it omits", () => {
    const repo = guarded({ "package.json": "{}\n", "src/a.js": "" });
    repo.git("sparse-checkout", "set", "src");
    const { rules, findings } = repo.json("hooks", "install");
    expect(rules).toEqual(["sparse-checkout"]);
    expect(findings[0].fix).toContain("git sparse-checkout add .husky");
  });
});

it("uninstalls under a configuration that cannot be read", () => {
  const repo = guarded({ "package.json": "{}\n" });
  repo.write({ ".specweave/config.json": "{", "package.json": '{ "specwarden' });
  expect(repo.json("hooks", "uninstall")).toMatchObject({ code: 0, rules: ["unreadable"] });
  expect(repo.has(".husky")).toBe(false);
  expect(repo.read(".git/config")).not.toContain("hooksPath");
});

describe("another hook manager", () => {
  const HOOK = ".git/hooks/pre-commit";

  it("lefthook keeps its hook, runs once before the rules, and gets it back unchanged", () => {
    const hook = '#!/bin/sh\ncall_lefthook() { echo "their $2"; }\ncall_lefthook run "pre-commit" "$@"\n';
    const repo = project({ ...DECIDED, "lefthook.yml": "{}\n" }).write({ [HOOK]: hook });
    const exclude = repo.read(".git/info/exclude");
    expect(repo.json("hooks", "install")).toMatchObject({ installed: true, rules: [] });
    expect(repo.read("lefthook-local.yml")).toMatch(/^rc: .*lefthook\.sh/m);
    expect(repo.changes()).toBe("");
    repo.replace(RECORD, "Small.", "Large.");
    expect(repo.refused().match(/their pre-commit|✗ decision-sealed/g)).toEqual([
      "their pre-commit",
      "✗ decision-sealed",
    ]);
    repo.sw("hooks", "uninstall");
    expect([repo.read(HOOK), repo.read(".git/info/exclude")]).toEqual([hook, exclude]);
    expect(repo.has("lefthook-local.yml")).toBe(false);
  });

  it("lefthook's local configuration is left to its owner", () => {
    const repo = project({ "lefthook.yml": "{}\n", "lefthook-local.yml": "colors: false\n" });
    expect(repo.json("hooks", "install").rules).toEqual(["hooks-incomplete"]);
    expect(repo.read("lefthook-local.yml")).toBe("colors: false\n");
  });

  it("lefthook in a linked worktree lacks the local configuration, until the hooks are installed there", () => {
    const repo = project({ "lefthook.yml": "{}\n" });
    repo.sw("hooks", "install");
    repo.git("worktree", "add", "--quiet", "../second");
    expect(repo.json("hooks", "status").findings).toMatchObject([{ message: expect.stringMatching(/second\.$/) }]);
    repo.in("../second").sw("hooks", "install");
    expect(repo.json("hooks", "status").findings).toEqual([]);
  });

  it("the pre-commit framework runs the guard as its legacy hook, and that the one before", () => {
    const hook = '#!/bin/sh\n# File generated by pre-commit: a stand-in\nexec "$0.legacy"\n';
    const legacy = "#!/bin/sh\necho older hook\n";
    const repo = project(DECIDED).write({ [HOOK]: hook, [`${HOOK}.legacy`]: legacy });
    expect(repo.json("hooks", "install").installed).toBe(true);
    repo.replace(RECORD, "Small.", "Large.");
    expect(repo.refused()).toMatch(/older hook[\s\S]*decision-sealed/);
    repo.sw("hooks", "uninstall");
    expect([repo.read(HOOK), repo.read(`${HOOK}.legacy`)]).toEqual([hook, legacy]);
    expect(repo.has(".git/hooks.before-specwarden")).toBe(false);
  });
});
