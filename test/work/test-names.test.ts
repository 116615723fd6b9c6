import { expect, it } from "vitest";
import { criteriaNamed, incrementsNamed, isTestFile, nameFinder } from "../../src/work/test-plan/names.js";

it.each([
  ["src/a.test.ts", true],
  ["pkg/a_test.go", true],
  ["app/test_a.py", true],
  ["src/PayTest.java", true],
  ["Pay.Tests/Cards.cs", true],
  ["features/pay.feature", true],
  ["tests/pay.rs", true],
  ["src/latest.ts", false],
  ["src/contest/a.ts", false],
  ["openspec/specs/pay/spec.md", false],
])("%s is a test file: %s", (path, expected) => expect(isTestFile(path)).toBe(expected));

it.each([
  ['it("0007/AC-US1-01 works")', ["0007 AC-US-1-1"]],
  ["0007-pay/AC-01, AC-02 and 8/AC-03\nAC-04", ["0007-pay AC-1", "0007-pay AC-2", "8 AC-3", "- AC-4"]],
  ["AC-US1-01/AC-US1-02", ["- AC-US-1-1", "- AC-US-1-2"]],
  ["def test_ac_us1_01_cards():", ["- AC-US-1-1"]],
  ["AC-US1-010", ["- AC-US-1-10"]],
  ["hmac_256 MAC-01", []],
])("reads the criteria in %j", (text, expected) =>
  expect(criteriaNamed(text).map(({ increment = "-", key }) => `${increment} ${key}`)).toEqual(expected),
);

it("takes no port or year for an increment", () => {
  expect(incrementsNamed("0007 8080 2024-01-01 1.0003 Increment: 9 1234-pay")).toEqual(["0007", "9", "1234"]);
});

it.each([
  ['it("expired token")', true],
  ["func TestExpiredToken(t", true],
  ["test_expired_token", true],
  ["unexpired token", false],
  ["expired\ntoken", false],
])("finds a scenario in %j: %s", (text, expected) =>
  expect(nameFinder(["Expired token"])(text).size > 0).toBe(expected),
);
