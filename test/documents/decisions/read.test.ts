import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { readDecision } from "../../../src/documents/decisions/read/decision.js";
import { DIALECTS } from "../../support/decisions.js";

const read = (text: string, path = "docs/adr/0001-keep.md") => readDecision(outline(text), path);

test.each(Object.entries(DIALECTS))("reads %s", (dialect, [path, text]) => {
  const expected = {
    dialect,
    title: "Keep invoices",
    status: "accepted",
    date: "2026-02-03",
    pointers: [],
    problems: [],
  };
  expect(read(text, path)).toMatchObject(expected);
  expect(read(text.replaceAll("\n", "\r\n"), path)).toMatchObject(expected);
});

test.each([
  ["---\nstatus: Draft\n---\n# T\n", "proposed", "front-matter"],
  ['---\nStatus: "approved" # by the board\n---\n', "accepted", "front-matter"],
  ["---\nstatus:\n  retired\n---\n", "deprecated", "front-matter"],
  ["---\nstatus: >-\n  superseded by ADR-2\n---\n", "superseded", "front-matter"],
  ["---\nowner: @billing\nstatus: proposed\n---\n", "proposed", "front-matter"],
  ["---\nstatus: on hold\n---\n# T\n\n* Status: accepted\n", "unknown", "front-matter"],
  ["---\nstatus:\n---\n# T\n\n* Status: rejected\n", "rejected", "field"],
  ["# T\n\n**Status:** 🚧 Proposed\n", "proposed", "field"],
  ["# T\n\n- **Status**: Implemented (v2)\n", "accepted", "field"],
  ["# T\n\nStatus: rejected\n\n## Status\n\nAccepted\n", "rejected", "field"],
  ["# T\n\n> **Status**: Proposed\n", "proposed", "field"],
  ["# T\n\n**Status**: Proposed\n---\n", "proposed", "field"],
  ["# T\n\n**Date**: 2026-02-03 | **Status**: Proposed\n", "proposed", "field"],
  ["# T\n\n## Status: Proposed\n", "proposed", "field"],
  ["# T\n\n## Metadata\n\n- Status: Proposed\n", "proposed", "field"],
  ["# T\n\nStatus: ~~Accepted~~ Deprecated\n", "deprecated", "field"],
  ["# T\n\nStatus: Proposed → Accepted\n", "accepted", "field"],
  ["# T\n\nStatus: not accepted\n", "unknown", "field"],
  ["# T\n\nStatus: drafted\n", "unknown", "field"],
  ["# T\n\n| Field | Value |\n|---|---|\n| **Status** | Proposed |\n", "proposed", "table"],
  ["# T\n\n| Status | Proposed |\n|---|---|\n| Owner | billing |\n", "proposed", "table"],
  ["# T\n\n| Status | Owner |\n|---|---|\n| Proposed | billing |\n", "proposed", "table"],
  ["# T\n\n| Owner | Status |\n|---|---|\n| billing | Proposed |\n", "proposed", "table"],
  ["T\n===\n\nStatus\n------\n\nProposed\n", "proposed", "section"],
  ["# T\n\n## Status\n\n<!-- Accepted -->\n**Proposed** - to be discussed\n", "proposed", "section"],
  ["# T\n\n## Status\n\nAmended by [9. Y](0009-y.md)\n\nAccepted\n", "accepted", "section"],
  ["# T\n\n## Status\n\nAmends [9. Y](0009-y.md)\n\nSuperceded by [8. X](0008-x.md)\n", "superseded", "section"],
  ["# T\n\n## Status\n\nThe board met twice about it.\n\nSuperseded by [8. X](0008-x.md)\n", "superseded", "section"],
  ["# T\n\n## Status\n\nParked\n", "unknown", "section"],
  ["# T\n\n## Context\n\nStatus: proposed\n", undefined, undefined],
  ["# T\n\n```\nStatus: proposed\n```\n<!--\nStatus: proposed\n-->\n", undefined, undefined],
  ["# T\n\n## Options\n\n### Status\n\nProposed\n", undefined, undefined],
  ["---\n# status: proposed\nreview:\n  status: proposed\n---\n", undefined, undefined],
  [`# T\n\n${"Prose.\n".repeat(40)}Status: proposed\n`, undefined, undefined],
])("the status of %j is %s", (text, status, form) => {
  const decision = read(text);
  expect([decision.status, decision.statusAt?.form]).toEqual([status, form]);
});

test.each([
  ["---\nsupersedes: [ADR-0003, 4]\namends: 5\n---\n", ["supersedes ADR-0003", "supersedes 4", "amends 5"]],
  ["---\nsuperseded-by:\n  - ADR-011\n  - ADR-0003-007\n---\n", ["supersededBy ADR-011", "supersededBy ADR-0003-007"]],
  ['---\nstatus: "superseded by [ADR-8](0008-x.md)"\n---\n', ["supersededBy 0008-x.md"]],
  ["---\nsupersedes: 20260101-use-a-queue\n---\n", ["supersedes 20260101-use-a-queue"]],
  ["---\nsupersedes: 2026-01-01-use-a-queue.md\n---\n", ["supersedes 2026-01-01-use-a-queue.md"]],
  ["---\nsupersedes: 0003-3d-charts.md\n---\n", ["supersedes 0003-3d-charts.md"]],
  ["# T\n\n* Status: accepted, amended by ADR-9\n", ["amendedBy ADR-9"]],
  ["# T\n\n**Supersedes**: None\n**Related**: ADR-2\n", ["other ADR-2"]],
  ["# T\n\n## Status\n\nAccepted\n\nClarified by [9. Y](0009-y.md)\n", ["other 0009-y.md"]],
  ["# T\n\n## Links\n\n- Supersedes [x](<../Active/(ADR-002)-A b.md>)\n", ["supersedes ../Active/(ADR-002)-A b.md"]],
  ["# T\n\n## Links\n\n- Supersedes [the wiki](https://example.com/0002-x.md)\n", []],
  ["# T\n\n## Context\n\nSupersedes ADR-2\n", []],
  ["# T\n\n**Related**: increment 0004-export\n", []],
  [
    "# T\n\nStatus: superseded by ADR-8 (Queue) and ADR-9 (after ADR-2)\n",
    ["supersededBy ADR-8", "supersededBy ADR-9", "other ADR-2"],
  ],
])("the pointers of %j", (text, pointers) => {
  expect(read(text).pointers.map(({ kind, target }) => `${kind} ${target}`)).toEqual(pointers);
});

test.each([
  ["# 7. Keep invoices", "Keep invoices"],
  ["# ADR-0007-003 - Keep invoices", "Keep invoices"],
  ["# 0007 Keep invoices", "Keep invoices"],
  ["# 404 pages are static", "404 pages are static"],
  ["---\ntitle: Keep invoices\n---\n## Context", "Keep invoices"],
])("the title of %j", (text, title) => expect(read(text, "adr/0007-keep.md").title).toBe(title));

test("an unknown status is reported with its line", () => {
  expect(read("# T\n\n* Status: on hold\n").problems).toMatchObject([{ line: 3 }]);
});

test("any text is read, and its marks lie apart and inside it", () => {
  const pieces = [
    "---\n",
    "\n",
    "\n\n",
    "# T",
    "## Status\n",
    "## Links\n",
    "## Metadata\n",
    "Status",
    "status: ",
    "date: ",
    "| ",
    "|---|\n",
    "**",
    "Accepted",
    "Superseded by ",
    "ADR-2",
    "[x](",
    ")",
    "<!--",
    "-->",
    "```\n",
    "2026-01-01",
    "%E0",
  ];
  const texts = fc.array(
    fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: "binary" })),
    { maxLength: 40, size: "max" },
  );
  fc.assert(
    fc.property(texts, (parts) => {
      const doc = outline(parts.join(""));
      let next = 0;
      for (const { at, end } of readDecision(doc, "adr/1-x.md").layout.marks) {
        expect(at).toBeGreaterThanOrEqual(next);
        next = end;
      }
      expect(next).toBeLessThanOrEqual(doc.lines.length);
    }),
    { seed: 7, numRuns: 1000 },
  );
});
