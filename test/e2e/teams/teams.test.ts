import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { perform } from "../../../src/guard/perform.js";
import { planRenumber } from "../../../src/work/renumber/renumber.js";
import { errorsIn, findingsIn } from "../../support/checking.js";
import { increment, record } from "../../support/fixtures.js";
import { guarded, project } from "../../support/sandbox.js";

const AT = ".specweave/increments";
const renumber = (box, path) =>
  withRepository(box.dir, (repo) => perform(repo, (now) => planRenumber(repo, now, [path])));

const adr = (number, title, status = "Accepted", text = "Text.") =>
  `# ${number}. ${title}\n\nDate: 2026-01-05\n\n## Status\n\n${status}\n\n## Context\n\n${text}\n`;

/** Two branches that each took the number 2 and wrote about it. */
function diverged() {
  const repo = project({ "doc/adr/0001-base.md": adr(1, "Base") });
  repo.git("tag", "base");
  for (const side of ["theirs", "ours"]) {
    repo.git("checkout", "--quiet", "-B", side, "base");
    repo.write({
      [`doc/adr/0002-${side}.md`]: adr(2, side),
      [`${side}.md`]: `See ADR-0002.\n\nOr [ADR-2](doc/adr/0002-${side}.md#context), not ADR-0020.\n`,
      ...(side === "theirs" && { "doc/adr/0001-base.md": adr(1, "Base", "Superseded by [2. theirs](0002-theirs.md)") }),
    });
    repo.commit();
  }
  return repo;
}

test.each([
  ["theirs", "merge --no-commit theirs"],
  ["ours", "merge --no-commit theirs"],
  ["theirs", "merge --squash theirs"],
  ["theirs", "merge theirs"],
  ["ours", "merge theirs"],
  ["ours", "rebase theirs"],
])("%s is renumbered after git %s, with what that side wrote", async (side, command) => {
  const repo = diverged();
  repo.git(...command.split(" "));
  const other = side === "ours" ? "theirs" : "ours";
  const untouched = repo.read(`${other}.md`);
  expect((await renumber(repo, `doc/adr/0002-${side}.md`)).findings).toEqual([]);
  expect(repo.read(`doc/adr/0003-${side}.md`)).toBe(adr(3, side));
  expect(repo.read(`${side}.md`)).toBe(`See ADR-0003.\n\nOr [ADR-3](doc/adr/0003-${side}.md#context), not ADR-0020.\n`);
  expect(repo.read(`${other}.md`)).toBe(untouched);
  expect(repo.read("doc/adr/0001-base.md")).toContain(
    side === "theirs" ? "[3. theirs](0003-theirs.md)" : "[2. theirs](0002-",
  );
  repo.git("add", "--all");
  expect(await errorsIn(repo, "staged")).toEqual([]);
  repo.commit();
  expect(await findingsIn(repo, "base..HEAD")).toEqual([]);
});

test("after a rebase the whole-tree check does not send the trunk's holder to be renumbered", async () => {
  const repo = diverged();
  repo.git("rebase", "theirs");
  const collisions = repo.json("check", "--all").findings.filter(({ rule }) => rule === "unique-number");
  expect(collisions).toMatchObject([{ fix: expect.stringMatching(/sw renumber$/) }]);
});

test.each([
  [`${AT}/0002-b`, "a_test.go", "func Test0002_AC_US1_01(t *testing.T) {}"],
  [`${AT}/0002-b`, "ExportTest.java", "void test0002AcUs1_01EveryRow() {}"],
  [`${AT}/0002-b`, "src/lib.rs", "#[test] fn t0002_ac_us1_01() {}"],
  ["docs/adr/0002-b.md", "test_layers.py", "def test_adr_0002_no_sql(): pass"],
  ["docs/adr/0002-b.md", "a_test.go", "func TestADR0002NoSQL(t *testing.T) {}"],
])("renumbering %s names %s, which has the old number in a function's name", async (holder, path, line) => {
  const repo = project({
    ...increment("0002-a", "backlog"),
    ...increment("0002-b"),
    "docs/adr/0002-a.md": adr(2, "A"),
    "docs/adr/0002-b.md": adr(2, "B"),
    [path]: `${line}\n${line.replace("0002", "0020")}\n`,
  });
  const { findings } = await renumber(repo, holder);
  expect(findings.filter((each) => each.path === path)).toMatchObject([{ line: 1 }]);
});

test("in a squash a sealed record keeps its number, and the refusal names the newcomer", async () => {
  const repo = diverged();
  repo.git("merge", "--squash", "theirs");
  await expect(renumber(repo, "doc/adr/0002-ours.md")).rejects.toMatchObject({
    findings: [{ rule: "decision-sealed", fix: expect.stringContaining("0002-theirs.md") }],
  });
});

test.each([
  ["ADR-002-b.md", "ADR-003-b.md", "---\nid: ADR-00#\nstatus: Accepted\n---\n\n# ADR-00#: B\n"],
  ["0002-b.md", "0003-b.md", "# ADR-000#: B\r\n\r\n**Status**: Accepted\r\n"],
  ["0002-b.md", "0003-b.md", "---\nnav_order: #\nstatus: accepted\n---\n\n# B\n"],
  [
    "Active/(ADR-002)-B/(ADR-002)-B.md",
    "Active/(ADR-003)-B/(ADR-003)-B.md",
    "---\nartifact: ADR-00#\nstatus: Active\n---\n\n# B\n",
  ],
])("the sealed record %s becomes %s", async (from, to, text) => {
  const numbered = (digit) => text.replace(/(?<=[0 ])#/g, digit);
  const repo = project({ "docs/adr/0002-a.md": record(), [`docs/adr/${from}`]: numbered("2") });
  await renumber(repo, `docs/adr/${from}`);
  expect(repo.read(`docs/adr/${to}`)).toBe(numbered("3"));
  expect(await errorsIn(repo, "worktree")).toEqual([]);
});

test("an unclear number and the words of a sealed record are left and reported, and its link follows", async () => {
  const sealed = record("accepted", "See [ADR-0002](0002-b.md).");
  const files = { "docs/adr/0001-c.md": sealed, "docs/adr/0002-a.md": record(), "docs/adr/0002-b.md": adr(2, "B") };
  const repo = project({ ...files, "notes.md": "ADR-2\n" });
  const { findings } = await renumber(repo, "docs/adr/0002-b.md");
  expect(findings.map(({ path }) => path)).toEqual(expect.arrayContaining(["docs/adr/0001-c.md", "notes.md"]));
  expect(repo.read("docs/adr/0001-c.md")).toBe(record("accepted", "See [ADR-0002](0003-b.md)."));
  expect(repo.read("notes.md")).toBe("ADR-2\n");
  expect((await renumber(repo, "docs/adr/0002-a.md")).edits).toEqual([]);
});

test("an increment renumbered in a refused merge keeps its waiver, and can be committed and pushed", () => {
  const repo = guarded(increment("0001-first"));
  repo.git("init", "--quiet", "--bare", "../remote");
  repo.git("checkout", "--quiet", "-b", "side");
  repo.sw("inc", "Hotfix", "--force", "--reason", "Checkout is down");
  repo.write({ "notes.md": "Increment 0002 is `0002-hotfix`.\n" }).commit();
  repo.git("checkout", "--quiet", "main");
  repo.write(increment("0002-later", "backlog")).commit();
  expect(repo.refused("merge", "side")).toContain("sw renumber");
  expect(repo.in(".specweave").sw("renumber", "increments/0002-hotfix")).toContain("0003-hotfix");
  expect(JSON.parse(repo.read(`${AT}/0003-hotfix/metadata.json`)).id).toBe("0003-hotfix");
  expect(repo.read(`${AT}/0003-hotfix/spec.md`)).not.toContain("0002");
  expect(repo.read("notes.md")).toBe("Increment 0003 is `0003-hotfix`.\n");
  repo.commit();
  repo.git("push", "--quiet", "../remote", "main");
});

test("by owner, each has a limit, and a command with no ID takes the caller's own", () => {
  const repo = project(increment("0001-theirs", "active", " ", { owner: "ops@example.com" }));
  repo.configure({ limits: { scope: "owner" } }).sw("inc", "Mine", "--task", "Work");
  expect(repo.json("inc", "Second").rules).toEqual(["one-open-increment"]);
  const ops = repo.in(".", { GIT_AUTHOR_EMAIL: "Ops@example.com" });
  expect(ops.json("status").next.command).toContain("0001-theirs");
  ops.sw("task", "done", "1");
  expect(repo.read(`${AT}/0001-theirs/tasks.md`)).toContain("[x]");
  expect(repo.in(".", { GIT_AUTHOR_EMAIL: "qa@example.com" }).json("do").rules).toEqual(["ambiguous-id"]);
});

test("by project, each has a limit, and status warns of the one that is over it", () => {
  const web = { project: "web" };
  const repo = project({ ...increment("0001-a", "active", " ", web), ...increment("0002-b", "active", " ", web) });
  repo.configure({ limits: { scope: "project" } }).sw("inc", "Api", "--project", "api");
  expect(repo.json("status").findings.filter(({ rule }) => rule === "one-open-increment")).toMatchObject([
    { severity: "warning", message: "2 increments are open for project web, and the limit is 1." },
  ]);
});
