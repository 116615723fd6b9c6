import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { link, list, mermaidLabel, prose, table, text } from "../../../src/base/text/markdown/write.js";
import { hostileText, nodesOf, shown } from "../../support/markdown.js";

const PLACES = {
  paragraph: (markdown) => markdown,
  heading: (markdown) => `## ${markdown}`,
  listItem: (markdown) => list([markdown]),
  tableCell: (markdown) => table(["Head"], [[markdown]]),
  link: (markdown) => link(markdown, "a.md", "b.md"),
};

// A code span loses a space at each end.
const squeezed = (words) => words.replaceAll(" ", "");

describe("text", () => {
  it.each(Object.keys(PLACES))("shows as typed in a %s", (place) => {
    const showsAsTyped = (typed) => {
      const node = nodesOf(PLACES[place](text(typed)), place).at(-1);
      expect(squeezed(shown(node))).toBe(squeezed(typed));
      expect(node.checked ?? null).toBeNull();
    };
    fc.assert(fc.property(hostileText, showsAsTyped), { numRuns: 400 });
  });

  it("leaves ordinary words readable in the source", () => {
    const title = "Don't trim user_id (v1.2) & co: 100% `a<b>` #7";
    expect(text(title)).toBe(title);
  });

  it("is one line", () => expect(text("a\n# b\r\n\x1b[0m")).toBe("a # b \\[0m"));
});

describe("prose", () => {
  it.each([
    ["**As a** member, *now*", "**As a** member, *now*"],
    ["see [the plan](../gone.md) and ![a chart](c.png)", "see the plan and a chart"],
    ["run `sw inc <title>` or <b>this</b>", "run `sw inc <title>` or &lt;b>this&lt;/b>"],
    ["2 * 3 \\* 4", "2 \\* 3 \\* 4"],
  ])("turns %s into %s", (source, expected) => expect(prose(source)).toBe(expected));

  it("makes nothing but text, code and emphasis", () => {
    const allowed = ["root", "paragraph", "text", "inlineCode", "strong", "emphasis"];
    const isInert = (source) => {
      // remark finds addresses even in escaped text.
      const nodes = nodesOf(prose(source)).filter(({ url }) => !/^(?:http|mailto):/.test(url ?? ""));
      expect(nodes.map(({ type }) => type).filter((type) => !allowed.includes(type))).toEqual([]);
    };
    fc.assert(fc.property(hostileText, isInert), { numRuns: 1000 });
  });
});

it("links relatively, whatever the file is called", () => {
  expect(link("x", "docs/living/a.md", "docs/adr/(ADR-7) 50% #1?.md")).toBe(
    "[x](../adr/%28ADR-7%29%2050%25%20%231%3F.md)",
  );
});

it("leaves a table's empty columns out", () => {
  expect(table(["A", "B"], [["", "1"]])).toBe("| B |\n| --- |\n| 1 |");
});

it("writes a Mermaid label with no character that Mermaid acts on", () => {
  const isInert = (typed) => {
    const label = mermaidLabel(typed).slice(1, -1);
    expect(label.replace(/#\d+;/g, "_")).not.toMatch(/["`<>#;%&$[\]{}|\\]|direction\s/);
    expect(label.replace(/#(\d+);/g, (_, code) => String.fromCharCode(code))).toBe(typed);
  };
  fc.assert(fc.property(hostileText, isInert));
});
