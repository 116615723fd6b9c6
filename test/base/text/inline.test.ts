import fc from "fast-check";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { expect, test } from "vitest";
import { fromMarkdown, slugOf, toMarkdown } from "../../../src/base/text/markdown/inline.js";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { oneLine } from "../../../src/base/text/text.js";

const pieces = ["a", " ", "`", "``", "\\", "<b>", "<!--", "-->", "[x]", "(y)", "#", "\n", "!", "&", "*"];
const typed = fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((each) => each.join(""));

test("a title reads back from a heading as it was typed", () => {
  fc.assert(
    fc.property(typed, (title) => {
      const { headings, problems } = outline(`# T: ${toMarkdown(title)}\n\n## Next -->\n`);
      expect(problems).toEqual([]);
      expect(headings.map(({ text }) => fromMarkdown(text))).toEqual([`T: ${oneLine(title)}`.trim(), "Next -->"]);
    }),
    { numRuns: 3000 },
  );
});

test("a title never becomes HTML, a link or an image", () => {
  const remark = unified().use(remarkParse);
  fc.assert(
    fc.property(typed, (title) => {
      visit(remark.parse(`# ${toMarkdown(title)}`), ({ type }) => {
        expect(["html", "link", "image"]).not.toContain(type);
      });
    }),
    { numRuns: 1500 },
  );
});

test("ordinary titles and code spans are left alone", () => {
  const title = "Fix #12: use `List<T>` & more_of_it (maybe) in C:\\dir";
  expect(toMarkdown(title)).toBe(title);
});

test.each([
  ["Export: the user’s Café!", "export-the-users-cafe"],
  ["../../etc/passwd", "etc-passwd"],
  ["Отчёт за май", "отчёт-за-май"],
  ["🎉 !!", ""],
  ["word ".repeat(20), Array(10).fill("word").join("-")],
  ["x".repeat(80), "x".repeat(50)],
])("the slug of %j", (title, slug) => {
  expect(slugOf(title)).toBe(slug);
});
