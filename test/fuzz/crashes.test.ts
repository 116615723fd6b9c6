import fc from "fast-check";
import { expect, test } from "vitest";
import { PARSERS } from "./parsers.js";

test.each(Object.keys(PARSERS))("the parser of %s throws on no text", (name) => {
  const { parse, pieces } = PARSERS[name];
  const piece = fc.oneof({ weight: 20, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: "binary" }));
  const text = fc.array(piece, { size: "max", maxLength: 60 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, (each) => void expect(() => parse(each)).not.toThrow()),
    { numRuns: 300 },
  );
});
