import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mayMatter } from "../../../src/base/project/paths.js";
import { record } from "../../support/fixtures.js";
import { guarded, PACKAGE, repository } from "../../support/sandbox.js";

const RECORD = "docs/adr/0001-keep-invoices.md";
const HUSKY = join(PACKAGE, "node_modules/husky/bin.js");
const APP = { "package.json": '{ "devDependencies": { "specwarden": "*" } }\n', [RECORD]: record() };

/** Paths made of every name that the rules' own filter mentions, so that a name added there is tried here. */
function candidatePaths() {
  const source = readFileSync("src/base/project/paths.ts", "utf8").replace(/\/\*.*?\*\//gs, "");
  const spelled = [source.replace(/(\w)\?/g, "$1"), source.replace(/\w\?/g, "")].join("\n").replaceAll("\\", "");
  const words = [...new Set(spelled.match(/[a-z][\w.-]*\w/g))];
  const names = words.flatMap((word) => [word, `.${word}`, `a.${word}`, `${word}.toml`, `.${word}.yml`]);
  const inFolders = words.flatMap((word) => [`${word}/a/b.json`, `.${word}/a/b.json`]);
  const all = [...names, ...inFolders].flatMap((name) => [
    name,
    name.toUpperCase(),
    `docs/a/${name}`,
    `.config/${name}`,
  ]);
  return all.filter(mayMatter);
}

test("the stub's list of documents covers every path that a rule concerns", () => {
  const paths = candidatePaths();
  expect(paths).toEqual(expect.arrayContaining(["A.MD", "docs/a/a.jpeg", "ubproject.toml", ".specweave/a/b.json"]));
  const repo = repository();
  const blob = repo.git("rev-parse", "HEAD:README.md");
  // A file and a folder of one name replace each other, which leaves one of each kind.
  repo.run("git", ["update-index", "--index-info"], paths.map((path) => `100644 ${blob}\t${path}\n`).join(""));
  const patterns = readFileSync("hooks/documents.txt", "utf8").trim().split("\n");
  const matched = new Set(repo.git("ls-files", "--", ...patterns.map((each) => `:(icase)${each}`)).split("\n"));
  expect(
    repo
      .git("ls-files")
      .split("\n")
      .filter((path) => !matched.has(path)),
  ).toEqual([]);
});

test("a commit of code alone starts no node, and a document or a merge does", () => {
  const repo = guarded({ [RECORD]: record() }).write({ "../node": "#!/bin/sh\necho node started >&2\nexit 1\n" });
  repo.replace(".git/specwarden-hooks/machine.sh", process.execPath, repo.path("../node"));
  repo.git("switch", "--quiet", "--create", "side");
  repo.write({ "src/app.ts": "", "notes.txt": "", "tsconfig.json": "{}" }).commit();
  repo.git("switch", "--quiet", "main");
  repo.git("merge", "--quiet", "--no-ff", "--no-commit", "side");
  expect(repo.refused()).toContain("node started");
  repo.git("merge", "--abort");

  repo.replace(RECORD, "ten years", "a week");
  for (const env of [{}, { GIT_LITERAL_PATHSPECS: "1" }, { GIT_GLOB_PATHSPECS: "1" }, { GIT_NOGLOB_PATHSPECS: "1" }]) {
    expect(repo.in("docs", env).refused("commit", "--all", "--message", "Work")).toContain("node started");
  }
});

const hooksRow = (repo, ...flags) => repo.json("doctor", ...flags).checks.find(({ name }) => name === "hooks");

test.each([
  ["git clean -x", (repo) => repo.git("clean", "-qfdx")],
  ["husky init", (repo) => repo.ok("node", HUSKY, "init")],
])("after %s, status and doctor say that the rules are off, and --fix mends it", (_, breakHooks) => {
  const repo = guarded(APP);
  breakHooks(repo);
  expect(repo.json("status").rules).toEqual(["hooks-missing"]);
  expect(hooksRow(repo, "--fix").status).toBe("repaired");
  expect(repo.read("package.json")).toContain("specwarden hooks install");
  repo.write({ ".husky/pre-commit": repo.read(".husky/pre-commit").replace("npm test", "") });
  expect(repo.replace(RECORD, "ten years", "a week").refused()).toContain("decision-sealed");
});

test("doctor has git run a hook, without the user's own, and so finds what the files do not show", () => {
  const repo = guarded({ ...APP, ".husky/pre-commit": "touch ../ran\n", ".husky/pre-push": "touch ../ran\n" });
  repo.remove("../ran");
  expect(hooksRow(repo)).toMatchObject({ status: "ok", message: expect.stringContaining("Git ran pre-") });
  expect(repo.has("../ran")).toBe(false);
  repo.write({ "../.config/husky/init.sh": "export HUSKY=0\n" });
  expect(hooksRow(repo)).toMatchObject({ status: "warning", message: expect.stringContaining("did not reach") });
  repo.remove("../.config");
  // The variable that doctor sets is no way round the rules.
  repo.in(".", { SPECWARDEN_PROBE: "1" }).refused("commit", "--allow-empty", "--message", "Work");
});

test("doctor joins a husky that came after plain hooks", () => {
  const repo = guarded({ [RECORD]: record() }).write({ "package.json": "{}\n" });
  repo.ok("node", HUSKY);
  expect(hooksRow(repo, "--fix").status).toBe("repaired");
  repo.ok("node", HUSKY);
  expect(repo.replace(RECORD, "ten years", "a week").refused()).toContain("decision-sealed");
});

test("as an install script it prints nothing on standard output, and does nothing from within a dependency", () => {
  const repo = repository();
  const env = { npm_lifecycle_event: "postinstall" };
  expect(repo.in("node_modules/library", env).run("sw", ["hooks", "install"])).toMatchObject({ code: 0, output: "" });
  expect(repo.has(".git/hooks/pre-commit")).toBe(false);
  expect(repo.in(".", env).run("sw", ["hooks", "install"])).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining("Hooks installed"),
  });
});
