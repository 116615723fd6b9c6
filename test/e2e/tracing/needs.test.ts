import { expect, test } from "vitest";
import { DECISIONS, decision, NEEDS } from "../../support/needs.js";
import { guarded, project } from "../../support/sandbox.js";

const WHY = ["--by", "billing team", "--alternatives", "Paper; tape", "--rationale", "Cheap\n   :status: rejected"];

test("a decision is written, accepted, sealed and superseded", () => {
  const repo = guarded(NEEDS);
  expect(repo.json("adr", "new", "Use disks", "--decides", "req-1", "SPEC_001", ...WHY).decision).toMatchObject({
    id: "DEC_001",
    path: DECISIONS,
    status: "proposed",
  });
  expect(repo.read(DECISIONS)).toContain(":decides: REQ_001, SPEC_001\n");
  repo.sw("adr", "accept", "1");
  repo.commit();
  repo.sw("adr", "supersede", "DEC_001", "Use tape", "--rationale", "Cheaper", "--status", "proposed");
  repo.sw("adr", "accept", "DEC_002");
  repo.commit();
  expect(repo.json("adr", "list").decisions).toMatchObject([
    { id: "DEC_001", status: "superseded", supersededBy: ["DEC_002"] },
    { id: "DEC_002", status: "accepted", supersedes: ["DEC_001"] },
  ]);

  repo.replace(DECISIONS, "Cheaper", "Dearer");
  expect(repo.run("git", ["commit", "-am", "Reword"])).toMatchObject({
    code: 1,
    output: expect.stringContaining("decision-sealed"),
  });
  repo.commit("--no-verify");
  repo.replace(DECISIONS, "Dearer", "Cheaper");
  repo.commit();
});

test("the settings choose the file and the prefix, and other branches hold their numbers", () => {
  const repo = project({
    ...NEEDS,
    "pharaoh.toml": '[pharaoh.decisions]\ndefault_file = "log.rst"\n',
    "ubproject.toml": 'needs.types = [{ directive = "req" }, { directive = "decision", prefix = "D-" }]\n',
  });
  repo.git("switch", "-qc", "other");
  repo.write({ "log.rst": decision("D-0041") });
  repo.commit();
  repo.git("switch", "-q", "-");
  const unknown = repo.json("adr", "new", "A", "--decides", "REQ_003", ...WHY);
  expect(unknown).toMatchObject({ code: 2, findings: [{ fix: expect.stringContaining("REQ_002") }] });
  expect(repo.json("adr", "new", "A", "--decides", "REQ_001").code).toBe(2);
  expect(repo.json("adr", "new", "A", "--decides", "REQ_001", ...WHY).decision).toMatchObject({
    id: "D-0042",
    path: "log.rst",
  });
});

test("a waiver lets one edit through", () => {
  const config = { ".specweave/config.json": '{"waivers":{"allow":["decision-sealed"]}}' };
  const repo = project({ ...NEEDS, ...config, [DECISIONS]: decision() }).replace(DECISIONS, "Paper", "[redacted]");
  repo.sw("waive", "decision-sealed", DECISIONS, "--reason", "A leak");
  expect(repo.json("check").code).toBe(0);
  repo.replace(DECISIONS, "tape", "film");
  expect(repo.json("check").rules).toEqual(["decision-sealed"]);
});
