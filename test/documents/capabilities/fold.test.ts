import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { fold } from "../../../src/documents/capabilities/fold/fold.js";
import { readDelta } from "../../../src/documents/capabilities/read/delta.js";
import { findWeaknesses, readRequirements } from "../../../src/documents/capabilities/read/requirements.js";
import { capability, renaming, requirement, scenario, section } from "../../support/capabilities.js";

const folded = (spec, delta) => fold(spec, readDelta(outline(delta)));
const [A, B, C] = ["A", "B", "C"].map((name) => requirement(name));
const A2 = requirement("A", "It MUST be quick.");
const SAMPLE = "It SHALL print:\n\n```md\n## REMOVED Requirements\n\n\n\n### Requirement: B  \n\t$& x\n```";

test.each([
  ["an addition", section("ADDED", C), [A, B, C]],
  ["an identical addition", section("ADDED", A), [A, B]],
  ["a heading with a no-break space", section("ADDED", A.replace("### ", "###\u00a0")), [A, B]],
  ["a repeated section", section("ADDED", C) + section("ADDED", requirement("D")), [A, B, C, requirement("D")]],
  ["a modification", section("MODIFIED", A2), [A2, B]],
  ["a removal by heading", section("REMOVED", "### Requirement: A\n**Reason**: unused\n"), [B]],
  ["a removal by bullet", section("REMOVED", "+ `### Requirement: B`\n"), [A]],
  ["a rename, in place", renaming("A", "C", "*"), [C, B]],
  [
    "a rename before a modification",
    section("MODIFIED", requirement("C", "It MAY.")) + renaming("A", "C"),
    [requirement("C", "It MAY."), B],
  ],
  ["a removal before an addition", section("ADDED", A2) + section("REMOVED", "### Requirement: A\n"), [B, A2]],
  ["a fenced sample", section("ADDED", requirement("C", SAMPLE)), [A, B, requirement("C", SAMPLE)]],
  [
    "a removed scenario",
    section("MODIFIED", requirement("A", undefined, ["New"]), "#### REMOVED Scenario: Usual\nGone.\n"),
    [requirement("A", undefined, ["New"]), B],
  ],
  [
    "a renamed scenario",
    section("MODIFIED", A.replace("Scenario: Usual", "RENAMED Scenario: Usual -> New")),
    [requirement("A", undefined, ["New"]), B],
  ],
])("folds %s", (_, delta, expected) => {
  expect(folded(capability(A, B), delta)).toMatchObject({ text: capability(...expected), conflicts: [] });
});

test.each([
  ["no such requirement", [A], section("MODIFIED", C)],
  ["no such requirement", [A], section("REMOVED", "### Requirement: C\n")],
  ["no such requirement", [A], renaming("C", "D")],
  ["exists already", [A, B], renaming("A", "B")],
  ["needs a FROM and a TO", [A], section("RENAMED", "- FROM: `### Requirement: A`\n")],
  ["with other text", [A], section("ADDED", A2)],
  ["modified twice", [A], section("MODIFIED", A2, A)],
  ["two requirements of that name", [A, A], section("MODIFIED", A2)],
  ['its scenario "Late"', [A, scenario("Late")], section("MODIFIED", A2)],
  ['its scenario "Usual"', [A, scenario("Usual")], section("MODIFIED", A2)],
  ['its scenario "Late"', [A, scenario("Late")], renaming("A", "C") + section("MODIFIED", C)],
  ["looks like a scenario", [A, "**Scenario:** Late\n"], section("MODIFIED", A2)],
  ["never closes", [A], section("ADDED", requirement("C", "It SHALL:\n```"))],
])("refuses: %s", (words, spec, delta) => {
  expect(folded(capability(...spec), delta).conflicts.map(({ message }) => message)).toEqual([
    expect.stringContaining(words),
  ]);
});

test.each([
  section("ADDED", "#### Requirement: C\n"),
  section("ADDED", "### Requirement C\n"),
  section("ADDED", "**Requirement:** C\n"),
  section("ADDED", "### Something else\n"),
  section("ADED", "### Requirement: C\n"),
  section("REMOVED", "- C\n"),
  section("REMOVED", "Drop `### Requirement: C`\n"),
])("reports what it does not read: %j", (delta) => {
  expect(readDelta(outline(delta)).problems.map(({ line }) => line)).toEqual([3]);
});

test.each([
  [A, []],
  [requirement("A", "It shall work."), ["requirement-keyword"]],
  [requirement("A", undefined, []), ["requirement-scenario"]],
  [A.replace("THEN", "AND"), ["requirement-scenario"]],
])("weighs %j", (text, rules) => {
  const doc = outline(text);
  expect(findWeaknesses(doc, readRequirements(doc)[0]).map(({ rule }) => rule)).toEqual(rules);
});

test("adding a requirement and removing it again gives back every byte", () => {
  const ending = fc.constantFrom("", "\n\n", "\n---\n\n## Notes  \n\n\n\ntext", "\n<!-- end -->");
  const text = fc.constantFrom("It SHALL.", SAMPLE);
  fc.assert(
    fc.property(fc.array(text, { maxLength: 3 }), ending, fc.constantFrom("\n", "\r\n"), (texts, end, lineEnd) => {
      const spec = (capability(...texts.map((each, at) => requirement(`R${at}`, each))) + end).replaceAll(
        "\n",
        lineEnd,
      );
      const added = folded(spec, section("ADDED", requirement("C", SAMPLE))).text;
      expect(added).toContain(SAMPLE.replaceAll("\n", lineEnd));
      expect(folded(added, section("REMOVED", "### Requirement: C\n")).text).toBe(spec);
    }),
  );
});
