import fc from "fast-check";
import { expect, it } from "vitest";
import { coverageOf, matchesAmong } from "../../../src/base/project/covers.js";
import { trailersIn } from "../../../src/documents/increments/trailers.js";

it.each([
  [["src/pay"], "src/pay/a/b.ts", true],
  [["./src/pay/"], "src/pay/.env", true],
  [["src/pay"], "src/payroll/a.ts", false],
  [["src/*"], "src/a/b.ts", false],
  [["packages/*/src"], "packages/a/src/b.ts", true],
  [["src/{a,b}/**"], "src/b/c.ts", true],
  [["app/(shop)/[id]/**"], "app/(shop)/[id]/page.tsx", true],
  [["src", "!**/*.test.ts"], "src/a.test.ts", false],
  [["!src"], "lib/a.ts", false],
  [["."], "a.ts", true],
])("%j covers %s: %s", (covers, path, expected) =>
  expect(coverageOf(covers).globFor(path) !== undefined).toBe(expected),
);

it("finds among sorted paths what trying each would find", () => {
  const joined = (...parts) =>
    fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 }).map((each) => each.join("/"));
  fc.assert(
    fc.property(
      joined("a", "a-b", "*", "**", "{a,b}", "[", "("),
      fc.array(joined("a", "a-b", "ab", "b")),
      (text, paths) => {
        const [glob] = coverageOf([text]).globs;
        expect(matchesAmong(glob, paths.sort())).toEqual(paths.filter((path) => glob.matches(path)));
      },
    ),
  );
});

it.each([
  ["Pay\n\nIncrement: 0007\n", ["0007"]],
  ["Squashed\n\n    Pay\n\n    increment: 7, #8\n\nMore\n", ["7", "8"]],
  ["Increment: 3 counters\n\nIncrement: none\n", []],
])("reads the trailers of %j", (message, expected) => expect(trailersIn(message)).toEqual(expected));
