import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { findingsIn } from "../support/checking.js";
import { record } from "../support/fixtures.js";
import { project } from "../support/sandbox.js";

const ZEROS = "0".repeat(40);
const ABSENT = "1".repeat(40);
const SEALED = ["decision-sealed"];
const at: Record<string, string> = {};
let repo: ReturnType<typeof project>;

// One line of commits; origin/main stands at `main`.
beforeAll(() => {
  repo = project({ ".specweave/specwarden.json": "{}", "docs/adr/0001-a.md": record("accepted", "A") });
  at.start = repo.git("rev-parse", "HEAD");
  at.breach = repo.write({ "docs/adr/0001-a.md": record("accepted", "B") }).commit();
  at.main = repo.write({ "docs/adr/0002-b.md": record("accepted", "C") }).commit();
  at.honest = repo.commit();
  at.edit = repo.write({ "docs/adr/0002-b.md": record("accepted", "D") }).commit();
  at.later = repo.commit();
  repo.git("update-ref", "refs/remotes/origin/main", at.main);
});
afterEach(() => vi.unstubAllEnvs());

function github(name, event, ref = "refs/heads/main") {
  repo.write({ "../event.json": typeof event === "string" ? event : JSON.stringify(event) });
  const GITHUB_EVENT_PATH = repo.path("../event.json");
  return { GITHUB_ACTIONS: "true", GITHUB_EVENT_NAME: name, GITHUB_REF: ref, GITHUB_EVENT_PATH };
}
const gitlab = (env) => ({ GITLAB_CI: "true", CI_DEFAULT_BRANCH: "main", ...env });
const azure = (env) => ({ TF_BUILD: "True", BUILD_SOURCEBRANCH: "refs/heads/main", ...env });

async function verdict(head, env, clone = repo) {
  vi.unstubAllEnvs();
  for (const name of Object.keys(process.env)) if (/^(GITHUB|GITLAB|CI|TF)_/.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  clone.git("update-ref", "--no-deref", "HEAD", at[head]);
  return findingsIn(clone, "range").then(
    (findings) => findings.map(({ rule }) => rule),
    (failure) => `${failure.exitCode} ${failure.findings[0].rule}`,
  );
}

const PUSHES = {
  github: (before, ref) => github("push", { before }, ref),
  gitlab: (before, ref = "refs/heads/main") =>
    gitlab({
      CI_COMMIT_BEFORE_SHA: before,
      [ref.includes("tags") ? "CI_COMMIT_TAG" : "CI_COMMIT_BRANCH"]: ref.split("/")[2],
    }),
  azure: (before, ref = "refs/heads/main") => azure({ SPECWARDEN_BEFORE: before, BUILD_SOURCEBRANCH: ref }),
};

test.each(Object.keys(PUSHES))("a push on %s", async (service) => {
  const push = PUSHES[service];
  expect(await verdict("honest", push(at.breach))).toEqual([]);
  expect(await verdict("later", push(at.main))).toEqual(SEALED);
  expect(await verdict("main", push(ZEROS))).toEqual(SEALED);
  expect(await verdict("breach", push(at.main))).toEqual(SEALED);
  expect(await verdict("main", push(at.honest))).toEqual([]);
  expect(await verdict("main", push(ABSENT))).toBe("2 history-missing");
  expect(await verdict("honest", push(ABSENT, "refs/heads/side"))).toEqual([]);
  expect(await verdict("later", push(ZEROS, "refs/heads/side"))).toEqual(SEALED);
  expect(await verdict("honest", push(ZEROS, "refs/tags/main"))).toEqual([]);
});

test.each([
  ["a pull request", () => github("pull_request", { pull_request: { base: { sha: at.start, ref: "main" } } })],
  ["a merge queue", () => github("merge_group", { merge_group: { base_sha: at.main } })],
  [
    "a merge request",
    () => gitlab({ CI_MERGE_REQUEST_DIFF_BASE_SHA: at.start, CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "main" }),
  ],
  ["a merge train", () => gitlab({ CI_MERGE_REQUEST_TARGET_BRANCH_SHA: at.main })],
  ["a request on Azure", () => azure({ SYSTEM_PULLREQUEST_TARGETBRANCH: "refs/heads/main" })],
])("%s answers for its own commits, not its target's", async (_, env) => {
  expect([await verdict("honest", env()), await verdict("later", env())]).toEqual([[], SEALED]);
});

test("on GitLab, a fork's own main does not excuse its request", async () => {
  const request = {
    CI_MERGE_REQUEST_DIFF_BASE_SHA: at.start,
    CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "main",
    CI_MERGE_REQUEST_PROJECT_ID: "1",
  };
  expect(await verdict("honest", gitlab({ ...request, CI_PROJECT_ID: "1" }))).toEqual([]);
  expect(await verdict("honest", gitlab({ ...request, CI_PROJECT_ID: "2" }))).toEqual(SEALED);
});

test("pull_request_target judges the request, though the base is checked out", async () => {
  const event = { pull_request: { base: { sha: at.main }, head: { sha: at.later } } };
  expect(await verdict("main", github("pull_request_target", event))).toEqual(SEALED);
});

test("a run that names no start says that it judged one commit", async () => {
  const scheduled = gitlab({ CI_PIPELINE_SOURCE: "schedule", CI_COMMIT_BEFORE_SHA: ZEROS, CI_COMMIT_BRANCH: "main" });
  expect(await verdict("later", scheduled)).toEqual(["history-missing"]);
  expect(await verdict("edit", azure({}))).toEqual(["history-missing", ...SEALED]);
});

test("no service, a broken event and a shallow checkout exit 2", async () => {
  expect(await verdict("main", {})).toBe("2 usage");
  for (const event of ["", "{", "null", "[]", "{}", '{"before":7}']) {
    expect(await verdict("main", github("push", event))).toBe("2 usage");
  }
  repo.git("clone", "-q", "--depth=1", "--branch=main", `file://${repo.dir}`, "../shallow");
  for (const env of [PUSHES.gitlab(at.main), PUSHES.gitlab(ZEROS), azure({}), PUSHES.github(at.main)]) {
    expect(await verdict("later", env, repo.in("../shallow"))).toBe("2 history-missing");
  }
});
