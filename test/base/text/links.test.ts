import { posix } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeSegment, encodeSegment, retarget } from "../../../src/base/text/markdown/link-targets.js";
import { relink } from "../../../src/base/text/markdown/links.js";

const oldToNew = (target) => (target.startsWith("old") ? target.replace("old", "new") : undefined);

describe("relink", () => {
  it.each([
    "[old.md](@.md)",
    '![a [nested] old](@.png "old")',
    "[![badge](@.svg)](@.md#old)",
    "[a](<@ file.md>)",
    "[a](@\\(1\\).md)",
    "[old]: @.md 'old'",
    "[a]:\n  @.md",
    "> - [a](\n>   @.md)",
    "| a |\n|---|\n| [old](@.md) |",
    "😀 导出\r\n\r\n\t\r\n[a](@.md)\r\n",
    '<a href="@.md"><img alt="old" src=\'@.png\'></a>',
    "Note[^1]\n\n[^1]: See [a](@.md)",
  ])("changes only the target in %j", async (text) => {
    expect(await relink(text.replaceAll("@", "old"), oldToNew)).toBe(text.replaceAll("@", "new"));
  });

  it.each([
    "`[a](old.md)`",
    "```\n[a](old.md)\n```",
    "    [a](old.md)",
    '<!-- [a](old.md) <a href="old.md"> -->',
    '---\nsee: "[a](old.md)"\n---\n',
    "\\[a](old.md)",
    "[a]()",
  ])("leaves %j alone", async (text) => {
    expect(await relink(text, oldToNew)).toBe(text);
  });

  it("writes any target so that it reads back the same", async () => {
    const target = fc.string({ unit: fc.constantFrom(..."a(/)<>\\|&;#$导", "amp"), minLength: 1 });
    await fc.assert(
      fc.asyncProperty(target, fc.constantFrom("[a](x)", "[a](<x>)", "[a]: x"), async (wanted, text) => {
        const read = [];
        await relink(await relink(text, () => wanted), (found) => void read.push(found));
        expect(read).toEqual([wanted]);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe("retarget", () => {
  const moved = (path) => path.replace(/^work\/(7-导|8-b)/, "work/old/$1");

  it.each([
    ["README.md", "work/8-b/spec.md#goal", "work/old/8-b/spec.md#goal"],
    ["README.md", "./work/8-b/", "./work/old/8-b/"],
    ["README.md", "work/7-%E5%AF%BC/a%20b.md", "work/old/7-%E5%AF%BC/a%20b.md"],
    ["docs/a.md", "/work/8-b/spec.md?plain=1", "/work/old/8-b/spec.md?plain=1"],
    ["work/8-b/spec.md", "../../docs/100%.md", "../../../docs/100%.md"],
    ["work/8-b/spec.md", "../../../sibling/a.md", "../../../../sibling/a.md"],
    ["work/8-b/spec.md", "../9-c/spec.md", "../../9-c/spec.md"],
    ["work/8-b/spec.md", "../7-导/spec.md", undefined],
    ["work/8-b/spec.md", "plan.md", undefined],
    ["work/8-b/spec.md", "#goal", undefined],
    ["work/8-b/spec.md", "/docs/a.md", undefined],
    ["README.md", "https://example.com/work/8-b/spec.md", undefined],
  ])("in %s, %s becomes %s", (file, target, expected) => {
    expect(retarget(target, file, moved(file), moved)).toBe(expected);
  });

  it("keeps a link pointing at the same file", () => {
    const path = fc
      .array(fc.constantFrom("work", "8-b", "a b", "c#"), { maxLength: 4 })
      .map((parts) => [...parts, "x.md"].join("/"));
    fc.assert(
      fc.property(path, path, (file, goal) => {
        const target = posix
          .relative(`/${posix.dirname(file)}`, `/${goal}`)
          .split("/")
          .map(encodeSegment)
          .join("/");
        const now = retarget(target, file, moved(file), moved) ?? target;
        expect(posix.join(posix.dirname(moved(file)), decodeSegment(now))).toBe(moved(goal));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
