import assert from "node:assert/strict";
import { test } from "node:test";
import { retire, search } from "../src/catalogue.mjs";

const cutter = { name: "tile cutter", job: "cuts tiles", loans: [{ due: "2026-02-02", returned: true }] };
const saw = { name: "saw", job: "cuts wood", loans: [{ due: "2026-03-14" }] };

test("0001/AC-US1-01 finds a tool by its name or its job", () => {
  assert.equal(search([cutter, saw], "cutter")[0].name, "tile cutter");
  assert.equal(search([cutter, saw], "wood")[0].name, "saw");
});

test("0001/AC-US1-02 says whether each tool is in", () => {
  const states = search([cutter, saw], "cuts").map(({ state }) => state);
  assert.deepEqual(states, ["in", "due back on 2026-03-14"]);
});

test("0001/AC-US2-01 hides a retired tool and keeps its loans", () => {
  assert.deepEqual(search([retire(cutter)], "cuts"), []);
  assert.deepEqual(retire(cutter).loans, cutter.loans);
});
