import { simpleGit } from "simple-git";
import { expect, it, vi } from "vitest";
import { defaultBranch } from "../../../src/base/git/refs.js";
import { withRepository } from "../../../src/base/git/repository.js";
import { git } from "../../../src/base/git/run.js";
import { repository } from "../../support/sandbox.js";

it("takes the default branch from the remote, else from the usual names, else from HEAD", async () => {
  const repo = repository();
  repo.git("switch", "--quiet", "--create", "release/next");
  expect(await withRepository(repo.dir, defaultBranch)).toBe("main");
  repo.git("clone", "--quiet", "--origin", "upstream", ".", "../clone");
  expect(await withRepository(repo.path("../clone"), defaultBranch)).toBe("release/next");
  repo.git("branch", "--delete", "main");
  expect(await withRepository(repo.dir, defaultBranch)).toBe("release/next");
});

it("sees the index of `commit -a` through our own runner, and not through simple-git", async ({ onTestFinished }) => {
  const repo = repository().write({ "README.md": "Changed\n" });
  const index = repo.path(".git/next-index");
  repo.in(".", { GIT_INDEX_FILE: index }).git("add", "--all");
  vi.stubEnv("GIT_INDEX_FILE", index);
  onTestFinished(() => void vi.unstubAllEnvs());
  const staged = ["diff", "--cached", "--name-only"];
  expect(await git(repo.dir, staged)).toBe("README.md\n");
  expect(await simpleGit(repo.dir).raw(staged)).toBe("");
});
