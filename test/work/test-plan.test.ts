import fc from "fast-check";
import { expect, test } from "vitest";
import { planTests } from "../../src/work/test-plan/plan.js";
import { AT, acting, failing } from "../support/acting.js";
import { increment } from "../support/fixtures.js";

const SPEC = `${AT}/0001-export/spec.md`;
const PLAN = `${AT}/0001-export/tests.md`;
const spec = (...criteria) => `# Export\n\n### US-001: Export\n\n${criteria.map((each) => `- [ ] ${each}\n`).join("")}`;
const [ONE, TWO, THREE] = [
  "AC-US1-01: Totals are rounded",
  "AC-US1-02: The API refuses an old token",
  "AC-US1-03: Dates are local (P3)",
];
const START = { ...increment("0001-export"), [SPEC]: spec(ONE, TWO), "go.mod": "module app\n" };
const action = (files, kind?) => (project) => planTests(project, { kind, paths: Object.keys(files) });
const run = (files, kind?) => acting(files, action(files, kind));

test("each criterion gets a case, with the tests that name it", async () => {
  const { result } = await run({
    ...START,
    "e2e/a_test.go": "// AC-US1-01",
    "src/lib.rs": "// AC-US1-02\n#[test]\nfn a() {}",
    "test/data.json": "{}",
  });
  expect(result.cases).toMatchObject([
    { id: "TC-001", level: "end-to-end", priority: "P2", tests: ["e2e/a_test.go"] },
    { id: "TC-002", level: "integration", priority: "P1", tests: [] },
  ]);
  expect(result.gaps).toEqual(["AC-US1-02"]);
  expect(result.mix.map(({ percent, suggested }) => `${percent}/${suggested}`)).toEqual([
    "50/60",
    "0/30",
    "0/0",
    "50/10",
  ]);
});

test("edits, own cases and line ends survive a change of the spec", async () => {
  const first = (await run(START)).files[PLAN];
  const edited = `${first.replace("**Level**: unit", "**Level**: manual\n\nAsk finance.\n").replace("## Gaps\n", "## Gaps\nLoad is untested.\n")}\n### TC-010: Soak\n`;
  const { files, result, findings } = await run({
    ...START,
    [SPEC]: spec(THREE, `${TWO} twice`),
    [PLAN]: edited.replaceAll("\n", "\r\n"),
  });
  expect(result.cases).toMatchObject([
    { id: "TC-001", level: "manual", obsolete: true },
    { id: "TC-002", obsolete: false },
    { id: "TC-010", obsolete: false },
    { id: "TC-011", priority: "P3" },
  ]);
  for (const kept of ["Ask finance.", "Load is untested.", "old token twice", "**Found**: obsolete"])
    expect(files[PLAN]).toContain(kept);
  expect(files[PLAN]).not.toMatch(/[^\r]\n/);
  expect(findings.map(({ rule }) => rule)).toEqual(["test-plan-edited"]);
  expect((await run(files)).edits).toEqual([]);
  expect((await run({ ...files, [SPEC]: spec(ONE, TWO, THREE) })).files[PLAN]).not.toContain("obsolete");
});

test.each([
  "## TC-004: Rounding\nCovers AC-US1-01.",
  "| Case | For |\n|---|---|\n| TC-004 | AC-US1-01 |\n",
  "- [x] **TC-004** Rounding\n  - AC-US1-01\n",
])("a plan that people wrote is added to: %j", async (theirs) => {
  const { files, result } = await run({ ...START, [PLAN]: theirs });
  expect(files[PLAN].startsWith(theirs)).toBe(true);
  expect(result.added).toEqual(["TC-005"]);
  expect((await run(files)).edits).toEqual([]);
});

test("a chosen kind holds until it is taken back", async () => {
  const { files } = await run(START, "static");
  expect((await run(files)).result.stack.kind).toBe("static");
  expect((await run(files, "auto")).result.stack.kind).toBe("backend");
});

test.each([
  "# Plan\n```\n",
  "# Plan\n<!-- sw:test-plan -->\n",
  "# Plan\n###TC-001: Pay\n",
  "# Plan\n###\u00a0TC-001: Pay\n",
])("a plan that cannot be added to safely is refused: %j", async (text) => {
  const files = { ...START, [PLAN]: text };
  expect((await failing(files, action(files))).findings).toMatchObject([
    { rule: "test-plan-unreadable", path: PLAN, line: 2 },
  ]);
});

test("whatever a criterion says, a second run changes nothing", async () => {
  const words = fc.constantFrom(
    "`<!--`",
    "-->",
    "\\<!--",
    "|",
    "`",
    "TC-900",
    "AC-US1-09",
    "$&",
    "#",
    " ",
    "<b>",
    "é",
    "\\",
  );
  await fc.assert(
    fc.asyncProperty(fc.array(words), async (parts) => {
      const { files } = await run({ ...START, [SPEC]: spec(`${ONE} ${parts.join("")}`, TWO) });
      const again = await run(files);
      expect(again.edits).toEqual([]);
      expect(again.result.cases.map(({ criteria }) => criteria)).toEqual([["AC-US1-01"], ["AC-US1-02"]]);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 40 },
  );
});
