import { expect, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { toMarkdown } from "../../src/base/text/markdown/inline.js";
import { perform } from "../../src/guard/perform.js";
import { planFollowRenamed, planRename } from "../../src/work/rename.js";
import { planRenumber } from "../../src/work/renumber/renumber.js";
import { errorsIn } from "../support/checking.js";
import { increment, record } from "../support/fixtures.js";
import { project } from "../support/sandbox.js";

const AT = ".specweave/increments";
const run = (box, plan) => withRepository(box.dir, (repo) => perform(repo, (now) => plan(repo, now)));
const renumber = (box, ...paths) => run(box, (repo, now) => planRenumber(repo, now, paths));

/** Each side takes increments 1 and 2 and record 1, and cites them in a later commit. */
function collided(command: string) {
  const repo = project();
  repo.git("branch", "ours");
  for (const side of ["main", "ours"]) {
    repo.git("checkout", "--quiet", side);
    repo.write({ ...increment(`0001-${side}-a`, "completed", "x"), ...increment(`0002-${side}-b`, "backlog") });
    repo.write({ [`docs/adr/0001-${side}.md`]: record("proposed") }).commit();
    repo.write({
      [`${AT}/0001-${side}-a/plan.md`]: "Comes before 0002.\n",
      [`${AT}/0002-${side}-b/plan.md`]: "Builds on 0001.\n",
      [`src/${side}.js`]: "// See ADR-0001, increment 0001 and increment 0002.\n// Then increment 2 times.\n",
      [`test/${side}.test.js`]:
        'describe("0002", () => {\n  it("1/AC-US1-01", () => zip("0002"));\n  it("AC-US1-02, by ADR-0001");\n});\n',
    });
    repo.commit();
  }
  repo.git(...command.split(" "));
  return repo;
}

test.each([
  ["merge --no-commit main", [[]]],
  ["rebase main", [[]]],
  ["merge --no-commit main", [["0001-ours-a"], ["docs/adr/0001-ours.md", "0002-ours-b"]]],
])("after git %s, renumbering %j updates code and tests, or names them", async (command, runs) => {
  const repo = collided(command);
  const findings = [];
  for (const paths of runs) findings.push(...(await renumber(repo, ...paths)).findings);
  expect(repo.read(`${AT}/0003-ours-a/plan.md`)).toBe("Comes before 0004.\n");
  expect(repo.read(`${AT}/0004-ours-b/plan.md`)).toBe("Builds on 0003.\n");
  expect(repo.read("src/ours.js")).toBe(
    "// See ADR-0002, increment 0003 and increment 0004.\n// Then increment 2 times.\n",
  );
  expect(repo.read("test/ours.test.js")).toMatch(/"0004".*\n.*"3\/AC-US1-01.*zip\("0002"\)/);
  expect(findings).toMatchObject([{ path: "test/ours.test.js", line: 2 }]);
  expect(repo.git("diff", "main", "--", "*main*")).toBe("");
  repo.git("add", "--all");
  expect(await errorsIn(repo, "staged")).toEqual([]);
});

const cited = () =>
  project({
    ...increment("0007-export", "active", "x", { id: "0007-export" }),
    [`${AT}/0007-export/spec.md`]: "---\nincrement: 0007-export\ntitle: Export\n---\n\n# Export\n",
    [`${AT}/0007-export/plan.md`]: "# Plan: Export\n",
    "README.md": `[It](${AT}/0007-export/spec.md#top) is 0007, not 0007-export-old.\n`,
    "test/a.test.js": 'it("0007-export/AC-US1-01");\n',
    "docs/adr/0001-a.md": record("accepted", `From [0007-export](../../${AT}/0007-export/spec.md).`),
  });

function expectFollowed(repo, findings) {
  expect(JSON.parse(repo.read(`${AT}/0007-invoices/metadata.json`)).id).toBe("0007-invoices");
  expect(repo.read(`${AT}/0007-invoices/spec.md`)).toContain("increment: 0007-invoices\n");
  expect(repo.read("README.md")).toBe(`[It](${AT}/0007-invoices/spec.md#top) is 0007, not 0007-export-old.\n`);
  expect(repo.read("test/a.test.js")).toContain("0007-invoices/AC");
  expect(repo.read("docs/adr/0001-a.md")).toContain(`From [0007-export](../../${AT}/0007-invoices/spec.md).`);
  expect(findings).toMatchObject([{ path: "docs/adr/0001-a.md", message: expect.stringContaining("sealed") }]);
}

test("rename changes the title and the folder, and references follow", async () => {
  const repo = cited();
  const request = { id: "7", title: "Send <all> invoices", slug: "invoices" };
  const { findings } = await run(repo, (git, now) => planRename(git, now, request));
  expectFollowed(repo, findings);
  expect(repo.read(`${AT}/0007-invoices/plan.md`)).toBe(`# Plan: ${toMarkdown(request.title)}\n`);
  expect(repo.json("status").increments).toMatchObject([{ id: "0007-invoices", title: request.title }]);
});

test("doctor mends a folder that was renamed by hand", () => {
  const repo = cited();
  repo.git("mv", `${AT}/0007-export`, `${AT}/0007-invoices`);
  const { checks, findings } = repo.json("doctor", "--fix");
  expect(checks).toContainEqual(expect.objectContaining({ name: "folder-names", status: "repaired" }));
  expectFollowed(
    repo,
    findings.filter(({ path }) => path?.startsWith("docs/")),
  );
});

test("a copied folder gets its own ID, and references to the original stay", async () => {
  const repo = cited().write(increment("0008-copy", "backlog", " ", { id: "0007-export" }));
  const { edits } = await run(repo, (git, now) => planFollowRenamed(git, now, `${AT}/0008-copy`));
  expect(edits.map(({ path }) => path)).toEqual([`${AT}/0008-copy/metadata.json`]);
});
