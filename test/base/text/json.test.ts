import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson } from "../../../src/base/text/json.js";
import { setJson } from "../../../src/base/text/json-edit.js";

test("comments and trailing commas are read", () => {
  expect(parseJson('{\n  // why\n  "a": [1,],\n}')).toEqual({ value: { a: [1] } });
});

test.each([
  ['{\n  "a": 1\n  "b": 2\n}', 3, "Mend the line."],
  ['{\r\n  "a": nope\r\n}', 2, "Mend the line."],
  ['{\n<<<<<<< HEAD\n  "a": 1\n}', 2, "Resolve the merge conflict."],
  ["", 1, "Mend the line."],
  ["[".repeat(100_000), 1, "Nest it no more than 100 levels deep."],
])("broken JSON is named with its line (%#)", (text, line, fix) => {
  expect(parseJson(text).problem).toMatchObject({ line, fix });
});

test.each([
  ['{\n\t"b": 1.10, // why\n\t"a": 1\n}\n', '{\n\t"b": 1.10, // why\n\t"a": "x"\n}\n'],
  ['{\r\n    "b": 1\r\n}\r\n', '{\r\n    "b": 1,\r\n    "a": "x"\r\n}\r\n'],
  ['{\n  "b": [1, 2]\n}\n', '{\n  "b": [1, 2],\n  "a": "x"\n}\n'],
  ['{\n  "b": 1 // why\n}\n', '{\n  "b": 1, // why\n  "a": "x"\n}\n'],
  ['{\n  "b": 1,\n}\n', '{\n  "b": 1,\n  "a": "x",\n}\n'],
  ['{"a":1,"b":2}', '{"a":"x","b":2}'],
  ["{}\n", '{\n  "a": "x"\n}\n'],
])("setJson keeps the form of %j", (before, after) => {
  expect(setJson(before, ["a"], "x")).toBe(after);
});

test("setJson nests a new value in the file's own indentation", () => {
  expect(setJson('{\n\t"b": 1\n}', ["a", "c"], [1])).toBe('{\n\t"b": 1,\n\t"a": {\n\t\t"c": [1]\n\t}\n}');
});

test("of a repeated key, setJson sets the one that is read", () => {
  expect(parseJson(setJson('{"a": 1, "b": 2, "a": 3}', ["a"], "x")).value).toEqual({ a: "x", b: 2 });
});

test("setJson changes one value and no other", () => {
  const key = fc.constantFrom("a", "b", "c", 'q"');
  const value = fc.jsonValue({ maxDepth: 2 }).map((each) => JSON.parse(JSON.stringify(each)));
  const optional = fc.option(value, { nil: undefined });
  fc.assert(
    fc.property(fc.dictionary(key, value), key, optional, fc.constantFrom(0, 2, "\t"), (data, name, next, indent) => {
      const edited = setJson(JSON.stringify(data, null, indent), [name], next);
      expect(JSON.parse(edited)).toEqual({ ...data, [name]: next });
    }),
    { numRuns: 500 },
  );
});
