import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { requirementTexts } from "../../../src/documents/capabilities/bases/opening.js";
import { fold } from "../../../src/documents/capabilities/fold/fold.js";
import { readDelta } from "../../../src/documents/capabilities/read/delta.js";
import { capability, section } from "../../support/capabilities.js";

// A spec is a table of numbered sentences, so that each can be followed through any edit.
type Requirement = { name: string; statement: string[]; scenarios: Record<string, string[]> };

const start = (name: string): Requirement => ({
  name,
  statement: [1, 2, 3].map((n) => `It SHALL do ${name}${n}.`),
  scenarios: Object.fromEntries(["p", "q"].map((s) => [`${name}${s}`, [`WHEN ${name}${s}.`, `THEN ${name}${s}.`]])),
});
const START = ["A", "B"].map(start);

function render({ name, statement, scenarios }: Requirement, wrap = " ") {
  const blocks = Object.entries(scenarios).map(
    ([title, steps]) => `#### Scenario: ${title}\n${steps.map((step) => `- ${step}\n`).join("")}`,
  );
  return [`### Requirement: ${name}\n${statement.join(wrap)}\n`, ...blocks].join("\n");
}

const sentencesIn = (text: string) => new Set(text.match(/(?:It SHALL do|WHEN|THEN) \w+\./g));

const edit = fc.record({
  kind: fc.constantFrom("insert", "insert", "reword", "delete", "scenario", "drop"),
  part: fc.nat(2),
  at: fc.nat(3),
});
const change = fc.record({
  kind: fc.constantFrom("none", "modify", "modify", "modify", "modify", "modify", "modify", "remove", "rename"),
  edits: fc.array(edit, { minLength: 1, maxLength: 2 }),
});
const author = fc.record({
  changes: fc.tuple(change, change),
  adds: fc.constantFrom("", "", "C", "D"),
  wrap: fc.constantFrom(" ", "\n"),
});

/** A delta against START, with the sentences that it writes and those that it deletes. */
function writeDelta(who: string, { changes, adds, wrap }) {
  let count = 0;
  const fresh = () => `It SHALL do ${who}${count++}.`;
  let text = "";
  let result = "";
  for (const [index, { kind, edits }] of changes.entries()) {
    const requirement = structuredClone(START[index]);
    const { name, statement, scenarios } = requirement;
    let marks = "";
    for (const { kind: action, part, at } of kind === "modify" ? edits : []) {
      const [title, steps] = Object.entries(scenarios)[part - 1] ?? ["", statement];
      if (action === "insert") steps.splice(at, 0, fresh());
      if (action === "reword") steps.splice(at % steps.length, 1, fresh());
      if (action === "delete" && steps.length > 1) steps.splice(at % steps.length, 1);
      if (action === "scenario") scenarios[`${who}${count}`] = [fresh()];
      if (action === "drop" && title.startsWith(name)) {
        delete scenarios[title];
        marks += `\n#### REMOVED Scenario: ${title}\n`;
      }
    }
    if (kind === "modify") text += section("MODIFIED", render(requirement, wrap) + marks);
    if (kind === "remove") text += section("REMOVED", `### Requirement: ${name}\n`);
    if (kind === "rename")
      text += section("RENAMED", `- FROM: Requirement: ${name}\n- TO: Requirement: ${name}${who}\n`);
    if (kind !== "remove") result += render(requirement);
  }
  if (adds) {
    const added = render({ name: adds, statement: [fresh()], scenarios: {} });
    text += section("ADDED", added);
    result += added;
  }
  const kept = sentencesIn(result);
  const original = sentencesIn(SPEC);
  return {
    delta: readDelta(outline(text)),
    writes: [...kept].filter((each) => !original.has(each)),
    deletes: [...original].filter((each) => !kept.has(each)),
  };
}

const SPEC = capability(...START.map((each) => render(each)));
const SEEN = [...requirementTexts(SPEC).values()].map((seen) => ({ seen }));

test("two deltas in either order: each sentence survives, or a delta that saw it removed it, or there is a conflict", () => {
  const outcomes = { merged: 0, conflict: 0 };
  fc.assert(
    fc.property(author, author, (one, other) => {
      const x = writeDelta("x", one);
      const y = writeDelta("y", other);
      const deleted = new Set([...x.deletes, ...y.deletes]);
      const expected = [...sentencesIn(SPEC), ...x.writes, ...y.writes].filter((each) => !deleted.has(each)).sort();
      for (const [first, second] of [
        [x, y],
        [y, x],
      ]) {
        const once = fold(SPEC, first.delta, SEEN);
        expect(once.conflicts).toEqual([]);
        const twice = fold(once.text, second.delta, SEEN);
        if (twice.conflicts.length > 0) {
          outcomes.conflict++;
          continue;
        }
        if (twice.steps.some(({ merged }) => merged)) outcomes.merged++;
        expect([...sentencesIn(twice.text)].sort()).toEqual(expected);
        // Reopening either and closing it again changes nothing.
        expect(fold(twice.text, first.delta, once.bases)).toMatchObject({ text: twice.text, conflicts: [] });
        expect(fold(twice.text, second.delta, twice.bases)).toMatchObject({ text: twice.text, conflicts: [] });
      }
    }),
    { seed: 16, numRuns: 300 },
  );
  // Refusing everything would satisfy the property too.
  expect(outcomes.merged).toBeGreaterThan(100);
  expect(outcomes.conflict).toBeGreaterThan(100);
});

test("folding an edited delta again gives what folding it alone would have given", () => {
  const texts = (spec: string) => [...requirementTexts(spec).values()].map((lines) => lines.join(" ")).sort();
  fc.assert(
    fc.property(author, author, (draft, final) => {
      const once = fold(SPEC, writeDelta("x", draft).delta);
      const { delta } = writeDelta("y", final);
      const again = fold(once.text, delta, once.bases);
      expect(again.conflicts).toEqual([]);
      expect(texts(again.text)).toEqual(texts(fold(SPEC, delta).text));
    }),
    { seed: 16, numRuns: 200 },
  );
});
