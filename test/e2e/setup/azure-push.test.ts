import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { load } from "js-yaml";
import { expect, onTestFinished, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { repository } from "../../support/sandbox.js";

test("the Azure pipeline judges a forced push from the last run that passed", async () => {
  const repo = repository();
  repo.sw("init", "--hooks", "none", "--ci", "azure");
  repo.commit();
  const passed = repo.write({ "docs/adr/0001-a.md": record() }).commit();
  repo.git("reset", "-q", "--hard", "HEAD^");
  repo.git("clone", "-q", "--no-local", ".", "../runner");
  const asked = [];
  const api = createServer((request, response) => {
    asked.push(`${request.headers.authorization} ${request.url}`);
    const value = [
      { id: 9, sourceVersion: "a later run" },
      { id: 7, sourceVersion: passed },
    ];
    response.end(JSON.stringify({ value }));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void api.close());
  await once(api, "listening");

  const script = load(repo.read(".specweave/ci/azure.yml"))
    .jobs[0].steps.flatMap((step) => step.bash ?? [])
    .slice(0, 2)
    .join("\n")
    .replace(/tools=.*\nsw=[^\n]*/s, "sw=specwarden");
  const { dir, env } = repo.in("../runner", {
    TF_BUILD: "True",
    BUILD_BUILDID: "8",
    BUILD_SOURCEBRANCH: "refs/heads/main",
    SPECWARDEN_DEFAULT_REF: "refs/heads/main",
    SYSTEM_ACCESSTOKEN: "token",
    SYSTEM_COLLECTIONURI: `http://127.0.0.1:${api.address().port}/team/`,
    SYSTEM_DEFINITIONID: "3",
    SYSTEM_TEAMPROJECTID: "app",
  });
  const failure = await promisify(execFile)("bash", ["-c", script], { cwd: dir, env }).catch((cause) => cause);
  expect([failure.code, failure.stdout + failure.stderr]).toEqual([1, expect.stringContaining("rewrites the default")]);
  expect(asked).toEqual([expect.stringMatching(/^Bearer token \/team\/app\/_apis\/build\/builds\?definitions=3&/)]);
});
