import { expect, test } from "vitest";
import { hasLetter, hasLetterOrDigit } from "../../../src/base/text/letters.js";
import { LANGUAGES } from "../../../src/documents/decisions/read/languages.js";

test("every letter of the vocabulary of decisions is one, and none of its marks", () => {
  const characters = new Set(LANGUAGES.flatMap(Object.values).join(""));
  expect([...characters].filter((each) => hasLetter(each) !== /[\p{L}\p{M}]/u.test(each))).toEqual([]);
});

test.each(["é", "ж", "λ", "א", "ب", "क", "ก", "ệ", "々", "ー", "한", "Ａ", "7", "７"])(
  "%s is part of a word",
  (each) => {
    expect(hasLetterOrDigit(each)).toBe(true);
  },
);

test.each([..."×—→✓✅🚧、。：（・،।_\u00a0\u200d\ufe0f\ufeff"])("%j is not", (each) => {
  expect(hasLetterOrDigit(each)).toBe(false);
});
