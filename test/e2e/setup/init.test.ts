import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { record } from "../../support/fixtures.js";
import { emptyFolder, guarded, repository } from "../../support/sandbox.js";

it("sets up at the root from a subfolder, and a dry run or a second run writes nothing", () => {
  const repo = repository({ "src/app.js": "" });
  const dry = repo.json("init", "--dry-run");
  expect([repo.changes(), repo.has(".git/hooks/pre-commit")]).toEqual(["", false]);
  expect(repo.in("src").sw("init")).toContain(`at the root of the repository, ${repo.dir}`);
  expect(repo.changes().split("\n")).toEqual(dry.created.map((path) => `?? ${path}`).sort());

  const hash = createHash("sha256").update(repo.bytes(".specweave/config.json")).digest("hex");
  expect(JSON.parse(repo.read(".specweave/specwarden.json"))).toMatchObject({
    format: 1,
    hooks: "git",
    files: { ".specweave/config.json": `sha256:${hash}` },
  });

  repo.configure({ team: "web" }).commit();
  const again = repo.json("init");
  expect([again.created, again.kept.sort(), repo.changes()]).toEqual([[], dry.created.sort(), ""]);
});

it("keeps configuration in another form, and remembers the choice of no hooks", () => {
  const repo = repository({ "package.json": '{ "specwarden": { "ignore": ["vendor"] } }' });
  expect(repo.json("init", "--hooks", "none").updated).toEqual(["package.json"]);
  const { specwarden } = JSON.parse(repo.read("package.json"));
  expect(specwarden).toMatchObject({ ignore: ["vendor"], living: { onDone: "trunk" } });
  expect(repo.json("init").kept).toContain("package.json");
  expect([".specweave/config.json", ".husky", ".git/hooks/pre-commit"].filter(repo.has)).toEqual([]);
});

it("adds a prepare script that sets a colleague's clone up and passes outside git", () => {
  const manifest = `${JSON.stringify({ scripts: { prepare: "echo built" }, devDependencies: { specwarden: "*" } }, null, "\t")}\n`;
  const repo = guarded({ "package.json": manifest });
  const { prepare } = JSON.parse(repo.read("package.json")).scripts;
  expect(emptyFolder().ok("sh", "-c", prepare)).toBe("built");

  repo.git("clone", "--quiet", "--config", "core.autocrlf=true", ".", "../colleague");
  const colleague = repo.in("../colleague");
  expect(colleague.ok("sh", "-c", prepare)).toContain("Hooks installed");
  expect(colleague.changes()).toBe("");
  colleague.commit();

  repo.sw("hooks", "uninstall");
  expect(repo.read("package.json")).toBe(manifest);
});

it.each([
  [".specweave/config.json", "config-invalid"],
  [".specweave/specwarden.json", "manifest-invalid"],
])("names a broken %s and writes nothing", (path, rule) => {
  const repo = repository({ [path]: "{\n  oops\n" });
  expect(repo.json("init")).toMatchObject({ code: 2, findings: [{ rule, path, line: 2 }] });
  expect([repo.changes(), repo.has(".git/hooks/pre-commit")]).toEqual(["", false]);
});

it("guards `commit -a`, whose index simple-git would not see, also in a linked worktree under husky", () => {
  const path = "docs/adr/0001-keep-invoices.md";
  const repo = guarded({ "package.json": "{}\n", [path]: record() });
  repo.git("worktree", "add", "--quiet", "../second");
  for (const each of [repo, repo.in("../second")]) {
    expect(each.replace(path, "ten years", "a week").refused("commit", "-am", "Work")).toContain("decision-sealed");
  }
});
