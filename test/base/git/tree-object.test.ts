import fc from "fast-check";
import { expect, test } from "vitest";
import { TreeObject } from "../../../src/base/git/tree-object.js";

// Even the ID looks like the end of an entry named "a".
const ID = Buffer.from("100644 a\0".padEnd(20, "1"));

const treeOf = (names) =>
  new TreeObject({
    id: ID.toString("hex"),
    content: Buffer.concat(names.flatMap((name) => [Buffer.from(`100644 ${name}\0`), ID])),
  });

function listed(names) {
  const tree = treeOf(names);
  tree.entries();
  return tree;
}

const name = fc.string({ unit: fc.constantFrom("a", "é", " ", "1", "100644 "), minLength: 1, maxLength: 3 });
const names = fc.uniqueArray(name, { maxLength: 30 });
const namesOf = (entries) => entries.map((entry) => entry.name);

test("a search finds what a listing shows, whatever imitates an entry", () => {
  const holds = (held, asked) => {
    const tree = treeOf(held);
    for (const each of [...asked, ...held]) expect(tree.find(each)?.name).toBe(held.includes(each) ? each : undefined);
    expect(namesOf(tree.entries())).toEqual(held.toSorted());
  };
  fc.assert(fc.property(names, names, holds), { seed: 1, numRuns: 60 });
});

test("two trees in order are told apart exactly, and in any order nothing new is passed over", () => {
  const inOrder = (list) => list.toSorted((a, b) => Buffer.from(a).compare(Buffer.from(b)));
  const holds = (mine, theirs) => {
    const fresh = mine.filter((each) => !theirs.includes(each));
    expect(namesOf(treeOf(inOrder(mine)).unlike(listed(inOrder(theirs))))).toEqual(inOrder(fresh));
    expect(namesOf(treeOf(mine).unlike(listed(theirs)))).toEqual(expect.arrayContaining(fresh));
  };
  fc.assert(fc.property(names, names, holds), { seed: 1, numRuns: 60 });
  fc.assert(
    fc.property(names, fc.nat(30), fc.nat(30), (all, one, other) =>
      holds(all.toSpliced(one, 1), all.toSpliced(other, 2)),
    ),
    { seed: 1, numRuns: 60 },
  );
});

test("a listing that borrows from an earlier one is the same as one that does not", () => {
  const holds = (all, one, other) => {
    const mine = all.toSpliced(one, 1);
    expect(treeOf(mine).entries(listed(all.toSpliced(other, 2)))).toEqual(treeOf(mine).entries());
  };
  const sorted = names.map((list) => list.toSorted());
  fc.assert(fc.property(fc.oneof(names, sorted), fc.nat(30), fc.nat(30), holds), { seed: 1, numRuns: 100 });
});
