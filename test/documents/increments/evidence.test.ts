import { describe, expect, it } from "vitest";
import { loadProof, resultLabel } from "../../../src/documents/increments/evidence.js";
import { findIncrement } from "../../../src/documents/increments/increments.js";
import { projectWith } from "../../support/fixtures.js";
import { judged, rulesBroken, settings, without } from "../../support/judge.js";
import { evidence, withCriteria } from "../../support/proof.js";

const ID = "0001-export";
const EVIDENCE = `.specweave/increments/${ID}/evidence.json`;

it.each([
  ["Holds *every* row", "Holds _every_\n  row", "passed"],
  ["Rows - Given a file - Then it opens", "Rows\n  * Given a\n    file\n  * Then it opens\n\nA remark", "passed"],
  ["Caf\u00e9", "Cafe\u0301", "passed"],
  ["Holds every row", "Holds most rows", "stale"],
  ["Holds every row", "Holds every row\n  that is visible", "stale"],
  ["Rows - Given a file", "Rows\n  - Given no file", "stale"],
  ["Within 5 seconds", "Within 50 seconds", "stale"],
])("evidence for %j and a criterion %j is %s", async (recorded, written, label) => {
  const project = await projectWith({ ...withCriteria(ID, [written]), ...evidence(ID, [recorded, "passed"]) });
  expect((await loadProof(project, await findIncrement(project, "1")))?.map(resultLabel)).toEqual([label]);
});

describe("criterion-unproven", () => {
  const open = { ...settings({ tests: { required: true } }), ...withCriteria(ID, ["Rows"]) };
  const completed = withCriteria(ID, ["Rows"], "completed");
  const entry = (fields: object) => ({
    [EVIDENCE]: JSON.stringify({ criteria: [{ id: "AC-US1-01", text: "Rows", tests: [], ...fields }] }),
  });
  const manual = { author: "Dev", note: "Opened it", text: "Rows" };
  const errorsOf = async (files, changes) =>
    (await judged(files, changes)).filter(
      ({ rule, severity }) => rule === "criterion-unproven" && severity === "error",
    );

  it.each([
    ["no evidence", {}, /no test of it/],
    ["a skipped test", evidence(ID, ["Rows", "skipped"]), /skipped/],
    ["a failed test", evidence(ID, ["Rows", "failed"]), /failed/],
    ["evidence for other words", evidence(ID, ["Some rows", "passed"]), /words have changed/],
    ["a result with no test behind it", entry({ result: "passed" }), /no test of it/],
    ["a manual check of other words", entry({ manual: { ...manual, text: "Some rows" } }), /words have changed/],
    ["a manual check and a failed test", entry({ manual, tests: [{ name: "a", result: "failed" }] }), /failed/],
    ["evidence that cannot be read", { [EVIDENCE]: "<<<<<<< HEAD" }, /cannot be read/],
  ])("refuses a completion with %s", async (_, files, message) => {
    expect(await errorsOf(open, { ...completed, ...files })).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });

  it.each([
    ["a passing test", evidence(ID, ["Rows", "passed"])],
    ["a manual check", entry({ manual, tests: [{ name: "a", result: "skipped" }] })],
    ["the work abandoned", withCriteria(ID, ["Rows"], "abandoned", { abandonedReason: "No need" })],
  ])("passes with %s", async (_, files) => {
    expect(await rulesBroken(open, { ...completed, ...files })).toEqual([]);
  });

  it("refuses work that arrives completed, or is archived in place of being completed", async () => {
    expect(await errorsOf(open, withCriteria("0002-x", ["Rows"], "completed"))).toHaveLength(1);
    const moved = { ...without(withCriteria(ID, ["Rows"])), ...withCriteria(`_archive/${ID}`, ["Rows"]) };
    expect(await errorsOf(open, moved)).toHaveLength(1);
  });

  it("asks only for the ticked criteria of work that is closed with a reason", async () => {
    const cut = withCriteria(ID, ["Rows", "Quotes"], "completed", { closure: { kind: "cut", reason: "No time" } });
    const spec = `.specweave/increments/${ID}/spec.md`;
    cut[spec] = cut[spec].replace("[x] **AC-US1-02", "[ ] **AC-US1-02");
    expect(await errorsOf(open, cut)).toMatchObject([{ message: expect.stringContaining("0001/AC-US1-01") }]);
  });

  it("leaves alone what was completed earlier, and projects that do not ask for proof", async () => {
    const archived = { ...without(completed), ...withCriteria(`_archive/${ID}`, ["Rows"], "completed") };
    expect(await rulesBroken({ ...open, ...completed }, archived)).toEqual([]);
    expect(await rulesBroken({ ...open, ...settings({}) }, completed)).toEqual([]);
  });

  it("warns of a criterion that is dropped at the close, or loses its proof afterwards", async () => {
    const warning = [{ rule: "criterion-unproven", severity: "warning" }];
    expect(await judged(open, withCriteria(ID, [], "completed"))).toMatchObject(warning);
    const proven = { ...open, ...completed, ...evidence(ID, ["Rows", "passed"]) };
    expect(await judged(proven, withCriteria(ID, ["More rows"], "completed"))).toMatchObject(warning);
  });
});
