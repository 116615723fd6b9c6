import fc from "fast-check";
import { lint } from "markdownlint/sync";
import { format } from "prettier";
import { expect, test } from "vitest";
import { jsonText, setJson } from "../../../src/base/text/json-edit.js";
import { fromMarkdown, toMarkdown } from "../../../src/base/text/markdown/inline.js";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { tidyMarkdown } from "../../../src/base/text/markdown/tidy.js";

const seeded = { seed: 7, numRuns: 120 };

test("JSON is written and edited as Prettier would leave it", async () => {
  const word = fc.constantFrom("a", "a longer piece of text", "报告报告报告报告", 7, 1234567890, null, true);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.array(fc.nat(), { maxLength: 20, size: "max" }),
      fc.array(tie("value"), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom("a", "tests", "a-rather-long-key"), tie("value")),
    ),
  }));
  const holds = fc.asyncProperty(value, value, async (first, second) => {
    const text = jsonText({ first, last: 1 });
    expect(JSON.parse(text).first).toEqual(first);
    for (const each of [text, setJson(text, ["first"], second), setJson(text, ["more"], second)])
      expect(each).toBe(await format(each, { parser: "json" }));
  });
  await fc.assert(holds, seeded);
});

test("a new document with any title passes both tools, and reads back as typed", async () => {
  const words = ["Fix", "__init__.py", "a*b", "**/*.ts", "snake_case", "<b>", "`a_*`", "~~x~~", "报告", "it.", "why:"];
  const addresses = [
    "https://example.com/a_b_?c=1",
    "(see https://example.com).",
    "dev@example.com",
    "www.example.com",
  ];
  const title = fc.array(fc.constantFrom(...words, ...addresses), { minLength: 1, maxLength: 4 });
  const holds = fc.asyncProperty(title, async (parts) => {
    const typed = parts.join(" ");
    const markdown = toMarkdown(typed);
    const text = tidyMarkdown(`---\ntitle: T\n---\n\n# ${markdown}\n\n| A | B |\n|-|-|\n| ${markdown} | ✅ |\n`);
    expect(await format(text, { parser: "markdown" })).toBe(text);
    expect(lint({ strings: { text }, config: { MD013: false } }).text).toEqual([]);
    expect(fromMarkdown(outline(text).headings[0]?.text ?? "")).toBe(typed);
  });
  await fc.assert(holds, seeded);
});
