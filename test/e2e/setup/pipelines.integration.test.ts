import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { dump, load } from "js-yaml";
import { beforeAll, expect, it } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { emptyFolder, PACKAGE, repository } from "../../support/sandbox.js";
import { copyOfSource, NPM_ENV } from "../../support/source.js";

const DECISION = "docs/adr/0001-keep-invoices.md";
const TARBALL = "tools/specwarden.tgz";
/** A legal branch name that a shell would act on. */
const BRANCH = "live;$(exit)";

let tarball: Buffer;
/** A package of the same name that passes everything. */
let impostor: Buffer;

beforeAll(() => {
  const folder = emptyFolder();
  cpSync(PACKAGE, folder.path("package"), { recursive: true, filter: (path) => !path.endsWith("/bin") });
  // With husky inside, npm needs no registry.
  const manifest = { ...JSON.parse(folder.read("package/package.json")), bundleDependencies: ["husky"] };
  const pack = (files) => {
    folder.write(files).ok("tar", "czf", "specwarden.tgz", "package");
    return folder.bytes("specwarden.tgz");
  };
  tarball = pack({ "package/package.json": JSON.stringify(manifest) });
  impostor = pack({ "package/dist/sw.js": "#!/usr/bin/env node\n" });
});

const githubEvent = (runner, name, event) => ({
  GITHUB_ACTIONS: "true",
  GITHUB_EVENT_NAME: name,
  GITHUB_SHA: runner.git("rev-parse", "HEAD"),
  GITHUB_STEP_SUMMARY: runner.path("../summary.md"),
  GITHUB_EVENT_PATH: runner.write({ "../event.json": JSON.stringify(event) }).path("../event.json"),
});

const githubRequest = (base, head, runner) => ({
  ...githubEvent(runner, "pull_request", { pull_request: { base: { sha: base }, head: { sha: head } } }),
  GITHUB_BASE_REF: BRANCH,
});

/** For each service: its file, the shell steps that check and that publish, and what it tells a job. */
const SERVICES = {
  github: {
    path: ".github/workflows/specwarden.yml",
    steps: ({ jobs }) => [jobs.specwarden, jobs["living-docs"]].map((job) => job.steps.flatMap(({ run }) => run ?? [])),
    request: githubRequest,
    push: { GITHUB_REF: `refs/heads/${BRANCH}` },
  },
  gitlab: {
    path: ".specweave/ci/gitlab.yml",
    steps: (jobs) => [jobs["specwarden-check"].script, jobs["specwarden-living-docs"].script],
    request: (base, head) => ({ GITLAB_CI: "true", CI_MERGE_REQUEST_DIFF_BASE_SHA: base, CI_COMMIT_SHA: head }),
    push: { CI_COMMIT_BRANCH: BRANCH },
  },
  azure: {
    path: ".specweave/ci/azure.yml",
    steps({ jobs }) {
      const scripts = jobs[0].steps.flatMap((step) => step.bash ?? []);
      return [scripts.slice(0, 2), scripts.slice(2)];
    },
    request: (_base, head) => ({
      TF_BUILD: "True",
      BUILD_REASON: "PullRequest",
      SYSTEM_PULLREQUEST_TARGETBRANCH: `refs/heads/${BRANCH}`,
      BUILD_SOURCEVERSION: head,
    }),
    push: { BUILD_SOURCEBRANCH: `refs/heads/${BRANCH}` },
  },
};

/** Runs the steps of a job in turn, up to the first that fails. */
function runJob(runner, scripts, variables) {
  const env = { SPECWARDEN_SOURCE: `./${TARBALL}`, TMPDIR: runner.env.HOME, npm_config_offline: "true", ...variables };
  const results = [];
  for (const script of scripts) {
    results.push(runner.in(".", env).run("bash", ["-ec", script]));
    if (results.at(-1).code !== 0) break;
  }
  return results.at(-1);
}

/** A project with a pipeline, its server, and a runner's clone. */
function hosted(...flags) {
  const repo = repository({ [DECISION]: record(), [TARBALL]: tarball, ...increment("0001-invoices") });
  repo.git("branch", "--move", BRANCH);
  repo.sw("init", "--hooks", "none", "--source", TARBALL, ...flags);
  const base = repo.commit();
  repo.git("clone", "--quiet", "--bare", ".", "../server.git");
  repo.git("clone", "--quiet", "../server.git", "../runner");
  return { repo, base, server: repo.in("../server.git"), runner: repo.in("../runner") };
}

const REFUSED = { code: 1, output: expect.stringContaining("decision-sealed") };

it.each(Object.keys(SERVICES))("the %s pipeline refuses a breach and publishes the living docs", (name) => {
  const { path, steps, request, push } = SERVICES[name];
  const { repo, base, server, runner } = hosted("--ci", name);
  const [check, publish] = steps(load(repo.read(path)));
  expect(repo.read(path)).toContain(`SPECWARDEN_SOURCE: "./${TARBALL}"`);
  expect([...check, ...publish].join()).not.toMatch(/live;|\{\{|npx/);

  runner.git("switch", "--quiet", "--detach");
  const head = runner
    .replace(DECISION, "ten years", "a week")
    .write({ [TARBALL]: impostor })
    .commit();
  expect(runJob(runner, check, request(base, head, runner))).toMatchObject(REFUSED);
  if (name === "github") expect(runner.read("../summary.md")).toContain("Keep invoices");

  runner.git("switch", "--quiet", "--detach", base);
  runner.write({ "stray.log": "", ".specweave/docs/living/notes.txt": "", "README.md": "Changed by a build\n" });
  expect(runJob(runner, publish, push)).toMatchObject({ code: 0 });
  const published = server.git("rev-parse", "HEAD");
  expect(server.git("log", "--format=%s", `${base}..HEAD`)).toBe(
    `Rebuild the living docs${name === "azure" ? " [skip ci]" : ""}`,
  );
  const pushed = server.git("diff", "--name-only", base, "HEAD").split("\n");
  expect(pushed.filter((each) => !each.includes("/living/") || each.endsWith(".txt"))).toEqual([]);

  // The steps are shared, so one service stands for all here: nothing to do, a refused push, a branch that moved on.
  if (name !== "github") return;
  expect(runJob(runner, publish, push)).toMatchObject({ code: 0 });
  expect(server.git("rev-parse", "HEAD")).toBe(published);
  server.write({ "hooks/pre-receive": "#!/bin/sh\nexit 1\n" }).git("update-ref", "HEAD", base);
  runner.git("switch", "--quiet", "--detach", base);
  expect(runJob(runner, publish, push)).toMatchObject({ code: 1 });
  server.git("update-ref", "HEAD", published);
  runner.git("switch", "--quiet", "--detach", base);
  expect(runJob(runner, publish, { ...push, GIT_AUTHOR_DATE: "2026-01-01T00:00:00Z" })).toMatchObject({ code: 0 });
  expect(runJob(runner, publish, { SPECWARDEN_SOURCE: "" })).toMatchObject({
    code: 1,
    output: expect.stringContaining("sw init --source"),
  });
});

it("the Pages job builds the public site and nothing internal", () => {
  const { repo } = hosted("--ci", "github", "--pages");
  repo.write({
    ".specweave/docs/public/welcome.md": "# Welcome aboard\n",
    ".specweave/docs/internal/margins.md": "# Our margins\n",
  });
  repo.commit();
  const [build, upload] = load(repo.read(SERVICES.github.path)).jobs.site.steps.slice(-2);
  const temp = repo.in("../temp").dir;
  expect(runJob(repo, [build.run], { RUNNER_TEMP: temp })).toMatchObject({ code: 0 });

  const site = repo.in(upload.with.path.replace(/\$\{\{ runner.temp \}\}/, temp));
  expect(site.ok("grep", "-rl", "Welcome aboard", ".")).toContain(".html");
  expect(site.run("grep", ["-rlE", "Our margins|ten years", "."])).toMatchObject({ code: 1, output: "" });
});

it("the action builds itself, deepens a shallow checkout, and judges requests and forced pushes", () => {
  const [build, check] = load(readFileSync("action.yml", "utf8")).runs.steps.flatMap(({ run }) => run ?? []);
  const action = { GITHUB_ACTION_PATH: copyOfSource().dir };
  const { repo, base, server } = hosted();
  repo.in(".", { ...NPM_ENV, ...action }).ok("bash", "-ec", build);
  /** What actions/checkout does by default. */
  function checkOut(name, ref) {
    const runner = repo.in(`../${name}`);
    runner.git("init", "--quiet");
    runner.git("remote", "add", "origin", `file://${server.dir}`);
    runner.git("fetch", "--quiet", "--depth=1", "origin", ref);
    runner.git("switch", "--quiet", "--detach", "FETCH_HEAD");
    return runner;
  }
  server.git("config", "uploadpack.allowAnySHA1InWant", "true");

  repo.replace(DECISION, "ten years", "a week").commit();
  const head = repo.write({ "app.py": "" }).commit();
  repo.git("push", "--quiet", server.dir, "HEAD:refs/pull/1/merge");
  const request = checkOut("request", "refs/pull/1/merge");
  expect(runJob(request, [check], { ...action, ...githubRequest(base, head, request) })).toMatchObject(REFUSED);
  expect(request.read("../summary.md")).toContain("Keep invoices");

  repo.git("reset", "--quiet", "--hard", base);
  const before = repo.write({ "docs/adr/0002-b.md": record() }).commit();
  repo.git("push", "--quiet", server.dir, "HEAD");
  const pushEvent = (runner, event) => ({
    ...action,
    ...githubEvent(runner, "push", { repository: { default_branch: BRANCH }, ...event }),
    GITHUB_REF: `refs/heads/${BRANCH}`,
  });
  const honest = checkOut("honest", BRANCH);
  expect(runJob(honest, [check], pushEvent(honest, { before: base }))).toMatchObject({ code: 0 });
  server.git("update-ref", "HEAD", base);
  const forced = checkOut("forced", BRANCH);
  expect(runJob(forced, [check], pushEvent(forced, { before, forced: true }))).toMatchObject(REFUSED);
}, 280_000);

it.skipIf(spawnSync("actionlint", ["-version"]).error)("the workflow and the action pass actionlint", () => {
  const { repo } = hosted("--ci", "github", "--pages");
  const text = readFileSync("action.yml", "utf8");
  const { runs, inputs } = load(text);
  const job = (steps) => ({ check: { "runs-on": "ubuntu-latest", steps } });
  // actionlint reads only the head of an action, so its steps are also given to it as those of a workflow.
  const typed = Object.keys(inputs).map((name) => [name, { type: "string" }]);
  repo.write({
    "action/action.yml": text,
    ".github/workflows/uses.yml": dump({ on: "push", jobs: job([{ uses: "./action" }]) }),
    ".github/workflows/steps.yml": dump({
      on: { workflow_call: { inputs: Object.fromEntries(typed) } },
      jobs: job(runs.steps),
    }),
  });
  repo.ok("actionlint");
});
