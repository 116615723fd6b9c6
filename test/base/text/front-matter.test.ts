import fc from "fast-check";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import { readFrontMatter, setFields } from "../../../src/base/text/front-matter.js";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { patchLines } from "../../../src/base/text/text.js";
import { yamlText } from "../../../src/base/text/yaml.js";

const read = (text) => readFrontMatter(outline(text));
const set = (text, values) => patchLines(text, setFields(outline(text), values));

describe("gray-matter's traps", () => {
  test.each(["js", "javascript", " JS", "coffee"])("---%s is reported and never run", (language) => {
    const { fields, problems } = read(`---${language}\n{ title: (globalThis.frontMatterRan = "yes") }\n---\n`);
    expect(globalThis.frontMatterRan).toBeUndefined();
    expect(fields).toEqual({});
    expect(problems).toMatchObject([{ line: 1, message: "Only YAML front matter is read." }]);
  });

  test("scalars stay as they were written", () => {
    const { fields } = read("---\nincrement: 0010\nversion: 1.10\ndate: 2026-03-01\nanswer: no\n---\n");
    expect(fields).toEqual({ increment: "0010", version: "1.10", date: "2026-03-01", answer: "no" });
  });

  test("bad YAML is reported every time, with its line, and the other keys are still read", () => {
    const text = "---\nstatus: accepted\nowners: [@team]\ntitle: Export\n---\n";
    for (const _ of ["first", "second"]) {
      expect(read(text)).toMatchObject({ fields: { status: "accepted", title: "Export" }, problems: [{ line: 3 }] });
    }
  });

  test("a rule on the first line that nothing closes is no front matter", () => {
    expect(outline("---\n# Title\nstatus: accepted\n")).toMatchObject({ bodyAt: 0, headings: [{ text: "Title" }] });
  });

  test.each(["---\na: 1\n---", "--- \r\na: 1\r\n--- \r\nText", "---yaml\ra: 1\r---\r"])("%j is split", (text) => {
    expect(outline(text).bodyAt).toBe(3);
    expect(read(text)).toEqual({ fields: { a: "1" }, problems: [] });
  });

  test("a line that merely starts with three hyphens does not silently end it", () => {
    expect(read("---\ntitle: Export\n---x: y\nstatus: accepted\n---\n").fields.status).toBe("accepted");
  });
});

test("aliases that multiply are refused", () => {
  const levels = Array.from({ length: 12 }, (_, at) => `k${at + 1}: &k${at + 1} [${`*k${at},`.repeat(9)}]`);
  expect(read(`---\nk0: &k0 x\n${levels.join("\n")}\n---\n`).problems[0].message).toContain("aliases");
});

test.each([
  ["keeps a comment", "---\nstatus: old # why\nb: 1\n---\n", "---\nstatus: new # why\nb: 1\n---\n"],
  ["sees no comment in quotes", '---\nstatus: "a # b"\n---\n', "---\nstatus: new\n---\n"],
  ["replaces a list", "---\r\nstatus:\r\n- a\r\n- b\r\nc: 1\r\n---\r\n", "---\r\nstatus: new\r\nc: 1\r\n---\r\n"],
  ["fills an empty value", "---\nstatus: # why\n---\n", "---\nstatus: new # why\n---\n"],
  ["passes over a nested key", "---\na:\n  status: x\n---\n", "---\na:\n  status: x\nstatus: new\n---\n"],
  ["adds front matter", "# Title\n", "---\nstatus: new\n---\n\n# Title\n"],
  ["copes with a long line", `---\nstatus: a${" ".repeat(500_000)}b\n---\n`, "---\nstatus: new\n---\n"],
])("setFields %s", (_, before, after) => {
  expect(set(before, { status: "new" })).toBe(after);
});

test("any text survives as a value, for this reader and for a standard one", () => {
  const tricky = fc.constantFrom("null", "No", "0010", "a: b", "# c", "---", "a\n---\nb", "*x", "Infinity", "a ");
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), fc.string(), tricky), (title) => {
      expect(read(set("# Body\n", { title: yamlText(title) }))).toEqual({ fields: { title }, problems: [] });
      expect(load(`title: ${yamlText(title)}`)).toEqual({ title });
    }),
    { numRuns: 500 },
  );
});
