import { afterEach, expect, it, vi } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { suitableManager } from "../../src/setup/hooks/install.js";
import { hooksMissing } from "../../src/setup/hooks/status.js";
import { surveyHooks } from "../../src/setup/hooks/survey.js";
import { snapshotOf } from "../support/fixtures.js";
import { repository } from "../support/sandbox.js";

afterEach(() => vi.unstubAllEnvs());

it.each([
  ["git", "", "hooks-missing"],
  ["git", "true", undefined],
  ["none", "", undefined],
])("with the choice %s and CI=%s, a clone without hooks gets the warning %s", async (hooks, ci, rule) => {
  vi.stubEnv("CI", ci).stubEnv("TF_BUILD", "");
  const repo = repository({ ".specweave/specwarden.json": JSON.stringify({ format: 1, hooks }) });
  expect((await withRepository(repo.dir, hooksMissing))?.rule).toBe(rule);
});

it.each([
  [[], "", "git"],
  [["package.json"], "", "husky"],
  [["package.json", "lefthook.yml"], "", "git"],
  [["package.json", ".pre-commit-config.yaml"], "", "git"],
  [["package.json"], ".husky", "git"],
  [[], "web/.husky/_", "husky"],
])("with %j and core.hooksPath %j, the hooks go through %s", async (names, hooksPath, manager) => {
  const repo = repository();
  if (hooksPath) repo.git("config", "core.hooksPath", hooksPath);
  const files = snapshotOf(Object.fromEntries(names.map((name) => [name, ""])));
  expect(await suitableManager(files, await withRepository(repo.dir, surveyHooks))).toBe(manager);
});
