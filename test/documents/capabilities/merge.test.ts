import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { fold } from "../../../src/documents/capabilities/fold/fold.js";
import { readDelta } from "../../../src/documents/capabilities/read/delta.js";
import { capability, requirement, section } from "../../support/capabilities.js";

const rows = (text: string, scenarios?: string[]) => requirement("Rows", text, scenarios);
const linesOf = (text: string) => text.trimEnd().split("\n");
const folded = (spec: string, delta: string, bases = []) => fold(spec, readDelta(outline(delta)), bases);

/** Folds `ours`, written against `base`, into a spec that says `theirs`. */
const merged = (base: string, ours: string, theirs: string) =>
  folded(capability(theirs), section("MODIFIED", ours), [{ seen: linesOf(base) }]);

test.each([
  ["one line", "One. Two.", "One, now. Two.", "One. Two. Three.", "One, now. Two. Three."],
  [
    "a rewrapped paragraph",
    "It is one. Two.",
    "It is one. Second.",
    "It is\none. Two.\nThree.",
    "It is\none. Second.\nThree.",
  ],
  ["a rewrapped quotation", "> a b. C.", "> a b. D.", "> a\n> b. C.\n\nE.", "> a\n> b. D.\n\nE."],
  ["other list marks", "* a\n* b", "* a\n* c", "- z\n- a\n- b", "- z\n- a\n* c"],
  ["a removal by the other", "One. Two. Three.", "One. Two. Third.", "One. Three.", "One. Third."],
  ["a table", "| a |\n|-|\n| 1 |", "| a |\n|-|\n| 2 |", "| b |\n| --- |\n| 1 |", "| b |\n| --- |\n| 2 |"],
  ["code", "```\na. b\n\nc\n```", "```\nA. b\n\nc\n```", "```\na. b\n\n  c\n```", "```\nA. b\n\n  c\n```"],
  ["Chinese", "一。二。", "壹。二。", "一。二。三。", "壹。二。三。"],
  ["a sentence that was copied in", "One.", "One. Mine. Yours.", "One. Yours.", "One. Mine. Yours."],
])("merges %s", (_, base, ours, theirs, expected) => {
  expect(merged(rows(base), rows(ours), rows(theirs))).toMatchObject({
    text: capability(rows(expected)),
    conflicts: [],
  });
});

test.each([
  ["one sentence", "It keeps 30 days.", "It keeps 60 days.", "It keeps 90 days."],
  ["two additions at one spot", "One.", "One. Mine.", "One. Yours."],
  ["a removal of what the other reworded", "One. Two.", "One.", "One. Second."],
])("refuses %s, with both texts", (_, base, ours, theirs) => {
  expect(merged(rows(base), rows(ours), rows(theirs)).conflicts).toMatchObject([
    { stale: "Rows", diff: expect.arrayContaining([`- ${theirs}`, `+ ${ours}`]) },
  ]);
});

test("a scenario or a requirement is not removed once another has edited it", () => {
  const base = rows("One.", ["Usual", "Rare"]);
  const theirs = `${base}- **AND** it logs\n`;
  expect(merged(base, `${rows("One.")}\n#### REMOVED Scenario: Rare\n`, theirs).conflicts).toHaveLength(1);
  const removal = section("REMOVED", "### Requirement: Rows\n");
  expect(folded(capability(theirs), removal, [{ seen: linesOf(base) }]).conflicts).toHaveLength(1);
});

test("a merge does not excuse a scenario that the delta drops without a word", () => {
  const { conflicts } = merged(rows("One.", ["Usual", "Rare"]), rows("One."), rows("One. Two.", ["Usual", "Rare"]));
  expect(conflicts).toMatchObject([{ message: expect.stringContaining('its scenario "Rare"') }]);
});

test("a scenario that another removed does not come back", () => {
  const { text } = merged(rows("One.", ["Usual", "Rare"]), rows("First.", ["Usual", "Rare"]), rows("One."));
  expect(text).toBe(capability(rows("First.")));
});

test("link definitions stay while something uses them, and come along from the delta", () => {
  const login = requirement("Login", "It SHALL follow [OAuth][].[^why]");
  const legacy = `${requirement("Legacy", "See [old].")}\n[oauth]: /oauth\n[old]: /old\n[^why]: Because\n    of this.\n`;
  const added = requirement("Logout", "See [new].");
  const delta = `[new]: /new\n\n${section("REMOVED", "### Requirement: Legacy\n")}${section("ADDED", added)}`;
  expect(folded(capability(login, legacy), delta).text).toBe(
    capability(login, added, "[oauth]: /oauth\n[^why]: Because\n    of this.\n[new]: /new\n"),
  );
});
