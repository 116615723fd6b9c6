import fc from "fast-check";
import remarkFrontmatter from "remark-frontmatter";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { describe, expect, test } from "vitest";
import { outline, sectionEnd } from "../../../src/base/text/markdown/outline.js";

const remark = unified().use(remarkParse).use(remarkFrontmatter).use(remarkGfm);

/** Every `WORD` is numbered, so that the two readers can be compared by which words they see. */
const wordsIn = (text) => text.match(/w\d+/g) ?? [];

function byRemark(text) {
  const tree = remark.parse(text);
  const words = [];
  visit(tree, (node) => {
    if (node.type === "text" || node.type === "inlineCode") words.push(...wordsIn(node.value));
    if (node.type === "html") words.push(...wordsIn(node.value.replace(/<!--.*?-->/gs, "")));
  });
  const headings = tree.children.filter((node) => node.type === "heading");
  return { words, headings: headings.map((node) => [node.position.start.line, node.depth]) };
}

function byScanner(text) {
  const { visible, headings } = outline(text);
  return { words: wordsIn(visible.join("\n")), headings: headings.map(({ at, level }) => [at + 1, level]) };
}

describe("the scanner agrees with remark", () => {
  const inner = fc.array(
    fc.constantFrom("# WORD", "WORD", "", "- [ ] WORD", "``", "~~", "``` WORD", "<!-- WORD", "---", "     ````"),
    { maxLength: 4 },
  );
  const fence = fc
    .tuple(
      fc.constantFrom(["", ""], ["  ", "  "], ["- ", "  "], ["1. ", "   "], ["> ", "> "]),
      fc.constantFrom(["```", "```"], ["~~~", "~~~~ "], ["````md", "```\n````"], ["~~~ a`b", "```\n~~~"]),
      inner,
    )
    .map(([[first, rest], [open, close], lines]) =>
      [first + open, ...[...lines, ...close.split("\n")].map((line) => rest + line)].join("\n"),
    )
    // Without this, an indented fence would belong to a list above it, which moves what counts as its margin.
    .map((text) => `WORD\n${text}`);
  const comment = inner.map((lines) => ["<!-- WORD", ...lines, "```", "WORD --> WORD"].join("\n"));
  const heading = fc
    .tuple(
      fc.constantFrom("#", "##", "###", "######", "#######"),
      fc.constantFrom(" WORD", "\tWORD ##", "", "WORD", " WORD <!-- WORD -->", " `<!--` WORD"),
    )
    .map((parts) => parts.join(""));
  const other = fc.constantFrom(
    "WORD\n===",
    "WORD\n---",
    "***",
    "- WORD\n---",
    "- [ ] WORD <!-- WORD --> WORD",
    "- <!-- WORD\n  WORD -->",
    "WORD <!-- WORD\nWORD --> WORD",
    "WORD `<!-- WORD -->` WORD",
    "WORD \\<!-- WORD --> WORD",
    "``` WORD ``` WORD",
    "<!-- WORD --># WORD",
    "<!-- WORD -->\nWORD\n===",
    "# WORD\nWORD\n---",
    "> # WORD",
    "| WORD |\n| --- |\n| WORD |",
    "WORD\n   ## WORD",
    "WORD\n    # WORD",
    "WORD\n    ```\nWORD",
    "WORD\n2. WORD",
    "> ```\n> WORD\n> ```\n> WORD",
  );
  const document = fc
    .tuple(
      fc.constantFrom("WORD", "---\nkey: WORD\n# WORD\n---"),
      fc.array(fc.oneof(fence, comment, heading, other), { maxLength: 8 }),
      fc.constantFrom("\n", "\r\n"),
    )
    .map(([first, blocks, end]) => {
      let count = 0;
      return [first, ...blocks]
        .join("\n\n")
        .replaceAll("\n", end)
        .replaceAll("WORD", () => `w${count++}`);
    });

  test("on headings, and on what fences, comments and front matter hide", () => {
    fc.assert(
      fc.property(document, (text) => {
        expect(byScanner(text)).toEqual(byRemark(text));
      }),
      { numRuns: 600 },
    );
  });
});

describe("where it differs on purpose", () => {
  test.each([
    ["fence", "```js"],
    ["comment", "<!-- note"],
  ])("a %s that never closes is reported and hides nothing", (kind, opener) => {
    const { headings, problems } = outline(`# One\n\n${opener}\n\n## Two\n`);
    expect(headings.map(({ text }) => text)).toEqual(["One", "Two"]);
    expect(problems).toMatchObject([{ line: 3, message: expect.stringContaining(`${kind} never closes`) }]);
  });

  test("a fence hides its text at any depth of a list", () => {
    const { visible } = outline("- a\n    - b\n        ```\n        - [ ] sample\n        ```\n- [ ] real\n");
    expect(visible.filter((line) => line.includes("[ ]"))).toEqual(["- [ ] real"]);
  });
});

test("columns still match once a comment is blanked", () => {
  expect(outline("a <!-- b --> [ ] c").visible).toEqual(["a            [ ] c"]);
});

test("a section runs to the next heading of its level, past a field above a rule", () => {
  const doc = outline("## A\n### A1\n\nStatus: done\n---\n## B\ntext");
  expect(doc.headings.map((heading) => sectionEnd(doc, heading))).toEqual([5, 5, 5, 7]);
});

test.each(["`", "<!--", " ", "#", "- ", "```\n~", "\n# a"])("a megabyte of %j does not hang it", (unit) => {
  const doc = outline(`---${unit.repeat(1_000_000 / unit.length)}!\n\n# End`);
  expect(doc.headings.map((heading) => sectionEnd(doc, heading)).at(-1)).toBe(doc.lines.length);
});
