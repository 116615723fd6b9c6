import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CONSTRAINT, decision, HAZARD, INTENT, profile, snapshot } from "../../support/intent.js";
import { guarded, PACKAGE, project } from "../../support/sandbox.js";

test("from a profile to a mitigated hazard", () => {
  const repo = project({ "elements.json": JSON.stringify([HAZARD, { ...CONSTRAINT, mitigates: undefined }]) });
  repo.sw("intent", "profile", "--package", "safetyHazard");
  expect(repo.has(`${INTENT}/packages/safetyhazard-1-0-0.json`)).toBe(true);
  repo.sw("intent", "snapshot", "v1", "--from", "elements.json", "--mitigates", "SC-1:H-1");
  repo.sw("intent", "decide", "h-1", "accept", "--rationale", "Seen in the trial", "--role", "Safety lead");
  expect(repo.json("gaps").rules).toEqual(["unmitigated-hazard"]);
  expect(repo.json("intent", "verify")).toMatchObject({ code: 1, rules: ["unmitigated-hazard"] });
  const { decision } = repo.json("intent", "decide", "SC-1", "accept", "--rationale", "In hardware");
  expect(decision.decisionAuthor).toEqual({ name: "Dev", role: "Safety lead", organization: "" });
  expect(repo.json("intent", "verify")).toMatchObject({ code: 0, rules: [] });
  expect(repo.json("list", "intent").artifacts.map(({ id, status }) => `${id} ${status}`)).toEqual([
    "H-1 accepted",
    "SC-1 accepted",
  ]);
});

test("one decision settles two in force, and leaves them as history", () => {
  const repo = project({ ...profile(), ...snapshot(), ...decision("a"), ...decision("b") });
  expect(repo.json("intent", "status")).toMatchObject({ code: 0, rules: ["intent-conflict"] });
  repo.sw("intent", "decide", "H-1", "reject", "--rationale", "Designed out");
  const [{ status, history }] = repo.json("intent", "status").elements;
  expect([status, ...history.map((each) => each.decisionRecordId)]).toEqual(["rejected", "a", "b"]);
});

test("the hook refuses an edit, and lets one that slipped through be put back", () => {
  const repo = guarded(profile("doors", { axes: ["uca"] }));
  const sealed = { ...profile(), ...snapshot(), ...decision("a") };
  repo.write(sealed).commit();
  repo.write({ ...profile("doors", { note: "Edited" }), ...decision("a", { rationale: "Edited" }) });
  expect(repo.refused().match(/decision-sealed/g)).toHaveLength(2);
  repo.commit("--no-verify");
  expect(repo.write(profile("doors", { axes: ["uca"] })).refused()).toContain("decision-sealed");
  repo.write(sealed).commit();
});

test.each(["axis", "decision", "package", "profile", "snapshot"])("the package exports the %s schema", (name) => {
  const read = (path) => JSON.parse(readFileSync(join(PACKAGE, path), "utf8"));
  const schema = read(read("package.json").exports[`./intent-${name}.schema.json`]);
  expect(schema.required[0]).toMatch(new RegExp(`${name}.*Id$`, "i"));
  expect(schema.additionalProperties).not.toBe(false);
});
