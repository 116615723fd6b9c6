import fc from "fast-check";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { describe, expect, it } from "vitest";
import { describeChange } from "../../src/reports/diff/diff.js";
import { diffAsMarkdown, diffAsNotes } from "../../src/reports/diff/markdown.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { settings, waiver, without } from "../support/judge.js";
import { decision, NEEDS } from "../support/needs.js";
import { evidence, withCriteria } from "../support/proof.js";

/** A null among the changes deletes the file. */
async function diffOf(files, changes) {
  const kept = Object.entries({ ...settings({}), ...files, ...changes }).filter(([, text]) => text !== null);
  const before = await projectWith({ ...settings({}), ...files });
  const after = await projectWith(Object.fromEntries(kept));
  return describeChange({ before, after, merged: after, paths: Object.keys(changes).sort(), base: "v1", tip: "v2" });
}

const changesOf = (items) => items.map((each) => `${each.change} ${(each.increment ?? each).id}`);

const requirement = (name: string, text: string) => `### Requirement: ${name}\n\n${text}\n\n`;
const capability = (...requirements: string[]) => ({
  ".specweave/specs/billing/spec.md": `# Billing\n\n## Requirements\n\n${requirements.join("")}`,
});

describe("a diff", () => {
  it("follows each increment, with its proof and the criteria that it weakens", async () => {
    const { increments } = await diffOf(
      {
        ...withCriteria("0001-a", ["All rows", "Quotes", "Dates"]),
        ...increment("0002-b", "completed", "x"),
        ...increment("0003-c", "completed", "x"),
        ...increment("0004-d", "backlog"),
        ...increment("0007-untouched"),
      },
      {
        ...withCriteria("0001-a", ["Some rows", "Quotes"], "completed"),
        ...evidence("0001-a", ["All rows", "passed"], ["Quotes", "passed"]),
        ...without(increment("0002-b")),
        ...increment("_archive/0002-b", "completed", "x"),
        ...increment("0003-c", "active", "x"),
        ...without(increment("0004-d")),
        ...increment("0005-e"),
        ...increment("0006-f", "backlog"),
      },
    );
    expect(changesOf(increments).join(", ")).toBe(
      "closed 0001-a, archived 0002-b, reopened 0003-c, removed 0004-d, opened 0005-e, planned 0006-f",
    );
    expect(increments[0]).toMatchObject({
      proof: [{ result: "untested", staleText: "All rows" }, { result: "passed" }],
      diff: ["- AC-US1-01: All rows", "+ AC-US1-01: Some rows", "- AC-US1-03: Dates"],
    });
  });

  it("gives requirements with their words, and passes over a change of form", async () => {
    const { requirements } = await diffOf(
      capability(
        requirement("Keep", "It SHALL keep ten."),
        requirement("Fax", "It SHALL fax."),
        requirement("Sum", "It SHALL *sum* all."),
      ),
      {
        ...capability(
          requirement("Keep", "It SHALL keep two."),
          requirement("Sum", "It SHALL\n_sum_ all."),
          requirement("Mail", "It SHALL mail."),
        ),
        ...increment("0001-a"),
        ".specweave/increments/0001-a/specs/billing/spec.md": `## ADDED Requirements\n\n${requirement("Print", "It SHALL print.")}`,
      },
    );
    expect(changesOf(requirements)).toEqual([
      "changed billing/keep",
      "removed billing/fax",
      "added billing/mail",
      "added billing/print",
    ]);
    expect(requirements[0].diff).toEqual(["  ### Requirement: Keep", "- It SHALL keep ten.", "+ It SHALL keep two."]);
    expect(requirements.map(({ pendingIn }) => pendingIn)).toEqual([undefined, undefined, undefined, "0001-a"]);
  });

  it("tells decisions made, retired and reworded, and a successor governs what its predecessor did", async () => {
    const titled = (title: string, ...args) => record(...args).replace("Keep invoices", title);
    const { decisions, governing } = await diffOf(
      {
        "docs/adr/0001-a.md": titled("A", "accepted", "Ten.", "covers: [src]\n"),
        "docs/adr/0002-b.md": titled("B", "proposed"),
        "docs/adr/0003-c.md": titled("C", "accepted", "Use TCP."),
        "docs/adr/0004-d.md": titled("D", "accepted", "Two words."),
      },
      {
        "docs/adr/0002-b.md": titled("B", "accepted"),
        "docs/adr/0003-c.md": titled("C", "accepted", "Use UDP."),
        "docs/adr/0004-d.md": titled("D", "accepted", "Two\nwords."),
        "docs/adr/0005-e.md": titled("E", "accepted", "Two.", "supersedes: ADR-0001\n"),
        "src/a.js": "",
        "README.md": "",
      },
    );
    expect(changesOf(decisions)).toEqual(["retired ADR-0001", "made ADR-0002", "changed ADR-0003", "made ADR-0005"]);
    expect(decisions[2].diff).toEqual(["- Use TCP.", "+ Use UDP."]);
    expect(governing).toMatchObject([{ id: "ADR-0005", files: ["src/a.js"] }]);
  });

  it("tells a correction from another edit", async () => {
    const path = "docs/adr/0001-a.md";
    const { decisions } = await diffOf(
      { [path]: record("accepted", "We recieve.") },
      {
        [path]: record("accepted", "We receive."),
        ".specweave/corrections/a.json": JSON.stringify({ reason: "Typo", records: [{ id: "ADR-0001", path }] }),
      },
    );
    expect(decisions).toMatchObject([
      { change: "corrected", reason: "Typo", diff: ["- We recieve.", "+ We receive."] },
    ]);
  });

  it("reads sphinx-needs too", async () => {
    const diff = await diffOf(NEEDS, {
      "docs/billing.rst": NEEDS["docs/billing.rst"].replace("ten", "two"),
      "docs/decisions.rst": decision("DEC_001", { covers: "src" }),
      "src/a.js": "",
    });
    expect(changesOf([...diff.requirements, ...diff.decisions])).toEqual(["changed REQ_001", "made DEC_001"]);
    expect(diff.governing).toMatchObject([{ id: "DEC_001" }]);
  });

  it("puts exceptions first, even if the change switches their warning off", async () => {
    const diff = await diffOf(settings({ verify: "npm test", tests: { required: true } }), {
      ...settings({ verify: "true", rules: { "policy-loosened": "off" } }),
      ...increment("0002-b"),
      ...waiver("0002-b"),
    });
    expect(diff.exceptions.map(({ kind }) => kind)).toEqual(["waiver", "setting", "setting", "setting"]);
    expect(diffAsMarkdown(diff)).toMatch(
      /^## .*\n\n### Exceptions\n\n- one-open-increment is waived[^#]*tests\.required/,
    );
  });
});

describe("Markdown", () => {
  const parser = unified().use(remarkParse).use(remarkGfm);

  it("keeps users' text inert, and mentions nobody", async () => {
    const pieces = [
      "@octo",
      "@org/team",
      "#12",
      "GH-3",
      "<img src=x>",
      "[a](b)",
      "![a](b)",
      "`",
      "```",
      "\\",
      "|",
      "https://a.example",
      "a@b.example",
      " ",
      "x",
      "*",
    ];
    const typed = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 })
      .map((parts) => `a ${parts.join("")}`);
    const property = fc.asyncProperty(typed, async (text) => {
      const diff = await diffOf(
        {},
        {
          ...withCriteria("0001-a", [text], "completed", { closure: { reason: text } }),
          ...capability(requirement(text, text)),
          ...waiver("0001-a", { reason: text }),
          "docs/adr/0001-a.md": record().replace("Keep invoices", text),
        },
      );
      for (const markdown of [diffAsMarkdown(diff), diffAsNotes(diff)]) {
        visit(parser.parse(markdown), (node) => {
          expect(node.type, markdown).not.toMatch(/html|link|image/);
          if (node.type === "text") expect(node.value, markdown).not.toMatch(/@\w|#\d|GH-\d/);
        });
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("fits a comment however large the change is, and says what it left out", async () => {
    const many = Array.from({ length: 300 }, (_, at) =>
      withCriteria(`${at + 1}-a`, Array(9).fill("word ".repeat(50)), "completed"),
    );
    const markdown = diffAsMarkdown(await diffOf({}, Object.assign({}, ...many)));
    expect(markdown.length).toBeLessThan(65_536);
    expect(markdown).toMatch(/And \d+ more: run/);
  });

  it("gives release notes of what was completed, and of nothing else", async () => {
    const diff = await diffOf(
      {},
      {
        ...increment("0001-a", "completed", "x"),
        ...increment("0002-b", "completed", "x", { type: "bug" }),
        ...increment("0003-c", "abandoned"),
        ...increment("0004-d"),
      },
    );
    expect(diffAsNotes(diff)).toBe(
      "## Changes from v1 to v2\n\n### Features\n\n- Increment 0001-a (0001-a)\n\n### Fixes\n\n- Increment 0002-b (0002-b)",
    );
  });
});
