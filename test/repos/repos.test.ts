import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { assertCloneable } from "../../src/base/git/remotes/clone.js";
import { nestedRepositories } from "../../src/base/snapshot/nested.js";
import { addRepo } from "../../src/repos/add.js";
import { saveRepo } from "../../src/repos/save.js";
import { acting, failing } from "../support/acting.js";
import { emptyFolder, repository } from "../support/sandbox.js";

const save = (repo, dryRun = false) => saveRepo(repo.dir, { id: ".", path: "." }, { message: "--force it", dryRun });

function published() {
  const repo = repository();
  repo.git("config", "user.name", "Dev");
  repo.git("config", "user.email", "dev@example.com");
  const remote = repo.in("../remote.git");
  remote.git("init", "--quiet", "--bare");
  repo.git("remote", "add", "origin", remote.dir);
  repo.git("push", "--quiet", "--set-upstream", "origin", "main");
  return { repo, remote };
}

test.each([
  ["save-detached", "detached", (repo) => repo.git("switch", "--quiet", "--detach")],
  ["save-conflict", "merge", (repo) => repo.write({ ".git/MERGE_HEAD": repo.git("rev-parse", "HEAD") })],
  ["save-env-file", "secrets", (repo) => repo.write({ "a b/c/.env.local": "KEY=1" })],
  ["git-failed", "Not today", (repo) => repo.write({ ".git/hooks/pre-commit": "#!/bin/sh\necho Not today\nexit 1\n" })],
  ["git-failed", "no reason", (repo) => repo.write({ ".git/hooks/pre-commit": "#!/bin/sh\nexit 1\n" })],
])("%s (%s) leaves the index as it was", async (rule, words, prepare) => {
  const { repo } = published();
  repo.write({ "a.txt": "staged\n" }).git("add", "a.txt");
  prepare(repo.write({ "a.txt": "later\n", "b.txt": "new\n" }));
  const index = repo.bytes(".git/index");
  const saved = await save(repo);
  expect(saved).toMatchObject({ committed: false, findings: [{ rule, message: expect.stringContaining(words) }] });
  expect(repo.bytes(".git/index")).toEqual(index);
});

test("a dry run changes nothing, and a push is never forced, whatever the settings say", async () => {
  const { repo, remote } = published();
  repo.write({ ".env.example": "KEY=\n" });
  expect(await save(repo, true)).toMatchObject({ status: "saved", files: 1 });
  expect(repo.changes()).toBe("?? .env.example");
  expect(await save(repo)).toMatchObject({ committed: true, pushed: true });
  expect(await save(repo)).toMatchObject({ status: "clean" });
  repo.git("config", "remote.origin.push", "+refs/heads/*:refs/heads/*");
  repo.commit("--amend");
  expect(await save(repo)).toMatchObject({ status: "failed", pushed: false });
  expect(remote.git("log", "-1", "--format=%s")).toBe("--force it");
});

test("discovery goes four levels down, past links and node_modules", () => {
  const root = emptyFolder();
  const paths = ["apps/a", "apps/a/inner", "libs/1/2/3/4", "libs/1/2/3/x/5", "libs/node_modules/x", "other/x"];
  for (const path of paths) root.in(`${path}/.git`);
  symlinkSync(root.path("other"), root.path("packages"));
  symlinkSync(root.path("other/x"), root.path("apps/link"));
  expect(nestedRepositories(root.dir)).toEqual(["apps/a", "libs/1/2/3/4"]);
});

test.each(["--quiet", "ext::true", "ssh://-v/x", "git@-v:x", "odd://x", "a\nb"])("%j is not cloned", (url) => {
  expect(() => assertCloneable(url)).toThrow("cloned safely");
});

const adding = (request) => (project) => {
  const { dir } = emptyFolder();
  return addRepo(project, dir, dir, { source: "git@example.com:shop/api.git", ...request });
};

test.each([
  ["config.json", '{\n  // Kept\n  "verify": "true"\n}\n'],
  ["config.yaml", "# Kept\nverify: make\n"],
  ["config.yaml", "umbrella:\n  childRepos:\n    - id: web # Kept\n      path: apps/web\nverify: make\n"],
])("adding to %s keeps its comments", async (name, text) => {
  const { files } = await acting({ [`.specweave/${name}`]: text }, adding({}));
  expect(files[`.specweave/${name}`]).toMatch(/Kept.*repositories\/api.*git@example.com:shop\/api.git/s);
});

test.each([
  [{ path: "../out" }, "unsafe-path"],
  [{ path: "/out" }, "unsafe-path"],
  [{ prefix: "1 2" }, "usage"],
  [{ id: "WEB" }, "repo-exists"],
  [{ source: "https://token@example.com/api.git" }, "repo-url"],
])("%j is refused", async (request, rule) => {
  const files = { ".specweave/config.json": '{"umbrella":{"childRepos":[{"id":"web"}]}}' };
  expect(await failing(files, adding(request))).toMatchObject({ rule });
});
