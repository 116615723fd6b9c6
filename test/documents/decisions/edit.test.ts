import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../../../src/base/text/markdown/outline.js";
import { asNewRecord } from "../../../src/documents/decisions/edit/copy.js";
import { addPointer } from "../../../src/documents/decisions/edit/pointers.js";
import { setStatus } from "../../../src/documents/decisions/edit/status.js";
import { readDecision } from "../../../src/documents/decisions/read/decision.js";

const PATH = "docs/adr/0001-cache.md";
const day = "2026-05-06";
const successor = { id: "ADR-0002", link: "[ADR-0002](0002-b.md)" };
const BODY = "\n\n## Context\n\nStatus: proposed is how a record starts.\n";
const below = (header) => `# Cache prices\n\n${header}${BODY}`;
const above = (fields) => `---\n${fields}\n---\n\n# Cache prices${BODY}`;

const FORMS = [
  [above, "status: proposed\ndate: 2026-01-02", "status: accepted\ndate: 2026-01-02"],
  [above, "status:   'Draft'  # ask ops", "status:   'Accepted'  # ask ops"],
  [above, 'status: "on hold (until May)" # ask ops', 'status: "accepted" # ask ops'],
  [above, "status:\n  proposed\nowner: ops", "status: accepted\nowner: ops"],
  [above, "status:", "status: accepted"],
  [above, "owner: ops", "owner: ops\nstatus: accepted"],
  [below, "* Status: proposed <!-- or accepted -->", "* Status: accepted <!-- or accepted -->"],
  [below, "- Status: PROPOSED", "- Status: ACCEPTED"],
  [
    below,
    "**Status**: 🚧 Proposed (second draft)  ",
    "**Status**: ✅ Accepted  \n**Previously**: 🚧 Proposed (second draft)  ",
  ],
  [below, "**Status:** **Proposed**", "**Status:** **Accepted**"],
  [below, "**Status**: **On hold** until May", "**Status**: Accepted"],
  [below, "**Status**: ~~Draft~~ → Proposed", "**Status**: ~~Draft~~ → Accepted"],
  [
    below,
    "**Date**: 2026-01-02 | **Status**: Proposed | **By**: ops",
    "**Date**: 2026-01-02 | **Status**: Accepted | **By**: ops",
  ],
  [below, "## Status\n\nProposed", "## Status\n\nAccepted"],
  [below, "## Status: Proposed", "## Status: Accepted"],
  [below, "| Field | Value |\n|--|--|\n| Status | Proposed |", "| Field | Value |\n|--|--|\n| Status | Accepted |"],
  [below, "| By | Status |\n|--|--|\n| Draft team | Proposed |", "| By | Status |\n|--|--|\n| Draft team | Accepted |"],
] as const;

test.each(FORMS)("only the status changes: %#", (place, was, now) => {
  expect(setStatus(place(was), PATH, { status: "accepted", day })).toBe(place(now));
});

test("every form keeps its line ends, and reads back with its successor and pointers", () => {
  fc.assert(
    fc.property(fc.constantFrom(...FORMS), fc.constantFrom("\n", "\r\n"), ([place, , accepted], end) => {
      const marked = setStatus(place(accepted).replaceAll("\n", end), PATH, { status: "superseded", day, successor });
      const text = addPointer(marked, PATH, "amends", { id: "ADR-0009", link: "[ADR-0009](0009-c.md)" });
      const { status, pointers } = readDecision(outline(text), PATH);
      expect([status, pointers.map(({ kind }) => kind)]).toEqual(["superseded", ["supersededBy", "amends"]]);
      expect(new Set(text.match(/\r?\n/g))).toEqual(new Set([end]));
    }),
  );
});

test("a status that is given twice changes in both places", () => {
  const twice = (word) => `---\nstatus: ${word}\n---\n\n${below(`- Status: ${word}`)}`;
  expect(setStatus(twice("proposed"), PATH, { status: "rejected", day })).toBe(twice("rejected"));
});

test("a record without a status gets one in its dialect's place", () => {
  const deprecate = (text, path) => setStatus(text, path, { status: "deprecated", day });
  expect(deprecate(`# Cache prices${BODY}`, PATH)).toBe(above("status: deprecated"));
  expect(deprecate(below("- Tags: web"), "docs/adr/20260102-cache.md")).toBe(
    below("- Status: deprecated\n- Tags: web"),
  );
  expect(deprecate(`# 1. Cache${BODY}`, PATH)).toBe(`# 1. Cache\n\n## Status\n\nDeprecated${BODY}`);
});

test("a copy keeps the text, but not the name, date or lineage of its source", () => {
  const source = `# 4. Cache\n\nDate: 2026-01-02\n\n## Status\n\nAccepted\n\nSupersedes [1. A](0001-a.md)\n\nAmended by [5. B](0005-b.md)${BODY}`;
  const identity = {
    id: "ADR-0006",
    number: 6,
    title: "Drop $& <b>",
    path: "doc/adr/0006-drop.md",
    original: "doc/adr/0004-cache.md",
    status: "proposed",
    day,
  } as const;
  expect(asNewRecord(source, identity)).toBe(`# 6. Drop $& \\<b>\n\nDate: ${day}\n\n## Status\n\nProposed${BODY}`);
});
