import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readFrontMatter } from "../../src/formats/front-matter.js";
import { outline } from "../../src/formats/outline.js";
import { digests } from "../../src/views/living/digests.js";
import { link } from "../../src/views/markdown.js";
import { statusOf } from "../../src/views/status.js";
import { projectWith } from "../support/fixtures.js";

test("a link takes the path that posix.relative gives", () => {
  const path = fc.array(fc.constantFrom("a", "b", "ab", "a.md", "..", ""), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(path, path, (one, other) => {
      const [from, to] = [one.join("/"), other.join("/")];
      expect(link("x", from, to)).toBe(`[x](${posix.relative(posix.dirname(`/${from}`), `/${to}`)})`);
    }),
    { numRuns: 1000 },
  );
});

test("plain front matter reads as the YAML parser reads it", () => {
  const value = fc.string({ unit: fc.constantFrom(..."ab1 \"'#:,[]{}&*!|>%-\\"), maxLength: 6 });
  const field = fc.tuple(fc.constantFrom("a", "b", "null", "constructor"), fc.constantFrom("a", '"', ""), value);
  const read = (lines: string[]) => readFrontMatter(outline(["---", ...lines, "---"].join("\n"))).fields;
  fc.assert(
    fc.property(fc.array(field, { maxLength: 2 }), (fields) => {
      const lines = fields.map(([key, lead, rest]) => `${key}: ${lead}${rest}${lead}`);
      // A comment is enough to call in the parser.
      expect(read(lines)).toEqual(read(["# note", ...lines]));
    }),
    { numRuns: 500 },
  );
});

test("status leaves the archive alone, also when nothing is open", async () => {
  const project = await projectWith({ ".specweave/increments/_archive/0001-a/spec.md": "# A\n" });
  const listed: string[] = [];
  const list = (folder: string) => {
    listed.push(folder);
    return project.files.list(folder);
  };
  await statusOf({ ...project, files: { ...project.files, list } }, false);
  expect(listed).toContain(".specweave/increments");
  expect(listed.filter((folder) => folder.includes("_archive"))).toEqual([]);
});

test("the living docs see every increment once, when a tie turns up midway", async () => {
  const numbers = Array.from({ length: 60 }, (_, at) => at + 1);
  const spec = (number: number) => (number === 30 ? "---\ndepends-on: [1]\n---\n# A\n" : "# A\n");
  const files = numbers.map((number) => [`.specweave/increments/${number}-a/spec.md`, spec(number)]);
  const all = await digests(await projectWith(Object.fromEntries(files)));
  expect(all.map(({ number }) => number)).toEqual(numbers);
  expect(all.filter(({ tied }) => tied).map(({ number }) => number)).toEqual([30]);
});
