import { load } from "js-yaml";
import { expect, test } from "vitest";
import { worktreeSnapshot } from "../../src/base/snapshot/worktree.js";
import { pipelineFiles } from "../../src/setup/ci/pipelines.js";
import { defaultSource, parseSource } from "../../src/setup/ci/source.js";
import { snapshotOf } from "../support/fixtures.js";
import { repository } from "../support/sandbox.js";

const pipelineOf = async (service, files = {}) => load((await pipelineFiles(snapshotOf(files), service, {}))[0].text);

const IN_REQUESTS = '\n  rules:\n    - if: $CI_PIPELINE_SOURCE == "merge_request_event"\n';

test.each([
  ["no file", undefined, true, "test"],
  ["jobs with no rules", "unit:\n  script: make # not on merge_request_event\n", false, "test"],
  ["stages of its own", "stages: [.pre, build, ship]\nunit: { script: !reference [.a, script] }\n", false, "build"],
  ["jobs for requests", `unit:${IN_REQUESTS}`, true, "test"],
  ["jobs that extend one for requests", `.base:${IN_REQUESTS}unit: { extends: .base }\n`, true, "test"],
  ["some jobs with no rules", `lint:${IN_REQUESTS}unit: { script: make }\n`, false, "test"],
  ["workflow rules", `workflow:${IN_REQUESTS}unit: { script: make }\n`, true, "test"],
  ["an included file", "include: [/ci/more.yml, { local: .specweave/ci/gitlab.yml }]\n", true, "verify"],
])("GitLab's job fits %s", async (_, text, joinsRequests, stage) => {
  const more = {
    "ci/more.yml": `stages: [verify]\nunit:${IN_REQUESTS}`,
    ".specweave/ci/gitlab.yml": "x: { script: y }\n",
  };
  const jobs = await pipelineOf("gitlab", { ...more, ...(text && { ".gitlab-ci.yml": text }) });
  const rules = JSON.stringify(jobs["specwarden-check"].rules);
  expect([rules.includes("merge_request_event"), jobs[".specwarden"].stage]).toEqual([joinsRequests, stage]);
  expect(rules).toContain("$CI_COMMIT_BRANCH");
});

test.each(["github", "azure"])("on %s, no step that installs has the token", async (service) => {
  const steps = Object.values((await pipelineOf(service)).jobs).flatMap((job) => job.steps);
  const withToken = steps.filter((step) => /token/i.test(JSON.stringify(step.env ?? "")));
  expect(withToken.at(-1).run ?? withToken.at(-1).bash).toContain("push origin");
  expect(JSON.stringify(withToken)).not.toMatch(/npm install|\$sw/);
  for (const step of steps.filter((each) => each.checkout || each.uses?.includes("checkout"))) {
    expect(step.checkout ? Boolean(step.persistCredentials) : step.with["persist-credentials"]).toBe(false);
  }
});

const COMMIT = "a".repeat(40);
const repo = repository({ "tools/sw.tgz": "", "built/sw.tgz": "", ".gitignore": "built\n" });

test.each([
  ["file:tools/sw.tgz", "./tools/sw.tgz"],
  ["file:built/sw.tgz", undefined],
  ["file:../sw.tgz", undefined],
  ["^0.1.0", undefined],
  ["npm:@acme/specwarden@1.2.0", "@acme/specwarden@1.2.0"],
  ["https://example.com/sw.tgz", "https://example.com/sw.tgz"],
  ["https://t0ken@example.com/sw.tgz", undefined],
  ["github:acme/specwarden#v1", `github:acme/specwarden#${COMMIT}`],
  ["https://example.com/sw.git#commit=abc", `git+https://example.com/sw.git#${COMMIT}`],
  ["git+file:///home/dev/specwarden", undefined],
])("the dependency %s gives the source %s", async (spec, source) => {
  const resolved = spec.includes("git") ? `git+ssh://git@example.com/sw.git#${COMMIT}` : spec;
  repo.write({
    "package.json": JSON.stringify({ devDependencies: { specwarden: spec } }),
    "package-lock.json": JSON.stringify({ packages: { "node_modules/specwarden": { resolved } } }),
    "a.yml": 'SPECWARDEN_SOURCE: "specwarden@0.1.0"\n',
    "b.yml": "SPECWARDEN_SOURCE: ./earlier.tgz\n",
  });
  expect(await defaultSource(repo.dir, worktreeSnapshot(repo.dir), ["a.yml", "b.yml"])).toBe(source ?? "./earlier.tgz");
});

test.each([
  "",
  "--force",
  "$(SECRET)",
  "git+https://me:pw@example.com/a.git",
  "built/sw.tgz",
  "./missing.tgz",
  "./tools",
])("--source %j is refused", async (typed) => {
  await expect(parseSource(repo.dir, repo.dir, typed)).rejects.toMatchObject({ exitCode: 2 });
});
