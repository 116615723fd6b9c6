import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { projectOf } from "../../../src/base/project/project.js";
import { preview } from "../../../src/base/snapshot/edits.js";
import { oneLine } from "../../../src/base/text/text.js";
import { planNew } from "../../../src/documents/decisions/actions/new.js";
import { planStatus } from "../../../src/documents/decisions/actions/status.js";
import { planAmend, planSupersede } from "../../../src/documents/decisions/actions/successor.js";
import { allDecisions, findDecision } from "../../../src/documents/decisions/decisions.js";
import { brokenSeal } from "../../../src/documents/decisions/rules/seal/seal.js";
import { mayApply } from "../../../src/documents/decisions/standing.js";
import { projectWith, record } from "../../support/fixtures.js";
import { repository } from "../../support/sandbox.js";

const now = new Date(2026, 4, 6, 23, 30);
const { dir } = repository();
const BODY = "\n\n## Decision\n\nCache prices.\n";
const SWAIN = `---\ntitle: Cache\nartifact: ADR-007\nstatus: Active\nlast-updated: 2026-01-02\n---\n\n# Cache${BODY}\n## Lifecycle\n\n| Phase | Date | Commit | Notes |\n|--|--|--|--|\n| Active | 2026-01-02 | — | Agreed |`;

/** Plans an action on a project in memory, and returns the project that it would leave. */
async function run(project, action) {
  const plan = await withRepository(dir, (repo) => action(repo, project));
  const after = projectOf((await preview(project.files, plan.edits)).files, project.config);
  return { ...plan, after, decision: await findDecision(after, plan.result.path) };
}

const create = (project, request) =>
  run(project, (repo) => planNew(repo, project, { status: "proposed", now, ...request }));
const move = (project, id, status) => run(project, () => planStatus(project, id, status, now));
const supersede = (project, id, status = "accepted", title = "Drop it") =>
  run(project, (repo) => planSupersede(repo, project, id, { title, status, now }));

const DIALECTS = [
  ["madr", "docs/decisions/007-cache.md", record(), "docs/decisions/008-drop-it.md"],
  [
    "madr2",
    "docs/adr/0007-cache.md",
    `# Cache\n\n* Status: accepted\n* Date: 2026-01-02${BODY}`,
    "docs/adr/0008-drop-it.md",
  ],
  [
    "adr-tools",
    "doc/adr/0007-cache.md",
    `# 7. Cache\n\nDate: 2026-01-02\n\n## Status\n\nAccepted${BODY}`,
    "doc/adr/0008-drop-it.md",
  ],
  ["log4brains", "docs/adr/20260102-cache.md", `# Cache\n\n- Date: 2026-01-02${BODY}`, "docs/adr/20260506-drop-it.md"],
  [
    "specweave",
    "adr/adr-0007-cache.md",
    `# ADR-0007: Cache\n\n**Status**: ✅ Accepted (v2)\n**Date**: 2026-01-02${BODY}`,
    "adr/adr-0008-drop-it.md",
  ],
  ["design-plugin", "docs/adrs/ADR-0007-cache.md", record(), "docs/adrs/ADR-0008-drop-it.md"],
  ["swain", "docs/adr/Active/(ADR-007)-Cache.md", SWAIN, "docs/adr/Active/(ADR-008)-Drop-It.md"],
];

describe.each(DIALECTS)("%s", (dialect, path, text, next) => {
  const start = () => projectWith({ [path]: text });

  test("a new record follows the folder, the numbering and the dialect", async () => {
    const { decision } = await create(await start(), { title: "Drop it", status: "accepted" });
    expect(decision).toMatchObject({ path: next, date: "2026-05-06", text: { dialect }, problems: [] });
  });

  test("the old record is marked, within its seal, only when its successor is accepted", async () => {
    const project = await start();
    const proposed = await supersede(project, path, "proposed");
    expect((await proposed.after.files.read(path)).toString()).toBe(text);
    const { after, decision } = await move(proposed.after, proposed.decision.id, "accepted");
    const [old] = decision.supersedes;
    expect([decision.path, decision.text.dialect, old.status]).toEqual([next, dialect, "superseded"]);
    expect(await brokenSeal(await findDecision(project, path), old, after)).toBeUndefined();
    expect((await supersede(project, path)).decision.supersedes[0].document.text).toBe(old.document.text);
  });

  test("an amendment leaves the old record in force", async () => {
    const project = await start();
    const { after, decision } = await run(project, (repo) =>
      planAmend(repo, project, path, { title: "Drop it", status: "accepted", now }),
    );
    expect(decision.amends.map((each) => each.path)).toEqual([path]);
    expect((await allDecisions(after)).map(mayApply)).toEqual([true, true]);
  });

  test("a title stays as it was typed", async () => {
    const project = await start();
    const pieces = fc.constantFrom(
      '"',
      "'",
      "\\",
      "$&",
      ": ",
      " #",
      "缓存",
      "<!--",
      "[a](b)",
      "]",
      "{{date}}",
      "|",
      "`",
      "*",
      " ",
    );
    const titles = fc.array(pieces, { maxLength: 6 }).map((parts) => oneLine(`Use ${parts.join("")}`));
    const keeps = async (title) => {
      const { decision } = await supersede(project, path, "accepted", title);
      expect([decision.title, decision.text.fields.title ?? title, decision.problems]).toEqual([title, title, []]);
    };
    await fc.assert(fc.asyncProperty(titles, keeps), { numRuns: 7 });
  });
});

test("swain moves a record's folder with its attachments, and adds a lifecycle row", async () => {
  const from = "docs/adr/Active/(ADR-007)-Cache";
  const project = await projectWith({ [`${from}/(ADR-007)-Cache.md`]: SWAIN, [`${from}/load.csv`]: "1" });
  const { after, decision } = await move(project, "7", "deprecated");
  const retired = SWAIN.replace("Active\nlast-updated: 2026-01-02", "Retired\nlast-updated: 2026-05-06");
  expect(decision.document.text).toBe(`${retired}\n| Retired | 2026-05-06 | — | — |`);
  expect(await after.files.list("docs/adr/Retired/(ADR-007)-Cache")).toHaveLength(2);
  expect(await after.files.list("docs/adr")).toHaveLength(1);
});

test.each([
  [{}, ".specweave/docs/internal/architecture/adr/0001-drop-it.md"],
  [{ ".adr-dir": "notes/why\n" }, "notes/why/0001-drop-it.md"],
  [{ ".log4brains.yml": "project:\n  adrFolder: ./log\n" }, "log/20260506-drop-it.md"],
  [{ ".specweave/config.json": '{ "decisions": { "folders": ["why"] } }' }, "why/0001-drop-it.md"],
  [{ "docs/decisions/adr-template.md": "# Title\n" }, "docs/decisions/0001-drop-it.md"],
  [{ "adr/1-a.md": record(), "doc/adr/01-a.md": record(), "doc/adr/99-b.md": record() }, "doc/adr/100-drop-it.md"],
  [{ "adr/0001-a.md": record(), "adr/0002-b.md": record(), "adr/adr-0003-c.md": record() }, "adr/adr-0004-drop-it.md"],
  [{ "adr/2026-05-06-drop-it.md": record() }, "adr/2026-05-06-drop-it-2.md"],
])("the folder and name of a new record: %#", async (files, path) => {
  expect((await create(await projectWith(files), { title: "Drop it" })).decision.path).toBe(path);
});

test("a successor names the right one of two records that share a number", async () => {
  const project = await projectWith({ "adr/0001-a.md": record(), "adr/0001-b.md": record() });
  const { after } = await supersede(project, "0001-b");
  expect((await allDecisions(after)).map(mayApply)).toEqual([true, false, true]);
});

test("an edit keeps the file's encoding", async () => {
  const utf16 = (status) => Buffer.from(`\ufeff${record(status).replaceAll("\n", "\r\n")}`, "utf16le");
  const { decision } = await move(await projectWith({ "adr/0001-a.md": utf16("proposed") }), "1", "accepted");
  expect(decision.document.bytes).toEqual(utf16("accepted"));
});

test.each([
  ["accepted", "rejected", "It can become deprecated or superseded."],
  ["rejected", "accepted", "That status is final."],
])("%s cannot become %s", async (from, to, message) => {
  await expect(move(await projectWith({ "adr/0001-a.md": record(from) }), "1", to)).rejects.toThrow(message);
});

test("a command allows each change of status that the seal allows by hand, and no other", async () => {
  const inStatus = (status) => projectWith({ "adr/0001-a.md": record(status) });
  const allowed: string[] = [];
  for (const from of ["proposed", "accepted", "rejected", "deprecated"]) {
    for (const to of ["accepted", "rejected", "deprecated"].filter((status) => status !== from)) {
      const before = await inStatus(from);
      const after = await inStatus(to);
      const byHand = !(await brokenSeal(await findDecision(before, "1"), await findDecision(after, "1"), after));
      const byCommand = await move(before, "1", to).then(Boolean, () => false);
      expect(byCommand, `${from} to ${to}`).toBe(byHand);
      if (byCommand) allowed.push(`${from} to ${to}`);
    }
  }
  expect(allowed).toEqual([
    "proposed to accepted",
    "proposed to rejected",
    "proposed to deprecated",
    "accepted to deprecated",
  ]);
});

test("nothing is written that would break the seal or not read back", async () => {
  const project = await projectWith({
    "adr/0001-a.md": "# Cache\n\n| By | Status | Date |\n|--|--|--|\n| ops | on hold | 2026-01-02 |\n",
    ".specweave/templates/decisions/madr.md": "# {{title}}\n",
  });
  await expect(move(project, "1", "accepted")).rejects.toThrow("cannot be changed safely");
  await expect(create(project, { title: "Drop it", folder: "docs/adr" })).rejects.toThrow("would not show the status");
});
