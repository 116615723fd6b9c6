import { expect, test } from "vitest";
import { increment, record } from "../support/fixtures.js";
import { project } from "../support/sandbox.js";

const EPIC = "---\ntitle: Billing\nartifact: EPIC-001\nstatus: Active\n---\n\n# Billing\n";
const REQUIREMENT =
  "### Requirement: Keep invoices\nInvoices SHALL be kept, even `$&` ones.\n\n#### Scenario: Old\n- WHEN it is old\n- THEN it stays\n\n```md\n- [ ] **AC-US1-01**: A sample\n```";
const files = {
  ...increment("0001-a", "completed", "x"),
  "docs/epic/Active/(EPIC-001)-Billing.md": EPIC,
  ".specweave/specs/billing/spec.md": `---\ncovers: [src/billing]\n---\n# Billing\n\n## Purpose\nBills.\n\n## Requirements\n\n${REQUIREMENT}\n`,
  "docs/adr/0001-keep.md": record("accepted", "Keep them.", "governs: [billing]\n"),
};

test("an increment starts from a requirement, with its text, its decisions and a task for its gap", () => {
  const repo = project(files);
  const { increment } = repo.json(
    "inc",
    "Archive",
    "--parent",
    "epic-1",
    "--depends-on",
    "1",
    "--from",
    "billing/keep-invoices",
  );
  expect([increment.tasks.total, increment.criteria.total]).toEqual([1, 0]);
  const spec = repo.read(`${increment.path}/spec.md`);
  for (const part of [REQUIREMENT, "| decision | ADR-0001 | accepted |", "- src/billing"]) expect(spec).toContain(part);
  expect(repo.json("trace", "2").artifacts.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["EPIC-001", "0001-a", "billing/keep-invoices"]),
  );
});

test("a sphinx-needs requirement gets tasks in order, and no superseded decision", () => {
  const repo = project({
    "pharaoh.toml": '[pharaoh]\nrequired_links = ["req -> spec", "spec -> test"]\n',
    "docs/decisions.rst": ".. decision:: Old\n   :id: DEC_001\n   :status: superseded\n   :decides: REQ_001\n",
    "docs/needs.rst":
      ".. req:: Carts last\n   :id: REQ_001\n\n   A cart outlives a deploy.\n\n.. spec:: Store\n   :id: SPEC_001\n   :links: REQ_001\n\n.. req:: Carts merge\n   :id: REQ_002\n",
  });
  const { increment } = repo.json("inc", "Carts", "--from", "REQ_001", "REQ_002");
  expect(repo.read(`${increment.path}/spec.md`)).toMatch(/A cart outlives a deploy\.[\s\S]*\| spec \| SPEC_001 \|/);
  expect(repo.json("task", "list").tasks.map(({ title }) => /^.*?_\d+/.exec(title)[0])).toEqual([
    "Review the impact of REQ_001",
    "Review the impact of REQ_002",
    "Write the spec for REQ_002",
    "Implement REQ_001",
    "Implement REQ_002",
    "Write the test for SPEC_001",
    "Write the test for REQ_002",
    "Verify that REQ_001",
    "Verify that REQ_002",
  ]);
  expect(repo.read(`${increment.path}/spec.md`)).not.toContain("DEC_001");
});

test("an unknown link or a parent of the wrong kind writes nothing", () => {
  const repo = project(files);
  expect(repo.json("inc", "A", "--from", "EPIC-2")).toMatchObject({ code: 2, rules: ["unknown-id"] });
  expect(repo.json("inc", "A", "--parent", "ADR-1")).toMatchObject({ code: 2, rules: ["usage"] });
  expect(repo.changes()).toBe("");
});
