import { posix } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadRecord } from "../../../src/documents/decisions/decisions.js";
import { brokenSeal, frozenText } from "../../../src/documents/decisions/rules/seal/seal.js";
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
  ["the final newline", "madr", ["years.\n", "years."]],
])("allows %s", async (_, dialect, edits, first) => {
  expect(await change(dialect, edits, first)).toEqual({ broken: undefined, same: true });
});

test.each<[string, Dialect, Edits, string | undefined, Edits?]>([
  ["a word", "madr", ["ten", "two"], undefined],
  ["a trailing space", "madr", ["years.", "years. "], undefined],
  ["a blank line in the text", "madr", ["them.\n", "them.\n\n"], "blank lines"],
  ["another field", "madr", ["billing", "sales"], undefined],
  ["a new field beside a move", "madr", ["accepted", "deprecated\nreason: too costly"], undefined],
  ["text beside a move", "adr-tools", ["Accepted", "Deprecated\n\nKeep them for two years."], undefined],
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
  ["words after the status", "madr2", ["accepted", "deprecated, keep them two years"], "other words"],
  ["words after a successor", "madr2", ["accepted", "superseded by ADR-2, never archive invoices"], "other words"],
  ["a YAML comment", "madr", ["accepted", "deprecated # two years"], "other words"],
  ["a YAML continuation", "madr", ["accepted", "deprecated\n  two years"], "other words"],
  ["an HTML comment", "madr2", ["accepted", "deprecated <!-- two years -->"], "other words"],
  ["a changed remark", "specweave", ["Accepted (for now)", "Deprecated (for good)"], "other words"],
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
  ["a link title", "madr2", ["accepted", 'superseded by [2](0002-archive.md "two years")'], "other words"],
  ["a link to the web", "madr2", ["accepted", "superseded by [2](https://example.com/x)"], "other words"],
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
    expect((await change("madr", ["ten", "two"])).broken).toEqual({ line: 15, diff });
    expect((await change("madr", ["them.", "them.\nOften."])).broken).toEqual({ line: 12, diff: ["+ Often."] });
    expect((await change("adr-tools", ["Accepted", "Accepted\n\nMostly."])).broken).toEqual({
      line: 9,
      diff: ["+ Mostly."],
    });
  });

  test("spells out what cannot be seen", async () => {
    expect((await change("madr", ["them.", "them. "])).broken?.diff[1]).toBe("+ Auditors·ask·for·them.·");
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
        fc.pre(edited !== line);
        await refused(path, text, lines.with(at, edited));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
