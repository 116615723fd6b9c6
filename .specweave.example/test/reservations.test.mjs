import assert from "node:assert/strict";
import { test } from "node:test";
import { atClosingTime, freeDays, reserve } from "../src/reservations.mjs";

const saturday = "2026-03-07";
const sunday = "2026-03-08";

test("0002/AC-US1-01 offers no day that is taken", () => {
  assert.deepEqual(freeDays([{ days: [saturday] }], [saturday, sunday]), [sunday]);
});

test("0002/AC-US1-02 gives a day to one member only", () => {
  const reservations = [];
  const answers = [17, 23].map((member) => reserve(reservations, { member, days: [saturday] }));
  assert.deepEqual(answers, [true, false]);
});

test("0002/AC-US2-01 frees a tool that nobody collected", () => {
  const kept = [{ days: [saturday], collected: true }, { days: [sunday] }];
  assert.deepEqual(atClosingTime([{ days: [saturday, sunday] }, ...kept], saturday), kept);
});
