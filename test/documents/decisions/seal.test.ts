import { posix } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadRecord } from "../../../src/documents/decisions/decisions.js";
import { brokenSeal } from "../../../src/documents/decisions/rules/seal/seal.js";
import { frozenText } from "../../../src/documents/decisions/rules/seal/text.js";
import { DIALECTS } from "../../support/decisions.js";
import { projectWith } from "../../support/fixtures.js";

type Dialect = keyof typeof DIALECTS;
type Files = Record<string, string | Buffer>;
/** Pairs of text and its replacement. */
type Edits = string[];

const OTHER = "# Archive invoices\n\n* Status: accepted\n\n## Outcome\n";
const LINK = "[2. Archive invoices](0002-archive.md)";

async function compare(was: Files, now: Files) {
  const [before, after] = await Promise.all([projectWith(was), projectWith(now)]);
  const [old, fresh] = await Promise.all([
    loadRecord(before, Object.keys(was)[0] ?? ""),
    loadRecord(after, Object.keys(now)[0] ?? ""),
  ]);
  if (!old || !fresh) throw new Error("The first file of each tree must be a record.");
  return { broken: await brokenSeal(old, fresh, after, before), same: frozenText(old) === frozenText(fresh) };
}

function edit(text: string, [from, to = "", ...rest]: Edits): string {
  if (from === undefined) return text;
  expect(text).toContain(from);
  return edit(text.replace(from, to), rest);
}

function change(dialect: Dialect, edits: Edits, first: Edits = []) {
  const [path, text] = DIALECTS[dialect];
  const folder = posix.dirname(path);
  const others = {
    [`${folder}/0002-archive.md`]: OTHER,
    [`${folder}/0003-print.md`]: OTHER,
    [`${folder}/20260401-archive.md`]: OTHER,
  };
  const was = edit(text, first);
  return compare({ [path]: was, ...others }, { [path]: edit(was, edits), ...others });
}

const NO_STATUS = ["---\nstatus: accepted\ndate: 2026-02-03\ndeciders: billing team\n---\n\n", ""];
const AMENDED = ["Accepted\n", `Accepted\n\nAmended by ${LINK}\n`];
const RETIRE = ["status: Active", "status: Retired", "last-updated: 2026-02-03", "last-updated: 2026-05-06"];
const ROW = "| Retired | 2026-05-06 | — | No longer needed |\n";

test.each<[string, Dialect, Edits, Edits?]>([
  ["deprecating with a date", "madr", ["accepted", "deprecated", "2026-02-03", "2026-05-06"]],
  ["superseding in the status", "madr", ["accepted", '"superseded by ADR-0002"']],
  ["superseding with a field", "madr", ["accepted", "superseded\nsuperseded-by: [ADR-0002]"]],
  [
    "a list of pointers that grows",
    "madr",
    ["[ADR-2]", "\n  - ADR-2\n  - ADR-3"],
    ["deciders", "amended-by: [ADR-2]\ndeciders"],
  ],
  ["skipping from proposed", "madr", ["proposed", "superseded by ADR-2"], ["accepted", "proposed"]],
  ["deciding an unknown status", "madr", ["on hold", "rejected"], ["accepted", "on hold"]],
  [
    "first front matter",
    "madr",
    ["# Keep", "---\nstatus: superseded\nsuperseded-by: ADR-2\ndate: 2026-05-06\n---\n\n# Keep"],
    NO_STATUS,
  ],
  ["a first status line", "madr", ["## Context", "* Status: accepted\n\n## Context"], NO_STATUS],
  ["a first Status section", "madr", ["## Context", "## Status\n\nDeprecated\n\n## Context"], NO_STATUS],
  [
    "a status given twice",
    "madr",
    ["accepted", "deprecated", "Accepted", "Deprecated"],
    ["## Context", "## Status\n\nAccepted\n\n## Context"],
  ],
  [
    "a second status that lags",
    "madr",
    ["accepted", "deprecated"],
    ["## Context", "## Status\n\nAccepted\n\n## Context"],
  ],
  ["a link as status", "madr2", ["accepted", "superseded by [ADR-0002](./0002-archive.md#outcome)"]],
  ["a title and a day after the ID", "madr2", ["accepted", "superseded by ADR-0002 (Archive invoices) on 6 May 2026"]],
  ["a first Links section", "madr2", ["years.\n", "years.\n\n## Links\n\n* Refined by [ADR-0002](0002-archive.md)\n"]],
  ["adr new -s", "adr-tools", ["Accepted\n", `Superceded by ${LINK}\n`]],
  [
    "adr new -s after a link",
    "adr-tools",
    ["Accepted\n\n", "", "## Context", "Superseded by [3. Archive invoices](0003-print.md)\n\n## Context"],
    AMENDED,
  ],
  [
    "adr new -s around prose",
    "adr-tools",
    ["Accepted\n\n", "", "\n\n\nTwo.\n", `\n\nTwo.\n\nSuperceded by ${LINK}\n`],
    ["Accepted\n", "Accepted\n\nApproved by the board.\n\n\nTwo.\n"],
  ],
  ["adr link", "adr-tools", AMENDED],
  ["adr link with another verb", "adr-tools", ["Accepted\n", `Accepted\n\nIs constrained by ${LINK}\n`]],
  ["a dated pointer", "adr-tools", ["Accepted\n", `Accepted\n\nAmended by ${LINK} on 2026-05-06\n`]],
  ["striking the status out", "adr-tools", ["Accepted\n", `~~Accepted~~\n\nSuperseded by ${LINK}\n`]],
  ["log4brains superseding", "log4brains", ["accepted", "superseded by [20260401-archive](20260401-archive.md)"]],
  [
    "log4brains adding a status",
    "log4brains",
    ["- Date", "- Status: deprecated\n- Date"],
    ["- Status: accepted\n", ""],
  ],
  [
    "dropping a remark with its status",
    "specweave",
    ["✅ Accepted (for now)", "⚠️ Superseded (was: Accepted)", "None", "ADR-0002"],
  ],
  [
    "keeping a remark that names a record",
    "specweave",
    ["Accepted", "Superseded by ADR-2"],
    ["for now", "builds on ADR-3"],
  ],
  ["keeping a remark that is a number", "specweave", ["Accepted", "Superseded by ADR-2"], ["for now", "2026"]],
  ["filling an empty Status section", "adr-tools", ["## Status\n", "## Status\n\nDeprecated\n"], ["Accepted\n", ""]],
  ["filling empty front matter", "madr2", ["---\n---", "---\nstatus: accepted\n---"], ["# Keep", "---\n---\n# Keep"]],
  ["keeping a remark", "specweave", ["Accepted", "Deprecated"]],
  [
    "a status in a table",
    "madr2",
    ["Accepted", "Deprecated"],
    ["* Status: accepted", "| Owner | Status |\n|---|---|\n| billing | Accepted |\n"],
  ],
  ["a record among other relations", "design-plugin", ["SPEC-0004", "SPEC-0004, ADR-0002"]],
  ["a change of phase", "swain", [...RETIRE, "Agreed |\n", `Agreed |\n${ROW}`]],
  ["stamping a row with its commit", "swain", ["| — |", "| 1a2b3c4 |"]],
  ["blank lines around the status", "adr-tools", ["\nAccepted\n", "Accepted\n\n\n"]],
  ["a trailing space", "madr", ["years.", "years. "]],
  ["a blank line in the text", "madr", ["them.\n", "them.\n\n"]],
  [
    "the order and quoting of front matter",
    "madr",
    ["status: accepted\n", "", "billing team", "'billing team'\nstatus: accepted"],
  ],
  ["keys that file it", "madr", ["deciders", "tags: [money]\nnav_order: 4\ndeciders"]],
  ["front matter that only files it", "madr2", ["# Keep", "---\nparent: Decisions\n---\n# Keep"]],
  ["the final newline", "madr", ["years.\n", "years."]],
])("allows %s", async (_, dialect, edits, first) => {
  expect(await change(dialect, edits, first)).toEqual({ broken: undefined, same: true });
});

test.each<[string, Dialect, Edits, string | undefined, Edits?]>([
  ["a word", "madr", ["ten", "two"], undefined],
  ["an escape in a formula", "madr", ["a \\% b", "a % b"], undefined, ["years.", "years.\n\n$$$$\na \\% b\n$$$$"]],
  ["a sign that denies the status", "adr-tools", ["Accepted", "❌ Accepted"], "contradicts"],
  ["another field", "madr", ["billing", "sales"], undefined],
  ["a new field beside a move", "madr", ["accepted", "deprecated\nreason: too costly"], undefined],
  ["a status line further down", "madr2", ["years.", "years.\n\nStatus: deprecated"], undefined],
  ["a Links heading over text", "madr", ["Invoices are", "## Links\n\nSee ADR-2\n\nInvoices are"], undefined],
  ["front matter turned into text", "madr", ["deciders: billing team\n---", "---\ndeciders: billing team"], undefined],
  [
    "a Links heading over a section",
    "madr",
    ["### Outcome", "## Links\n\n### Outcome"],
    undefined,
    ["## Decision", "### Outcome"],
  ],
  ["a remark without a change of status", "madr2", ["accepted", "accepted, for two years"], "other words"],
  ["a remark that is too long", "madr2", ["accepted", `deprecated, ${"too costly ".repeat(20)}`], "other words"],
  ["a note that is too long", "adr-tools", ["Accepted", `Deprecated\n\n${"Too costly. ".repeat(20)}`], undefined],
  ["a remark that hides the text", "adr-tools", ["Accepted", "Deprecated\n\n<details>"], undefined],
  ["a word in a heading for pointers", "madr", ["years.\n", "years.\n\n## Related NOTICE\n\nSee ADR-2\n"], undefined],
  ["an empty heading for pointers", "madr", ["years.\n", "years.\n\n## Links\n"], undefined],
  ["a sign beside a pointer", "adr-tools", ["Accepted\n", "Accepted\n\n❌ See ADR-2\n"], "No other character"],
  ["an ID that is not there", "madr", ["deciders", "amended-by: ADR-9\ndeciders"], "does not"],
  [
    "a part of a title as a label",
    "adr-tools",
    ["Accepted", "Superseded by [invoices](0002-archive.md)"],
    "link's text",
  ],
  ["a comment in front matter", "madr", ["billing team", "billing team # and sales"], undefined],
  ["a heading's level", "madr", ["## Decision", "### Decision"], undefined],
  ["space in code", "madr", ["a  b", "a b"], undefined, ["years.", "years.\n\n```\na  b\n```"]],
  ["a fence left open", "madr", ["b\n```", "b"], undefined, ["them.", "them.\n\n```\nb\n```"]],
  ["striking out", "madr", ["ten", "~~ten~~"], undefined],
  ["the heading's number", "adr-tools", ["# 1.", "# 2."], undefined],
  ["going back to proposed", "madr", ["accepted", "draft"], "forwards"],
  ["going back from superseded", "madr", ["superseded", "accepted"], "forwards", ["accepted", "superseded"]],
  ["rejecting late", "madr", ["accepted", "rejected"], "forwards"],
  ["accepting late", "madr", ["rejected", "accepted"], "forwards", ["accepted", "rejected"]],
  ["an unknown status", "madr", ["accepted", "void"], "forwards"],
  ["unknown to proposed", "madr", ["# Keep", "---\nstatus: proposed\n---\n# Keep"], "forwards", NO_STATUS],
  ["one unknown for another", "madr", ["on hold", "ignore this"], "other words", ["accepted", "on hold"]],
  ["removing the status", "madr", ["status: accepted\n", ""], "removed"],
  ["outranking the status", "madr2", ["# Keep", "---\nstatus: proposed\n---\n# Keep"], "forwards"],
  ["a second, different status", "madr", ["deciders", "status: rejected\ndeciders"], "contradicts"],
  ["an HTML comment", "madr2", ["accepted", "deprecated <!-- two years -->"], "other words"],
  ["dropping a remark alone", "specweave", [" (for now)", ""], "other words"],
  [
    "dropping a field that shares the line",
    "specweave",
    ["Accepted | **Owner**: billing", "Deprecated"],
    "other words",
    ["(for now)", "| **Owner**: billing"],
  ],
  ["words after the date", "madr2", ["accepted", "deprecated", "02-03", "02-03 two years"], "other words"],
  ["words as a pointer", "madr", ["deciders", "supersedes: keep them two years\ndeciders"], "other words"],
  ["another kind of relation", "design-plugin", ["SPEC-0004", "SPEC-0005"], "other words"],
  ["the date alone", "madr", ["2026-02-03", "2025-02-03"], "date changes only"],
  ["the date with a respelled status", "madr", ["accepted", "approved", "2026", "2025"], "date changes only"],
  ["removing the date", "madr", ["accepted\ndate: 2026-02-03", "deprecated"], "date cannot"],
  ["removing a pointer", "adr-tools", [`Amended by ${LINK}\n`, ""], "removed or turned", AMENDED],
  ["turning a link", "adr-tools", [LINK, "[3](0003-print.md)"], "removed or turned", AMENDED],
  ["turning an ID", "madr", ["ADR-2", "ADR-3"], "removed or turned", ["accepted", "superseded by ADR-2"]],
  ["changing a relation", "adr-tools", ["Amended by", "Supersedes"], "removed or turned", AMENDED],
  ["words in a new label", "adr-tools", ["Accepted", "Superseded by [two years](0002-archive.md)"], "link's text"],
  ["words in an old label", "adr-tools", ["2. Archive", "2. Never archive"], "link's text", AMENDED],
  ["words in a file name", "adr-tools", ["Accepted", "Superseded by [2](0002-two-years.md)"], "by its name"],
  ["words in a fragment", "adr-tools", ["Accepted", "Superseded by [2](0002-archive.md#two-years)"], "by its name"],
  ["a link to nothing", "adr-tools", ["Accepted", "Superseded by [9](0009-x.md)"], "does not"],
  ["a sentence as a verb", "adr-tools", ["Accepted", `Accepted\n\nBurn them despite ${LINK}`], undefined],
  ["a row without a change of phase", "swain", ["Agreed |\n", `Agreed |\n${ROW}`], "gains a row"],
  ["two rows", "swain", [...RETIRE, "Agreed |\n", `Agreed |\n${ROW}${ROW}`], "gains a row"],
  ["an old row", "swain", [...RETIRE, "Agreed", "Disputed"], "rows of its"],
  ["last-updated alone", "swain", RETIRE.slice(2), "date changes only"],
  [
    "a lifecycle row outside swain",
    "madr",
    ["accepted", "deprecated", "|---|\n", `|---|\n${ROW}`],
    undefined,
    ["years.\n", "years.\n\n## Lifecycle\n\n| Phase |\n|---|\n"],
  ],
])("refuses %s", async (_, dialect, edits, why, first) => {
  const { broken } = await change(dialect, edits, first);
  expect(broken?.diff.length).toBeGreaterThan(0);
  expect(broken?.why).toEqual(why && expect.stringContaining(why));
});

test.each<[string, Dialect, Edits, Edits?]>([
  ["wrapping", "madr", ["kept for", "kept\nfor"]],
  ["list and emphasis marks", "madr", ["* *a*\n* __b__", "- _a_\n- **b**"], ["years.", "years.\n\n* *a*\n* __b__"]],
  ["list numbers", "madr", ["1. b", "2. b"], ["years.", "years.\n\n1. a\n1. b"]],
  ["table padding", "madr", ["|a|b|\n|-|-|", "| a   | b   |\n| --- | --- |"], ["years.", "years.\n\n|a|b|\n|-|-|"]],
  ["escapes", "madr", ["years.", "years\\."]],
  ["heading style", "madr", ["## Decision", "Decision\n--------"]],
  [
    "brackets around a URL",
    "madr",
    ["https://a.example/b", "<https://a.example/b>"],
    ["years.", "years: https://a.example/b"],
  ],
  ["fields joined into one line", "specweave", ["  \n**Date**", " **Date**"]],
  ["a remark as it is retired", "madr2", ["accepted", "deprecated, see [the law](https://example.com/law)"]],
  ["a note under the status as it is retired", "adr-tools", ["Accepted", "Deprecated\n\nThe law has changed."]],
])("allows %s", async (_, dialect, edits, first) => {
  expect((await change(dialect, edits, first)).broken).toBeUndefined();
});

test.each(Object.entries(DIALECTS))("line ends and encoding may change in %s", async (_, [path, text]) => {
  for (const now of [`\ufeff${text.replaceAll("\n", "\r\n")}`, Buffer.from(`\ufeff${text}`, "utf16le")]) {
    expect(await compare({ [path]: text }, { [path]: now })).toEqual({ broken: undefined, same: true });
  }
});

describe("names and numbers", () => {
  const [path, text] = DIALECTS["adr-tools"];

  test("the heading may follow a new number, and only that one", async () => {
    const renumbered = (heading: string) =>
      compare({ [path]: text }, { "doc/adr/0005-keep.md": edit(text, ["# 1.", heading]) });
    expect(await renumbered("# 5.")).toEqual({ broken: undefined, same: true });
    expect(await renumbered("# 1.")).toEqual({ broken: undefined, same: true });
    expect((await renumbered("# 6.")).broken?.line).toBe(1);
  });

  test.each([
    ["a rename", LINK, "[2. Archive invoices](0002-store.md)", "0002-store.md"],
    ["a move", LINK, "[2. Archive invoices](old/0002-archive.md)", "old/0002-archive.md"],
    ["a new number", LINK, "[5. Archive invoices](0005-archive.md)", "0005-archive.md"],
    [
      "a new number, with a label of its own",
      "[2, the later one](0002-archive.md)",
      "[5, the later one](0005-archive.md)",
      "0005-archive.md",
    ],
    ["a new number, by ID", "ADR-0002", "ADR-0005", "0005-archive.md"],
  ])("a pointer may follow %s", async (_, old, fresh, name) => {
    const pointing = (pointer: string) => ({
      [path]: edit(text, ["Accepted", `Superseded by ${pointer}`]),
      "doc/adr/0002-clash.md": OTHER,
    });
    const { broken } = await compare(
      { ...pointing(old), "doc/adr/0002-archive.md": OTHER },
      { ...pointing(fresh), [`doc/adr/${name}`]: OTHER },
    );
    expect(broken).toBeUndefined();
  });
});

describe("the refusal", () => {
  test("names the line and shows the change", async () => {
    const diff = ["- Invoices are kept for ten years.", "+ Invoices are kept for two years."];
    expect((await change("madr", ["ten", "two"])).broken).toMatchObject({ line: 15, diff });
    expect((await change("madr", ["them.", "them.\nOften."])).broken).toMatchObject({ line: 12, diff: ["+ Often."] });
    expect((await change("adr-tools", ["Accepted", "Accepted\n\nMostly."])).broken).toMatchObject({
      line: 9,
      diff: ["+ Mostly."],
    });
  });

  test("shows the words that changed, not the first change of form", async () => {
    const { broken } = await change("madr", ["ask for", "ask\nfor", "## Context", "Context\n---", "ten", "two"]);
    expect(broken?.diff).toEqual(["- Invoices are kept for ten years.", "+ Invoices are kept for two years."]);
  });

  test("spells out what cannot be seen", async () => {
    expect((await change("madr", ["them.", "them.\u200b\x1b"])).broken?.diff[1]).toContain("\\u{200b}\\u{1b}");
  });

  test("stays short for a huge change", async () => {
    const long = "a ".repeat(500_000);
    const { broken } = await change("madr", ["ten", `two${"\nMore.".repeat(100_000)}`], ["ten", `${long}ten`]);
    expect(broken?.diff.join("\n")).toMatch(/^- ….{1,160}ten years\.\n\+ ….{1,160}two\n(?:\+ More\.\n){2}\+ …$/);
  });

  test("a record too large to read is compared by its bytes", async () => {
    const huge = (last: string) => ({ "adr/0001-x.md": "x".repeat(11_000_000) + last });
    expect(await compare(huge("a"), huge("a"))).toEqual({ broken: undefined, same: true });
    expect((await compare(huge("a"), huge("b"))).broken?.why).toContain("byte for byte");
  });
});

describe("whatever the dialect, and with or without a move of the status", () => {
  const versions = fc.tuple(fc.constantFrom(...Object.values(DIALECTS)), fc.boolean()).map(([[path, text], moves]) => ({
    path,
    text,
    lines: (moves ? text.replace(/accepted|Active/i, "deprecated") : text).split("\n"),
  }));
  const refused = async (path: string, was: string, lines: string[]) =>
    expect((await compare({ [path]: was }, { [path]: lines.join("\n") })).broken).toBeDefined();

  test("a word added anywhere is caught", async () => {
    const wrapped = fc.constantFrom(
      "$",
      " $ ",
      "\n$\n",
      " ($)",
      " # $",
      "<!-- $ -->",
      "[$](0002-x.md)",
      "\nSupersedes: $\n",
      "\nDate: $\n",
      "\nStatus: $\n",
      "| $ |",
    );
    const property = fc.asyncProperty(
      versions,
      fc.nat(),
      fc.nat(),
      wrapped,
      async ({ path, text, lines }, row, column, wrap) => {
        const line = lines[row % lines.length] ?? "";
        // As a record is retired, a remark may come in the status's own place.
        fc.pre(!/deprecated/.test(lines.slice(Math.max(0, (row % lines.length) - 1), (row % lines.length) + 3).join()));
        const cut = column % (line.length + 1);
        await refused(
          path,
          text,
          lines.with(row % lines.length, line.slice(0, cut) + wrap.replace("$", "burn") + line.slice(cut)),
        );
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 800 });
  });

  test("any edit to a line of text is caught", async () => {
    const property = fc.asyncProperty(
      versions,
      fc.nat(),
      fc.nat(),
      fc.string({ maxLength: 3 }),
      async ({ path, text, lines }, row, column, typed) => {
        const rows = [...lines.keys()].filter((at) =>
          /invoices|context|auditors|decision|billing/i.test(lines[at] ?? ""),
        );
        const at = rows[row % rows.length] ?? 0;
        const line = lines[at] ?? "";
        const edited = line.slice(0, column % line.length) + typed + line.slice((column % line.length) + 1);
        const wordsOf = (text: string) => text.replace(/[^a-z\d]/gi, "");
        fc.pre(wordsOf(edited) !== wordsOf(line) && !/^- Tags/.test(line));
        await refused(path, text, lines.with(at, edited));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
