import { expect, test } from "vitest";
import { rulesBroken } from "../../support/judge.js";
import { DECISIONS, decision, NEEDS } from "../../support/needs.js";

const ONE = decision();
const GONE = decision("DEC_001", { status: "superseded" });
const SEALED = ["decision-sealed"];
const INVALID = ["decision-invalid"];
const now = (text: string | null, more = {}) => ({ [DECISIONS]: text, ...more });
const changed = (options) => now(decision("DEC_001", options));

test.each([
  ["growing", now(`Intro\n\n${decision("DEC_002")}${ONE}`), []],
  ["moving", now(null, { "other.rst": ONE }), []],
  ["indenting, with other line ends", now(`.. note::\n\n${ONE.replace(/^/gm, "\t")}`.replaceAll("\n", "\r\n")), []],
  ["wrapping an option", now(ONE.replace("ask for", "ask\n      for")), []],
  ["deprecating", changed({ status: "deprecated" }), []],
  ["superseding", now(GONE + decision("DEC_002", { links: "DEC_001" })), []],
  [
    "naming the successor",
    now(decision("DEC_001", { status: "superseded", links: "DEC_002" }) + decision("DEC_002")),
    [],
  ],
  ["rewording", changed({ rationale: "None" }), SEALED],
  ["adding a body", now(decision("DEC_001", {}, "More.")), SEALED],
  ["deciding more", changed({ decides: "REQ_001, REQ_002" }), SEALED],
  ["linking to a requirement", changed({ links: "REQ_002" }), SEALED],
  ["going back", changed({ status: "proposed" }), SEALED],
  ["a remark in the status", changed({ status: "deprecated since it failed" }), SEALED],
  ["another ID", changed({ id: "DEC_009" }), SEALED],
  ["deleting", now(null), SEALED],
  ["commenting out", now(`..\n${ONE.replace(/^/gm, "  ")}`), SEALED],
  ["moving into a build", now(null, { "_build/a.rst": ONE }), SEALED],
  ["removing the settings too", now("", { "pharaoh.toml": null }), [...SEALED, "policy-loosened"]],
  ["an incomplete decision", now(ONE + decision("DEC_002", { decided_by: null })), INVALID],
  ["a second with its ID", now(ONE + decision("DEC_001", { rationale: "Other" })), INVALID],
  ["no successor", now(GONE), INVALID],
  ["a proposed successor", now(GONE + decision("DEC_002", { status: "proposed", links: "DEC_001" })), INVALID],
])("an accepted decision, and %s", async (_, changes, rules) => {
  expect(await rulesBroken({ ...NEEDS, ...now(ONE) }, changes)).toEqual(rules);
});

test.each([
  ["a proposal is editable", changed({ status: "proposed" }), changed({ rationale: "New" })],
  ["an old fault stays", changed({ rationale: null }), changed({ rationale: null, status: "deprecated" })],
  ["the successor lies elsewhere", now(ONE, { "b.rst": decision("DEC_002", { supersedes: "DEC_001" }) }), now(GONE)],
  [
    "a collision is resolved",
    now(ONE + decision("DEC_001", { rationale: "Other" })),
    now(ONE + decision("DEC_002", { rationale: "Other" })),
  ],
  ["there are no settings", now(ONE, { "pharaoh.toml": null }), now("")],
])("nothing is refused where %s", async (_, files, changes) => {
  expect(await rulesBroken({ ...NEEDS, ...files }, changes)).toEqual([]);
});
