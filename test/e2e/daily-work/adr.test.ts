import { expect, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { guarded, project } from "../../support/sandbox.js";

const OLD = "docs/decisions/0001-invoices.md";
const MARKED = record("superseded by ADR-0002");

test("a decision goes from proposal to superseded, with every commit passing the hooks", () => {
  const repo = guarded();
  const { decision } = repo.json("adr", "new", "Keep invoices");
  expect(decision).toMatchObject({ id: "ADR-0001", status: "proposed", sealed: false });
  repo.commit();
  const proposal = repo.read(decision.path);
  expect(repo.sw("adr", "accept", "1")).toContain(`git add ${decision.path}`);
  expect(repo.read(decision.path)).toBe(proposal.replace("proposed", "accepted"));
  repo.commit();
  expect(repo.sw("adr", "supersede", "ADR-1", "Shred invoices")).toContain("Write its text now");
  repo.commit();
  expect(repo.json("adr", "list", "--status", "Superseded").decisions).toMatchObject([
    { id: "ADR-0001", supersededBy: ["ADR-0002"] },
  ]);
});

test.each(["in the working copy", "only staged"])("--from-edit takes an edit that is %s", (where) => {
  const repo = guarded({ [OLD]: record() }).replace(OLD, "ten years", "six years");
  repo.replace(OLD, "# Keep invoices", "# Keep invoices briefly").git("add", OLD);
  if (where === "only staged") repo.write({ [OLD]: record() });
  const index = repo.git("ls-files", "--stage");
  const next = "docs/decisions/0002-keep-invoices-briefly.md";
  expect(repo.sw("adr", "supersede", "1", "--from-edit")).toContain(`git add ${next} ${OLD}`);
  expect(repo.read(next)).toContain("six years");
  expect(repo.read(OLD)).toBe(MARKED);
  expect(repo.git("ls-files", "--stage")).toBe(index);
  repo.commit();
});

test("--from-edit with a proposed successor only restores the old record", () => {
  const repo = project({ [OLD]: record() }).replace(OLD, "ten years", "six years");
  expect(repo.json("adr", "supersede", "1", "Other").findings[0].fix).toContain("--from-edit");
  const { decision } = repo.json("adr", "supersede", "1", "--from-edit", "--status", "proposed");
  expect(decision).toMatchObject({ title: "Keep invoices", status: "proposed", supersedes: ["ADR-0001"] });
  expect(repo.changes()).toBe(`?? ${decision.path}`);
});

test("bad input and a dry run write nothing", () => {
  const repo = project({ [OLD]: record() });
  const codes = [
    ["new", " "],
    ["accept", "9"],
    ["supersede", "1", "--from-edit"],
    ["reject", "1"],
    ["supersede", "1", "--dry-run"],
  ];
  expect(codes.map((args) => repo.json("adr", ...args).code)).toEqual([2, 2, 2, 1, 0]);
  expect(repo.changes()).toBe("");
});

test("both ways that a refusal offers work on a record in any state", () => {
  const next = record("accepted", "Shred them.", "supersedes: [ADR-0001]\n");
  const NEXT = "docs/decisions/0002-shred.md";
  const repo = project({ [OLD]: MARKED, [NEXT]: next }).replace(OLD, "ten years", "six years");
  const { decision, rules } = repo.json("adr", "supersede", "1", "--from-edit");
  expect([rules, repo.changes()]).toEqual([["decision-invalid", "rival-successors"], `?? ${decision.path}`]);
  expect(repo.read(decision.path)).toContain("status: accepted\n");
  const amended = repo.replace(NEXT, "Shred", "Burn").json("adr", "amend", "2", "Burn them");
  expect([amended.code, amended.findings[0].fix]).toEqual([0, expect.stringContaining(`git restore -SW ${NEXT}`)]);
});
