import { expect, test } from "vitest";
import { increment, record } from "../support/fixtures.js";
import { judged, rulesBroken, settings, waiver, without } from "../support/judge.js";

const INVALID = ["waiver-invalid"];
const kept = waiver("0002-b");
const [[WAIVER, WAIVER_TEXT]] = Object.entries(kept);
const NOTE = ".specweave/docs/note.md";
const SPEC = ".specweave/increments/0001-a/spec.md";

test.each([
  ["a second root", {}, { "web/.specweave/config.json": "{}" }, ["single-root"]],
  ["a file in an old second root", { "web/.specweave/a.md": "" }, { "web/.specweave/b.md": "" }, []],
  ["a second root in ignored fixtures", settings({ ignore: ["test/"] }), { "test/x/.specweave/config.json": "{}" }, []],
  ["a folder of a like name", {}, { "web/.specweave.example/config.json": "{}" }, []],
  ["a waiver with no reason", {}, waiver("0002-b", { reason: " " }), INVALID],
  ["a waiver that is not JSON", {}, { [WAIVER]: "{" }, INVALID],
  ["a waiver of a rule that allows none", {}, waiver("x", { rule: "decision-sealed" }), INVALID],
  ["a changed waiver", kept, waiver("0002-b", { reason: "Another" }), INVALID],
  ["a deleted waiver", kept, without(kept), INVALID],
  ["a waiver with other line ends", kept, { [WAIVER]: `${WAIVER_TEXT}\r\n` }, []],
  ["removing a waiver that never held", waiver("0002-b", { reason: "" }), without(kept), []],
  ["a report in the root", {}, { "TEST-REPORT.md": "" }, ["root-clutter"]],
  ["the root's usual files", {}, { "CHANGELOG.md": "", "REPORTING.md": "", "docs/summary.md": "" }, []],
  ["a link to nothing", {}, { [NOTE]: "See [it](gone.md)." }, ["dangling-reference"]],
  [
    "a pointer to no record",
    {},
    { "adr/0002-b.md": record("accepted", "B", "amends: ADR-0009\n") },
    ["dangling-reference"],
  ],
  [
    "links that lead somewhere",
    { "a b.md": "" },
    { [NOTE]: "[a](../../a%20b.md#x) [b](https://example.com) `[c](d)` [e](/)" },
    [],
  ],
  ["a link that dangled before", { [NOTE]: "[it](gone.md)" }, { [NOTE]: "More.\n[it](gone.md)" }, []],
  ["YAML that breaks", increment("0001-a"), { [SPEC]: "---\nowners: [@team]\n---\n" }, ["unreadable"]],
  [
    "YAML that was broken",
    { ...increment("0001-a"), [SPEC]: "---\na: @b\n---\n" },
    { [SPEC]: "---\na: @b\n---\nMore" },
    [],
  ],
  ["a configuration that breaks", {}, { ".specweave/config.json": "{" }, ["config-invalid"]],
  ["a stricter configuration", {}, settings({ decisions: { seal: "committed" }, rules: { unreadable: "error" } }), []],
])("%s", async (_, files, changes, expected) => {
  expect(await rulesBroken(files, changes)).toEqual(expected);
});

test("each way to loosen the policy is shown", async () => {
  const strict = { decisions: { seal: "committed" }, verify: "make test" };
  const loose = {
    rules: { "single-root": "warning" },
    limits: { maxActiveIncrements: 3, scope: "owner" },
    decisions: { folders: ["records"] },
    waivers: { allow: ["decision-sealed"] },
    ignore: ["docs"],
  };
  const findings = await judged({ ...settings(strict), "adr/0001-a.md": record() }, settings(loose));
  expect(findings.map(({ subject }) => subject)).toEqual([
    "rules.single-root goes from error to warning",
    "limits.maxActiveIncrements goes from 1 to 3",
    "limits.scope goes from repo to owner",
    "decisions.seal no longer seals proposals",
    "adr is no longer a decision folder",
    "waivers.allow gains decision-sealed",
    "ignore gains docs",
    "verify is removed",
    "adr/0001-a.md is freed",
  ]);
});

test("a commit is judged by its parent's settings, and told to commit the setting first", async () => {
  const changes = { ...increment("0002-b"), ...settings({ limits: { maxActiveIncrements: 2 } }) };
  const [finding] = await judged(increment("0001-a"), changes);
  expect(finding.rule).toBe("one-open-increment");
  expect(finding.message).toContain("commit the setting first");
});

test("under a broken configuration the defaults hold, and mending it cannot switch a rule off", async () => {
  const files = { ".specweave/config.json": "{", "adr/0001-a.md": record() };
  const changes = { "adr/0001-a.md": null, ...settings({ rules: { "decision-sealed": "off" } }) };
  expect(await rulesBroken(files, changes)).toContain("decision-sealed");
  expect(await judged(files, { "notes.md": "" })).toMatchObject([{ rule: "config-invalid", severity: "warning" }]);
});

test("a rule set to warning does not refuse", async () => {
  const files = { ...increment("0001-a"), ...settings({ rules: { "one-open-increment": "warning" } }) };
  expect(await judged(files, increment("0002-b"))).toMatchObject([{ severity: "warning" }]);
});
