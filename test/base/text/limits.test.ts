import { expect, test } from "vitest";
import { toDocument } from "../../../src/base/project/documents.js";
import { readFrontMatter } from "../../../src/base/text/front-matter.js";
import { parseJson } from "../../../src/base/text/json.js";
import { setJson } from "../../../src/base/text/json-edit.js";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { readDecision } from "../../../src/documents/decisions/read/decision.js";
import { lifecycleRow } from "../../../src/documents/planning/lifecycle-table.js";

const bytesOf = (text: string) => Buffer.from(text, "latin1");

test.each([
  ["Shift-JIS that ends in the byte of a backslash", "\x88\xea\x97\x97\x95\x5c"],
  ["Shift-JIS with that byte inside, beside a real escape", '\x83\x5c\x83\x74\x83\x67\\"'],
  ["Big5", "\xa6\xa8\xa5\x5c"],
  ["GBK that partly spells UTF-8", "\xc3\xa9 \xe9\x46 \xd6\xd0"],
])("metadata in %s is read, and an edit keeps its bytes", (_, title) => {
  const stored = (status: string) => bytesOf(`{"title":"${title}","status":"${status}"}`);
  const { text, encode } = toDocument("metadata.json", stored("active"));
  expect(parseJson(text).value).toMatchObject({ status: "active" });
  expect(encode(setJson(text, ["status"], "paused"))).toEqual(stored("paused"));
});

const aliases = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n");

test.each([
  ["flow nesting", `a: ${"[".repeat(100_000)}${"]".repeat(100_000)}`, /100 levels/],
  ["block nesting", Array.from({ length: 150 }, (_, n) => `${" ".repeat(n)}a:`).join("\n"), /100 levels/],
  ["nested lists", `a:\n${"- ".repeat(100_000)}x`, /100 levels/],
  ["aliases", `a0: &a0 x\n${aliases}`, /aliases/],
])("YAML is refused for %s", (_, yaml, fix) => {
  expect(readFrontMatter(outline(`---\n${yaml}\n---\n`)).problems[0]?.fix).toMatch(fix);
});

test.each(["[", "*", "`", " ", "|", "<!--", "1"])("a record is read with a megabyte of %j on a line", (unit) => {
  const line = unit.repeat(1_000_000 / unit.length);
  expect(readDecision(outline(`# T\n\nStatus: Accepted ${line}x\n`), "0001-t.md").status).toBe("accepted");
});

test("a lifecycle row is written under a head with a megabyte of spaces", () => {
  const row = lifecycleRow(`| Phase | Date |${" ".repeat(1_000_000)}`, "Active", "2026-01-02", "");
  expect(row).toBe("| Active | 2026-01-02 |");
});

test.each([
  ["2026: Plan", "2026: Plan"],
  ["12 - 15 retries", "12 - 15 retries"],
  ["7: Plan", "Plan"],
  ["3. Plan", "3. Plan"],
  ["7. 2026: Plan", "2026: Plan"],
])("the heading %j of record 7 gives the title %j", (heading, title) => {
  expect(readDecision(outline(`# ${heading}\n`), "0007-plan.md").title).toBe(title);
});
