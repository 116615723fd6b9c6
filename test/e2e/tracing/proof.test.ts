import { expect, it } from "vitest";
import { record } from "../../support/fixtures.js";
import { junit, withCriteria } from "../../support/proof.js";
import { project } from "../../support/sandbox.js";

const FOLDER = ".specweave/increments/0001-export";
const EVIDENCE = `${FOLDER}/evidence.json`;

/** Its test runner copies next.xml to the report. */
const shop = () =>
  project({
    ...withCriteria("0001-export", ["Every row", "Looks right"]),
    ".gitignore": "*.xml\n",
    ".specweave/config.json": JSON.stringify({
      verify: "cp next.xml junit.xml || true",
      tests: { reports: ["junit.xml"], required: true },
    }),
    "docs/adr/0001-keep-invoices.md": record("accepted", "Ten years.", "covers: [src]\n"),
    "src/export.js": "",
  });

it("closes on proof, shows it, and lets CI find out a false record", () => {
  const repo = shop();
  repo.git("switch", "-qc", "export");
  repo.write({ "next.xml": junit({ "0001/AC-US1-01 rows": "passed", "ADR-1 keeps them": "passed" }) });
  expect(repo.json("done")).toMatchObject({ code: 1, rules: ["criterion-unproven"] });
  expect(repo.changes()).toBe("");

  const checked = repo.sw("verify", "--manual", "ac-us1-2", "--note", "Opened it");
  expect(checked).toContain("No test was run");
  expect(checked).not.toContain("in a test's name");
  expect(repo.json("verify").criteria).toMatchObject([
    { id: "AC-US1-01", result: "passed", tests: ["0001/AC-US1-01 rows"] },
    { id: "AC-US1-02", result: "manual", tests: [], manual: { author: "Dev <dev@example.com>", note: "Opened it" } },
  ]);
  const recorded = repo.read(EVIDENCE);
  repo.sw("done");
  expect(repo.read(EVIDENCE)).toBe(recorded);
  for (const page of [`${FOLDER}/COMPLETION-SUMMARY.md`, ".specweave/docs/living/traceability.md"]) {
    expect(repo.read(page)).toContain("0001/AC-US1-01 rows");
  }
  expect(repo.sw("trace", "ADR-1")).toContain("confirmed by ADR-1 keeps them");
  expect(repo.json("why", "src/export.js").artifacts[0]).toMatchObject({
    result: "passed",
    tests: ["ADR-1 keeps them"],
  });
  repo.commit();

  repo.write({ "next.xml": junit({ "0001/AC-US1-01 rows": "skipped", "ADR-1 keeps them": "failed" }) });
  expect(repo.json("verify", "--range", "main..HEAD")).toMatchObject({
    code: 1,
    findings: [
      { rule: "test-failed", path: "docs/adr/0001-keep-invoices.md", message: expect.stringContaining("ADR-0001") },
      { rule: "criterion-unproven", message: expect.stringContaining("skipped") },
    ],
  });
});

it("leaves the living docs to the trunk when it closes on proof", () => {
  const repo = shop().write({ "next.xml": junit({ "0001/AC-US1-01, AC-US1-02": "passed" }) });
  repo.configure({ verify: "cp next.xml junit.xml", tests: { reports: ["junit.xml"] }, living: { onDone: "trunk" } });
  repo.git("switch", "-qc", "export");
  repo.sw("done");
  expect([EVIDENCE, ".specweave/docs/living"].filter(repo.has)).toEqual([EVIDENCE]);
});

it("records nothing from an old report, and closes nothing on one", () => {
  const repo = shop().write({ "junit.xml": junit({ "0001/AC-US1-01, AC-US1-02": "passed" }) });
  expect(repo.json("verify")).toMatchObject({ code: 1, rules: ["test-report-stale", "test-report-missing"] });
  expect(repo.json("done").rules).toContain("criterion-unproven");
  expect(repo.changes()).toBe("");
  expect(repo.json("verify", "--no-run").criteria.map(({ result }) => result)).toEqual(["passed", "passed"]);

  repo
    .configure({ tests: { reports: "junit.xml", required: true } })
    .replace(`${FOLDER}/spec.md`, "Every row", "No row");
  expect(repo.json("done").findings).toMatchObject([{ rule: "criterion-unproven", diff: ["- Every row", "+ No row"] }]);
});

it("shows a change from where its branch left the trunk, and writes nothing", () => {
  const repo = shop();
  repo.git("switch", "-qc", "export");
  repo.write({ "src/pool.js": "" }).commit();
  repo.git("switch", "-q", "main");
  repo
    .write({ "docs/adr/0002-pool.md": record("accepted", "Pool.", "covers: [src/pool.js]\n"), "src/other.js": "" })
    .commit();
  repo.git("switch", "-q", "export");
  const governing = (...args) => repo.json("diff", ...args).governing.map(({ id, files }) => `${id} ${files}`);
  expect(governing("main..export")).toEqual(["ADR-0001 src/pool.js", "ADR-0002 src/pool.js"]);
  expect(repo.changes()).toBe("");
  // A file that is saved again unchanged is no change.
  repo.write({ "src/export.js": "", "src/new.js": "" });
  expect(governing()).toEqual(["ADR-0001 src/new.js,src/pool.js"]);
  expect(repo.json("diff", "main")).toMatchObject({ code: 2, rules: ["usage"] });
});
