import { load } from "js-yaml";
import { expect, it } from "vitest";
import { repository } from "../../support/sandbox.js";

const GITHUB = ".github/workflows/specwarden.yml";
const GITLAB = ".specweave/ci/gitlab.yml";
const AZURE = ".specweave/ci/azure.yml";
const MANIFEST = ".specweave/specwarden.json";

function setUp(...flags) {
  const repo = repository();
  // A legal branch name that a shell would act on.
  repo.git("branch", "--move", "live;$(exit)");
  return { repo, said: repo.sw("init", "--hooks", "none", ...flags) };
}

const chosen = (repo) => JSON.parse(repo.read(MANIFEST)).pages;

function expectPublicBuild(script) {
  expect(script).toContain("$SPECWARDEN_SOURCE");
  expect(script).toContain('"$sw" site --public --out ');
  expect(script).not.toMatch(/live;|\{\{|npx/);
}

it("deploys to GitHub Pages from a job that runs nothing else", () => {
  const { repo, said } = setUp("--ci", "github", "--pages");
  const { site, pages } = load(repo.read(GITHUB)).jobs;
  expect(site).toMatchObject({ needs: "specwarden", if: expect.stringContaining("repository.default_branch") });
  expect(site.permissions).toEqual({ contents: "read" });
  expectPublicBuild(site.steps.at(-2).run);
  expect(pages.needs).toBe("site");
  expect(pages.permissions).toEqual({ pages: "write", "id-token": "write" });
  expect(pages.steps).toEqual([{ id: "deploy", uses: "actions/deploy-pages@v5" }]);
  expect(said).not.toContain("internal documents");
  expect(repo.sw("init", "--pages")).toContain("was already set up");
});

it("publishes an artifact on Azure, and says so", () => {
  const { repo, said } = setUp("--ci", "azure", "--pages", "public");
  const [build, publish] = load(repo.read(AZURE)).jobs[0].steps.slice(4);
  expectPublicBuild(build.bash);
  expect(publish.artifact).toBe("specwarden-site");
  for (const { condition } of [build, publish]) expect(condition).toContain("SPECWARDEN_DEFAULT_REF");
  expect(said).toContain("Azure has no Pages");
});

it("keeps the choice of each service apart", () => {
  const { repo } = setUp("--ci", "gitlab", "--pages");
  expect(repo.sw("init", "--ci", "github", "--pages", "all")).toMatch(/internal documents.* will be published/);
  expect(repo.read(GITHUB)).toContain('"$sw" site --out ');
  const job = load(repo.read(GITLAB))["specwarden-pages"];
  expectPublicBuild(job.script[0]);
  expect(job.rules).toEqual([{ if: expect.stringContaining("$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH") }]);
  expect(job.artifacts.paths).toEqual([job.pages.publish]);
  expect(chosen(repo)).toEqual({ gitlab: "public", github: "all" });
  expect(repo.run("sw", ["init", "--pages"])).toMatchObject({ code: 2, output: expect.stringContaining("several") });
});

it("adds the job to an edited pipeline, and takes it out again", () => {
  const { repo } = setUp("--ci", "github");
  const ours = `${repo.read(GITHUB).replace('SOURCE: ""', "SOURCE: ./sw.tgz")}\n  lint:\n    runs-on: ours\n`;
  repo.write({ [GITHUB]: ours }).sw("init", "--pages");
  const { env, jobs } = load(repo.read(GITHUB));
  expect(env.SPECWARDEN_SOURCE).toBe("./sw.tgz");
  expect(Object.keys(jobs)).toEqual(["specwarden", "site", "pages", "living-docs", "lint"]);
  repo.sw("init", "--no-pages");
  expect(repo.read(GITHUB)).toBe(ours);
  expect(chosen(repo)).toBeUndefined();
});

it("says that a pipeline has no source, and --source sets it in each, beside the user's edits", () => {
  const { repo, said } = setUp("--ci", "github");
  expect(said).toMatch(/ci-source.*sw init --source/s);
  repo.write({ [GITHUB]: `${repo.read(GITHUB)}# Ours\n`, "tools/sw.tgz": "" });
  expect(repo.in("tools").json("init", "--ci", "azure", "--source", "sw.tgz").findings).toEqual([]);
  expect(repo.json("update").findings).toEqual([]);
  for (const path of [GITHUB, AZURE]) expect(repo.read(path)).toContain('SPECWARDEN_SOURCE: "./tools/sw.tgz"');
  expect(repo.read(GITHUB)).toContain("# Ours");
});

it.each([
  ["gitlab", ".gitlab-ci.yml", "- local: .specweave/ci/gitlab.yml"],
  ["azure", "azure-pipelines.yml", "- template: .specweave/ci/azure.yml"],
])("leaves an existing %s pipeline alone and says what to add", (name, path, line) => {
  const repo = repository({ [path]: "# Ours\n" });
  expect(repo.sw("init", "--ci", name)).toContain(line);
  expect(repo.read(path)).toBe("# Ours\n");
});

it("has sw update write the job that the manifest calls for", () => {
  const { repo } = setUp("--ci", "gitlab");
  repo.write({ [MANIFEST]: JSON.stringify({ ...JSON.parse(repo.read(MANIFEST)), pages: { gitlab: "public" } }) });
  repo.sw("update");
  expectPublicBuild(load(repo.read(GITLAB))["specwarden-pages"].script[0]);
});

it.each([
  ["an edit that conflicts", "all", (text) => text.replace("site --out", "site --json --out")],
  ["a job that was made to publish everything", "public", (text) => text.replace("--public ", "")],
])("writes nothing over %s", (_what, pages, edit) => {
  const { repo } = setUp("--ci", "github", "--pages", pages);
  repo.write({ [GITHUB]: edit(repo.read(GITHUB)) }).commit();
  const refusal = { code: 2, output: expect.stringContaining("your edits") };
  expect(repo.run("sw", ["init", "--pages", "public"])).toMatchObject(refusal);
  expect(repo.git("status", "--porcelain")).toBe("");
});

it.each([
  [{}, ["--pages"], "sw init --ci github --pages"],
  [{}, ["--ci", "github", "--pages", "internal"], "public, all"],
  [{ [GITHUB]: "# Ours\n" }, ["--ci", "github", "--pages"], "your edits"],
  [{ ".specweave/templates/ci/github.yml": "jobs:\n" }, ["--ci", "github", "--pages"], "{{pages}}"],
])("refuses %j with %j", (files, flags, words) => {
  const repo = repository(files);
  expect(repo.run("sw", ["init", ...flags])).toMatchObject({ code: 2, output: expect.stringContaining(words) });
  expect(repo.git("status", "--porcelain")).toBe("");
});
