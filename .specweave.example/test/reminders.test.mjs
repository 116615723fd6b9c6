import assert from "node:assert/strict";
import { test } from "node:test";
import { remindersFor } from "../src/reminders.mjs";

const loans = [
  { member: 17, tool: "drill", due: "2026-03-12" },
  { member: 17, tool: "ladder", due: "2026-03-12" },
  { member: 17, tool: "saw", due: "2026-03-14" },
];

test("0003/AC-US1-01: Two tools are due tomorrow", () => {
  assert.deepEqual([...remindersFor(loans, "2026-03-12", new Set())], [[17, ["drill", "ladder"]]]);
});

test("0003/AC-US1-02: The job runs again", () => {
  assert.equal(remindersFor(loans, "2026-03-12", new Set([17])).size, 0);
});
