import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { link } from "../../src/base/text/markdown/write.js";
import { summarizeIncrements } from "../../src/living/increment-summaries.js";
import { statusOf } from "../../src/work/status.js";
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
  const all = await summarizeIncrements(await projectWith(Object.fromEntries(files)));
  expect(all.map(({ number }) => number)).toEqual(numbers);
  expect(all.filter(({ tied }) => tied).map(({ number }) => number)).toEqual([30]);
});
