import fc from "fast-check";
import { expect, test } from "vitest";
import { TreeObject } from "../../src/git/tree-object.js";

// Even the ID looks like the end of an entry named "a".
const ID = Buffer.from("100644 a\0".padEnd(20, "1"));

const treeOf = (names) =>
  new TreeObject({
    id: ID.toString("hex"),
    content: Buffer.concat(names.flatMap((name) => [Buffer.from(`100644 ${name}\0`), ID])),
  });

const name = fc.string({ unit: fc.constantFrom("a", "é", " ", "1", "100644 "), minLength: 1, maxLength: 3 });
const names = fc.uniqueArray(name, { maxLength: 30 });
const namesOf = (entries) => entries.map((entry) => entry.name);

test("a search finds what a listing shows, whatever imitates an entry", () => {
  const holds = (held, asked) => {
    const tree = treeOf(held);
    for (const each of [...asked, ...held]) expect(tree.find(each)?.name).toBe(held.includes(each) ? each : undefined);
    expect(namesOf(tree.entries())).toEqual(held.toSorted());
    expect(namesOf(tree.holding("1"))).toEqual(held.filter((each) => each.includes("1")).sort());
  };
  fc.assert(fc.property(names, names, holds), { seed: 1, numRuns: 60 });
});

test("only the entries that two trees begin with are passed over", () => {
  expect(namesOf(treeOf(["a", "bc", "d"]).unlike(treeOf(["a", "b", "d"])))).toEqual(["bc", "d"]);
  expect(treeOf(["a"]).unlike(treeOf(["a", "b"]))).toEqual([]);
});
