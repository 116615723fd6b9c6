import { expect, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { judged, rulesBroken, settings } from "../../support/judge.js";

const PATH = "docs/adr/0001-invoices.md";
const OTHER = "docs/adr/0001-other.md";
const sealed = { [PATH]: record() };
const edited = record("accepted", "Invoices are shredded.");
const rival = { [OTHER]: record("accepted", "Something else.") };
const moveTo = (path, text = record()) => ({ [PATH]: null, [path]: text });
const SEALED = ["decision-sealed"];

test.each([
  ["an edit", sealed, { [PATH]: edited }, SEALED],
  ["a deletion", sealed, { [PATH]: null }, SEALED],
  ["a move out of the folders", sealed, moveTo("docs/old/0001-invoices.md"), SEALED],
  ["a rename to an index's name", sealed, moveTo("docs/adr/README.md"), SEALED],
  [
    "a move to an ignored place",
    { ...sealed, ...settings({ ignore: ["docs/adr/old"] }) },
    moveTo("docs/adr/old/0001-x.md"),
    SEALED,
  ],
  ["a rename", sealed, moveTo("docs/adr/0001-keep.md"), []],
  ["a move to another decision folder", sealed, moveTo("docs/decisions/0001-invoices.md"), []],
  ["a rename with an edit", sealed, moveTo("docs/adr/0001-keep.md", edited), SEALED],
  ["a new number for no reason", sealed, moveTo("docs/adr/0002-invoices.md"), SEALED],
  ["a new number after a collision", { ...sealed, ...rival }, moveTo("docs/adr/0002-invoices.md"), []],
  ["a new number and an edit", { ...sealed, ...rival }, moveTo("docs/adr/0002-invoices.md", edited), SEALED],
  ["a new number to make room for a newcomer", sealed, { ...moveTo("docs/adr/0002-invoices.md"), ...rival }, SEALED],
  ["deleting one of two with a number", { ...sealed, ...rival }, { [PATH]: null }, SEALED],
  ["a second record with a number", sealed, rival, ["unique-number"]],
  ["one number in two folders", sealed, { "docs/decisions/0001-other.md": edited }, []],
  ["two records of one day", { "docs/adr/20260314-a.md": record() }, { "docs/adr/20260314-b.md": edited }, []],
  ["an edit to a proposal as it is accepted", { [PATH]: record("proposed") }, { [PATH]: edited }, []],
  [
    "a proposal under seal: committed",
    { [PATH]: record("proposed"), ...settings({ decisions: { seal: "committed" } }) },
    { [PATH]: null },
    SEALED,
  ],
  [
    "a move to a folder that the same commit names",
    sealed,
    { ...moveTo("records/0001-invoices.md"), ...settings({ decisions: { folders: ["records"] } }) },
    [],
  ],
  ["an edit as the whole project is deleted", sealed, { [PATH]: edited, ".specweave/config.json": null }, SEALED],
  ["an edit where there is no project", { ...sealed, ".specweave/config.json": null }, { [PATH]: edited }, []],
  [
    "an edit with the rule off",
    { ...sealed, ...settings({ rules: { "decision-sealed": "off" } }) },
    { [PATH]: edited },
    [],
  ],
])("%s", async (_, files, changes, expected) => {
  expect(await rulesBroken(files, changes)).toEqual(expected);
});

test("a refusal shows the lines and the three ways forward", async () => {
  const [finding] = await judged(sealed, { [PATH]: edited });
  expect(finding).toMatchObject({
    message: "ADR-0001 is accepted, so its text cannot change.",
    path: PATH,
    line: 10,
    diff: ["- Invoices are kept for ten years.", "+ Invoices are shredded."],
  });
  expect(finding.fix.match(/(?<= {2})(sw|git) .*/g)).toEqual([
    "sw adr supersede 1 --from-edit",
    'sw adr amend 1 "TITLE"',
    `git restore -SW ${PATH}`,
  ]);
});
