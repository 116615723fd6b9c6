import { cpSync } from "node:fs";
import { relative } from "node:path";
import { load } from "js-yaml";
import { beforeAll, expect, it } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { emptyFolder, PACKAGE, repository } from "../../support/sandbox.js";

const DECISION = "docs/adr/0001-keep-invoices.md";
/** A legal branch name that a shell would act on. */
const BRANCH = "live;$(exit)";

let tarball: string;

beforeAll(() => {
  const folder = emptyFolder();
  cpSync(PACKAGE, folder.path("package"), { recursive: true, filter: (path) => !path.endsWith("/bin") });
  // With husky inside, npm needs no registry.
  const manifest = { ...JSON.parse(folder.read("package/package.json")), bundleDependencies: ["husky"] };
  folder.write({ "package/package.json": JSON.stringify(manifest) }).ok("tar", "czf", "specwarden.tgz", "package");
  tarball = folder.path("specwarden.tgz");
});

/** For each service: its file, its two shell steps, and what it tells a job about a request into the branch. */
const SERVICES = {
  github: {
    path: ".github/workflows/specwarden.yml",
    steps: ({ jobs }) => [jobs.check, jobs["living-docs"]].map((job) => job.steps.at(-1).run),
    request: (base, head, runner) => ({
      GITHUB_ACTIONS: "true",
      GITHUB_EVENT_NAME: "pull_request",
      GITHUB_BASE_REF: BRANCH,
      GITHUB_SHA: head,
      GITHUB_EVENT_PATH: runner
        .write({ "../event.json": JSON.stringify({ pull_request: { base: { sha: base }, head: { sha: head } } }) })
        .path("../event.json"),
    }),
    push: { GITHUB_REF: `refs/heads/${BRANCH}` },
  },
  gitlab: {
    path: ".specweave/ci/gitlab.yml",
    steps: (jobs) => [jobs["specwarden-check"], jobs["specwarden-living-docs"]].map((job) => job.script[0]),
    request: (base, head) => ({ GITLAB_CI: "true", CI_MERGE_REQUEST_DIFF_BASE_SHA: base, CI_COMMIT_SHA: head }),
    push: { CI_COMMIT_BRANCH: BRANCH },
  },
  azure: {
    path: ".specweave/ci/azure.yml",
    steps: ({ jobs }) => jobs[0].steps.flatMap((step) => step.bash ?? []),
    request: (_base, head) => ({
      TF_BUILD: "True",
      BUILD_REASON: "PullRequest",
      SYSTEM_PULLREQUEST_TARGETBRANCH: `refs/heads/${BRANCH}`,
      BUILD_SOURCEVERSION: head,
    }),
    push: { BUILD_SOURCEBRANCH: `refs/heads/${BRANCH}` },
  },
};

it.each(Object.keys(SERVICES))(
  "the %s pipeline refuses a breach and publishes the living docs",
  (name) => {
    const { path, steps, request, push } = SERVICES[name];
    const repo = repository({ [DECISION]: record(), ...increment("0001-invoices") });
    repo.git("branch", "--move", BRANCH);
    repo.sw("init", "--hooks", "none", "--ci", name);
    const base = repo.commit();
    repo.git("clone", "--quiet", "--bare", ".", "../server.git");
    repo.git("clone", "--quiet", "../server.git", "../runner");
    const [server, runner] = [repo.in("../server.git"), repo.in("../runner")];
    const [check, publish] = steps(load(repo.read(path)));
    expect(repo.read(path)).toMatch(/SPECWARDEN_SOURCE: "specwarden@\d+\.\d+\.\d+"/);
    expect(check + publish).not.toMatch(/live;|\{\{|npx/);
    const step = (script, env) =>
      runner
        .in(".", {
          ...env,
          SPECWARDEN_SOURCE: `./${relative(runner.dir, tarball)}`,
          TMPDIR: repo.env.HOME,
          npm_config_offline: "true",
        })
        .run("bash", ["-c", script]);

    runner.git("switch", "--quiet", "--detach");
    const head = runner.replace(DECISION, "ten years", "a week").commit();
    expect(step(check, request(base, head, runner))).toMatchObject({
      code: 1,
      output: expect.stringContaining("decision-sealed"),
    });

    runner.git("switch", "--quiet", "--detach", base);
    expect(step(publish, push)).toMatchObject({ code: 0 });
    const published = server.git("rev-parse", "HEAD");
    expect(server.git("log", "--format=%s", `${base}..HEAD`)).toBe("Rebuild the living docs [skip ci]");
    expect(server.git("diff", "--name-only", base, "HEAD")).toContain(".specweave/docs/living/");

    // The steps are shared, so one service stands for all here: nothing to do, a refused push, a branch that moved on.
    if (name !== "github") return;
    const installed = publish.replace(/npm install .*\nsw=.*/, "sw=specwarden");
    expect(step(installed, push)).toMatchObject({ code: 0 });
    expect(server.git("rev-parse", "HEAD")).toBe(published);
    server.write({ "hooks/pre-receive": "#!/bin/sh\nexit 1\n" }).git("update-ref", "HEAD", base);
    runner.git("switch", "--quiet", "--detach", base);
    expect(step(installed, push)).toMatchObject({ code: 1 });
    server.git("update-ref", "HEAD", published);
    runner.git("switch", "--quiet", "--detach", base);
    expect(step(installed, { ...push, GIT_AUTHOR_DATE: "2026-01-01T00:00:00Z" })).toMatchObject({ code: 0 });
  },
  90_000,
);

it.each([
  ["gitlab", ".gitlab-ci.yml", "- local: .specweave/ci/gitlab.yml"],
  ["azure", "azure-pipelines.yml", "- template: .specweave/ci/azure.yml"],
])("leaves an existing %s pipeline alone and says what to add", (name, path, line) => {
  const repo = repository({ [path]: "# Ours\n" });
  expect(repo.sw("init", "--ci", name)).toContain(line);
  expect(repo.read(path)).toBe("# Ours\n");
});

it("the Pages job builds the public site and nothing internal", () => {
  const repo = repository({
    [DECISION]: record(),
    ".specweave/docs/public/welcome.md": "# Welcome aboard\n",
    ".specweave/docs/internal/margins.md": "# Our margins\n",
  });
  repo.sw("init", "--hooks", "none", "--ci", "github", "--pages");
  repo.commit();
  const [build, upload] = load(repo.read(SERVICES.github.path)).jobs.site.steps.slice(-2);
  const temp = repo.in("../temp").dir;
  const env = { SPECWARDEN_SOURCE: tarball, RUNNER_TEMP: temp, TMPDIR: temp, npm_config_offline: "true" };
  repo.in(".", env).ok("bash", "-c", build.run);

  const site = repo.in(upload.with.path.replace(/\$\{\{ runner.temp \}\}/, temp));
  expect(site.has("index.html")).toBe(true);
  expect(site.ok("grep", "-rl", "Welcome aboard", ".")).toContain(".html");
  expect(site.run("grep", ["-rlE", "Our margins|ten years", "."])).toMatchObject({ code: 1, output: "" });
}, 90_000);
