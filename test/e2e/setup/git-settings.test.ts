import { expect, test } from "vitest";
import { blameLines } from "../../../src/base/git/history/blame.js";
import { withRepository } from "../../../src/base/git/repository.js";
import { record } from "../../support/fixtures.js";
import { gitIsAtLeast, guarded, PACKAGE, project } from "../../support/sandbox.js";

const RECORD = "docs/adr/0001-keep-invoices.md";

// With REF_FORMAT=reftable, this shows that no file is taken for the state of a cherry-pick.
test.each(["cherry-pick", "revert"])("sw save leaves a %s in progress alone", (operation) => {
  const repo = project({ "a.txt": "1\n" });
  const commit = repo.write({ "a.txt": "2\n" }).commit();
  repo.write({ "a.txt": "3\n" }).commit();
  repo.refused(operation, commit);
  repo.write({ "a.txt": "4\n" }).git("add", "a.txt");
  expect(repo.json("save", "Work").findings).toMatchObject([{ message: `A ${operation} is in progress.` }]);
});

test("neither a graft nor a way of reading paths hides a breach, and its date has an offset", () => {
  const repo = guarded({ [RECORD]: record() });
  const breach = repo.replace(RECORD, "ten years", "a week").commit("--no-verify", "--date=2036-01-05T10:00:00Z");
  const audit = repo.json("audit");
  expect(audit).toMatchObject({ code: 1, findings: [{ rule: "decision-sealed", commit: breach }] });
  expect(JSON.stringify(audit)).toContain("2036-01-05T10:00:00+00:00");
  repo.write({ ".git/info/grafts": `${breach}\n` });
  expect(repo.in(".", { GIT_ICASE_PATHSPECS: "1" }).json("audit")).toEqual(audit);
});

test("a list of revisions to ignore that is missing does not stop blame", async () => {
  const repo = project();
  repo.git("config", "blame.ignoreRevsFile", ".git-blame-ignore-revs");
  const writers = await withRepository(repo.dir, (opened) =>
    blameLines(opened, [{ commit: "HEAD", path: "README.md" }]),
  );
  expect(writers("# App")).toEqual([repo.git("rev-parse", "HEAD")]);
});

test("a treeless clone that cannot reach its remote lacks history", () => {
  const repo = guarded({ [RECORD]: record() });
  for (const name of ["a.md", "b.md"]) repo.write({ [name]: "" }).commit();
  repo.git("config", "uploadpack.allowFilter", "true");
  repo.git("clone", "--quiet", "--filter=tree:0", `file://${repo.dir}`, "../clone");
  const clone = repo.in("../clone");
  clone.git("remote", "set-url", "origin", repo.path("../gone"));
  for (const command of [["audit"], ["check", "--range", "HEAD~2..HEAD"], ["why", "a.md"]]) {
    expect(clone.json(...command), command[0]).toMatchObject({ code: 2, rules: ["history-missing"] });
  }
});

test.runIf(gitIsAtLeast("2.38"))("a repository that git finds unsafe is not called no repository", () => {
  const repo = project();
  expect(repo.in(".", { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" }).json("status").findings).toMatchObject([
    { rule: "unsafe-repository", fix: expect.stringContaining(`safe.directory ${repo.dir}`) },
  ]);
  repo.git("clone", "--quiet", "--bare", ".", "../server.git");
  repo.git("config", "--global", "safe.bareRepository", "explicit");
  const server = repo.in("../server.git");
  expect(server.json("audit").findings).toMatchObject([{ message: expect.stringContaining("safe.bareRepository") }]);
  expect(server.json("hooks", "install", "--server")).toMatchObject({ code: 0, installed: true });
});

test.each([
  ["win32", true],
  ["linux", false],
])("on %s, a file that is busy for a moment is waited for: %s", (platform, waits) => {
  const repo = project().write({
    "../busy.cjs": `
      const fs = require("fs");
      const { renameSync } = fs;
      const seen = new Set();
      const system = process.platform;
      // Node itself must go on believing in the real system.
      Object.defineProperty(process, "platform", { get: () => (new Error().stack.split("\\n")[2].includes("node:") ? system : "${platform}") });
      fs.renameSync = (from, to) => {
        if (seen.has(to)) return renameSync(from, to);
        seen.add(to);
        throw Object.assign(new Error("EBUSY: resource busy or locked"), { code: "EBUSY" });
      };`,
  });
  const result = repo.run("node", ["--require", "../busy.cjs", `${PACKAGE}/dist/sw.js`, "init"]);
  expect(result.code === 0, result.output).toBe(waits);
  expect(repo.has(".git/hooks/pre-commit")).toBe(waits);
});
