import fc from "fast-check";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { expect, test } from "vitest";
import { readBody, withParent, withRegion } from "../../../src/trackers/github/body.js";

const PIECES = [
  ...[
    "<!-- specwarden:end m -->",
    "<!-- specwarden:begin x -->",
    "<!-- -->",
    "- [x] **T-1** a",
    "<b>",
    "&#10;",
    "&lt;",
  ],
  ...["@team", "#1", "GH-1", "https://example.com/a/b/issues/1", "www.example.com", ":tada:", "[a](b)", "```", "1. "],
  ...["\n", "\n\n", "\r", "\t", "    ", "\u2028", "\u00a0", "😀", "$&", "---", ..." \\*_`~|$=+-#@:>!a1"],
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(""));
const regions = fc.record({
  description: text,
  boxes: fc.array(fc.record({ key: text, text, ticked: fc.boolean() }), { maxLength: 3 }),
});
const box = { key: "T-001", text: "Ship", ticked: false };

test("any region reads back equal, with either line ending", () => {
  const property = fc.property(regions, fc.constantFrom("\n", "\r\n"), (region, ending) => {
    const body = `Above\n\n${withRegion("", region, "T", "m")}\n\nBelow`.replaceAll("\n", ending);
    expect(readBody(body)).toEqual({ region, marker: "m", text: "Above\n\nBelow" });
  });
  fc.assert(property, { numRuns: 500 });
});

test("a Markdown parser finds only text in a description, with no mention or reference", () => {
  const parser = unified().use(remarkParse);
  const property = fc.property(text, (description) => {
    const blocks = parser.parse(withRegion("", { description, boxes: [] }, "T", "m")).children.slice(1, -1);
    for (const block of blocks) {
      expect(block.type).toBe("paragraph");
      for (const { type, value } of block.children) {
        if (value === "<!-- -->" && type === "html") continue;
        expect(type).toBe("text");
        expect(value).not.toMatch(/@\w|#\d|GH-\d|:\/\/|www\.|:tada:|issues\/\d/);
      }
    }
  });
  fc.assert(property, { numRuns: 300 });
});

test.each(["a", "<", "😀", "@a\n"])("a description of %j gives way to the boxes and people's text", (piece) => {
  const theirs = "x".repeat(30_000);
  const description = piece.repeat(100_000);
  const body = withParent(withRegion(theirs, { description, boxes: [box] }, "T", "m"), "#1", "T");
  expect(body.length).toBeLessThanOrEqual(65_536);
  expect(body.length).toBeGreaterThan(65_500);
  const { region, text } = readBody(body);
  expect([text, region.boxes, region.description.at(-1)]).toEqual([theirs, [box], "…"]);
  expect(description.startsWith(region.description.slice(0, -1))).toBe(true);
  expect(body).not.toMatch(/\p{Cs}/u);
});

test("boxes that cannot fit are refused", () => {
  expect(() => withRegion("x".repeat(65_500), { description: "", boxes: [box] }, "Big")).toThrow('"Big" does not fit');
});

test("when a person deletes the end comment, nothing after the beginning is overwritten", () => {
  const broken = "<!-- specwarden:begin m -->\nOld\n\nTheirs";
  expect(readBody(broken)).toEqual({ marker: "m", text: "Old\n\nTheirs" });
  const once = withRegion(broken, { description: "New", boxes: [] }, "T");
  const region = { description: "Newer", boxes: [box] };
  expect(readBody(withRegion(once, region, "T"))).toEqual({ marker: "m", text: "Old\n\nTheirs", region });
});
