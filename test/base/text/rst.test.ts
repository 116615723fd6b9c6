import fc from "fast-check";
import { expect, test } from "vitest";
import { optionOf, readDirectives } from "../../../src/base/text/rst.js";
import { appendBlock, directiveLines, setOption } from "../../../src/base/text/rst-edit.js";
import { oneLine } from "../../../src/base/text/text.js";

const read = (text: string) => readDirectives(text, (name) => name === "req");

test.each([
  ["in another directive", ".. note::\n\n   .. req:: A\n", ["A"]],
  ["in a list", "- .. req:: A\n     :id: X\n", ["A"]],
  ["after an empty comment", "..\n\n   .. req:: A\n", ["A"]],
  ["after a literal block", "So::\n\n   .. req:: No\n\n.. req:: A\n", ["A"]],
  ["after a literal block in a list", "- So::\n\n     .. req:: No\n\n  .. req:: A\n", ["A"]],
  ["in code", ".. code-block:: rst\n\n   .. req:: No\n", []],
  ["in a comment", ".. old\n\n   .. req:: No\n\n..\n   .. req:: No\n\n.. .. req:: No\n", []],
  ["with one colon", ".. req: No\n", []],
  ["with a long title", ".. req:: A\r\n\tB\r\n\t:id: X\r\n", ["A B"]],
])("a directive %s", (_, text, titles) => {
  expect(read(text).map(({ title }) => title)).toEqual(titles);
});

test("a need has its own options and words, and a nested one has its own", () => {
  const [outer, inner] = read(
    ".. req:: A\n   :links: X,\n      :id: Y\n\n   One\n     two\n\n   .. req:: B\n      :id: B\n\n      Inner\n\n   :id: Three\nEnd\n",
  );
  expect(outer).toMatchObject({
    options: [{ name: "links", value: "X, :id: Y" }],
    body: ["One", "  two", "", ":id: Three"],
  });
  expect(inner).toMatchObject({ at: 7, body: ["Inner"], parent: { title: "A" } });
});

test("an option is set in place, with the file's indentation and line ends", () => {
  const text = ".. req:: A\r\n\t:status: open\r\n\t:id: X";
  expect(setOption(text, read(text)[0], "status", "done")).toBe(text.replace("open", "done"));
  expect(setOption(text, read(text)[0], "links", "Y")).toBe(`${text}\r\n\t:links: Y`);
});

test("whatever is written is read back as the same text", () => {
  const words = fc
    .array(fc.constantFrom("\n", "\r", "\u2028", "   ", ":id: X", ".. req:: B", "::", "\\", "é"))
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(words, words, (title, value) => {
      const found = read(appendBlock("So::", directiveLines("req", title, [["why", value]])));
      expect(found.map((each) => [each.title, each.options.length, optionOf(each, "why")])).toEqual([
        [oneLine(title), 1, oneLine(value)],
      ]);
    }),
  );
});
