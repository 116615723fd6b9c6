import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  decode,
  insertLines,
  lineAt,
  oneLine,
  patchLines,
  replaceLine,
  splitLines,
} from "../../../src/base/text/text.js";

const utf16 = (text) => Buffer.from(text, "utf16le");

describe("decode", () => {
  test.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16 LE", (text) => utf16(`\ufeff${text}`)],
    ["UTF-16 BE", (text) => utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 LE with no mark", (text) => utf16(text)],
    ["UTF-16 BE with no mark", (text) => utf16(text).swap16()],
    ["Windows-1252", (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
  ])("reads %s, and writes an edit in the same form", (_, save) => {
    const { text, encode } = decode(save("- [ ] Café for 3 €\r\n"));
    expect(text).toBe("- [ ] Café for 3 €\r\n");
    expect(encode(text.replace("[ ]", "[x]"))).toEqual(save("- [x] Café for 3 €\r\n"));
  });

  test("says where it had to guess", () => {
    const { text, guessedAt } = decode(Buffer.concat([Buffer.from("✓ fine\nna"), Buffer.from([0xef, 0x76, 0x65])]));
    expect(text).toBe("✓ fine\nnaïve");
    expect(lineAt(text, guessedAt)).toBe(2);
    expect(decode(Buffer.from("naïve")).guessedAt).toBeUndefined();
  });

  const pieces = [
    "\n",
    "\r\n",
    "a",
    "\0",
    "\xe9",
    "\xc3\xa9",
    "\xe2\x82\xac",
    "\x80",
    "\xc3",
    "\xff\xfe",
    "\xef\xbb\xbf",
  ];
  const awkward = fc
    .array(fc.constantFrom(...pieces), { maxLength: 12 })
    .map((each) => Buffer.from(each.join(""), "latin1"));

  test("gives back any bytes", () => {
    const any = fc.uint8Array().map((bytes) => Buffer.from(bytes));
    fc.assert(
      fc.property(fc.oneof(any, awkward), (bytes) => {
        const { text, encode } = decode(bytes);
        expect(encode(text)).toEqual(bytes);
      }),
      { numRuns: 3000 },
    );
  });

  test("keeps apart two lines that read alike but are stored differently", () => {
    const bytes = Buffer.from("caf\xe9\ncaf\xc3\xa9\n", "latin1");
    const { text, encode } = decode(bytes);
    expect(text).toBe("café\ncafé\n");
    expect(encode(`${text}more\n`)).toEqual(Buffer.concat([bytes, Buffer.from("more\n")]));
  });

  test("new text in a legacy file reads back as it was typed", () => {
    const { text, encode } = decode(Buffer.from("\xc3 and \xa9\n", "latin1"));
    for (const added of ["Ã©", "日本 © é"]) expect(decode(encode(text + added)).text).toBe(text + added);
  });
});

describe("patchLines", () => {
  const line = fc.stringMatching(/^[a-c ]{0,3}$/);

  test("does what splicing the lines would do", () => {
    const step = fc.record({ line, remove: fc.boolean(), insert: fc.array(line, { maxLength: 2 }) });
    fc.assert(
      fc.property(fc.array(step, { minLength: 2 }), fc.constantFrom("\n", "\r\n", "\r"), (steps, end) => {
        const patches = steps.map(({ remove, insert }, at) => ({ at, remove: Number(remove), insert }));
        const expected = steps.flatMap(({ line, remove, insert }) => (remove ? insert : [...insert, line]));
        expect(patchLines(steps.map((each) => each.line).join(end), patches.reverse())).toBe(expected.join(end));
      }),
    );
  });

  test("leaves mixed line ends as they are", () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(line, fc.constantFrom("\n", "\r\n")), { minLength: 1 }), fc.nat(), (rows, pick) => {
        const at = pick % rows.length;
        const expected = rows.map(([text, end], index) => (index === at ? "new" : text) + end).join("");
        expect(patchLines(rows.flat().join(""), [replaceLine(at, "new")])).toBe(expected);
      }),
    );
  });

  test("appends to a file with no final newline", () => {
    expect(patchLines("a\r\nb", [insertLines(2, "c")])).toBe("a\r\nb\r\nc");
  });
});

test("oneLine leaves no line end and no control character", () => {
  expect(oneLine(" a\r\nb\x1b[2J\u2028c ")).toBe("a b [2J c");
  fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => splitLines(oneLine(text)).length === 1));
});
