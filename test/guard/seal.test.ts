import { describe, expect, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { audit } from "../../src/guard/audit/audit.js";
import { planCorrect } from "../../src/guard/correct.js";
import { perform } from "../../src/guard/perform.js";
import { planWaive } from "../../src/guard/waive.js";
import { errorsIn, findingsIn } from "../support/checking.js";
import { increment, record } from "../support/fixtures.js";
import { judged, settings, waiver, without } from "../support/judge.js";
import { DECISIONS, decision, NEEDS } from "../support/needs.js";
import { project } from "../support/sandbox.js";

const PATH = "docs/adr/0001-invoices.md";
const SEALED = ["decision-sealed"];
const saying = (text, status = "accepted", fields = "") => ({ [PATH]: record(status, text, fields) });
const MERGED = {
  ...settings({ decisions: { seal: "merged", corrections: true } }),
  ".specweave/specwarden.json": "{}",
};

const shown = (findings) => findings.map(({ severity, rule, message }) => `${severity} ${rule}: ${message}`);
const audited = (repo) => withRepository(repo.dir, (opened) => audit(opened));
const act = (repo, action) => withRepository(repo.dir, (opened) => perform(opened, (now) => action(opened, now)));
const correct = (repo) => act(repo, (opened) => planCorrect(opened, { subjects: [], reason: "Spelling" }));
const waive = (repo) =>
  act(repo, (opened, now) => planWaive(opened, now, { rule: "decision-sealed", paths: [PATH], reason: "Seen" }));

const NEIGHBOUR = { "docs/adr/0002-other.md": record("accepted", "Other.") };
const POINTING = saying("A", "accepted", "amended-by: ADR-0002\n");
const rival = (number, fields = "") => ({
  [`docs/adr/000${number}-r.md`]: record("accepted", `R${number}`, `supersedes: ADR-0001\n${fields}`),
});
const SUPERSEDED = { ...saying("A", "superseded by ADR-0002"), ...rival(2) };
const HIDING = "# A\n\n<!--\n\n:status: proposed\n\n-->\n\n## Status\n\nAccepted\n";
const TASKS = ".specweave/increments/0001-a/tasks.md";
const done = increment("0001-a", "completed", "x");

test.each([
  [
    "a link follows its file",
    { ...saying("[a](../a.md)"), "docs/a.md": "A" },
    { ...saying("[a](../b/c.md)"), "docs/a.md": null, "docs/b/c.md": "A" },
    [],
  ],
  [
    "a link turns to another file",
    { ...saying("[a](../a.md)"), "docs/a.md": "A" },
    { ...saying("[a](../c.md)"), "docs/c.md": "A" },
    [/^error/],
  ],
  [
    "a whole series moves, with its links",
    { ...saying("[a](../../a.md)"), "a.md": "" },
    { [PATH]: null, "adr/0001-invoices.md": record("accepted", "[a](../a.md)") },
    [],
  ],
  [
    "one record moves to another series",
    { ...saying("A"), ...NEIGHBOUR },
    { [PATH]: null, "adr/0001-invoices.md": record("accepted", "A") },
    [/^warning .*another series/],
  ],
  [
    "a key of the team's own changes",
    { ...saying("A"), ...settings({ decisions: { freeKeys: ["team"] } }) },
    saying("A", "accepted", "team: web\n"),
    [],
  ],
  [
    "another extension makes it read as a proposal",
    { [PATH]: HIDING },
    { [PATH]: null, [PATH.replace(".md", ".adoc")]: HIDING },
    [/^error .*ADR-0001 is accepted/],
  ],
  ["trailing space goes", saying("A \n  \nB"), saying("A\n\nB"), []],
  ["a blank line in code loses its spaces", saying("```\na\n  \nb\n```"), saying("```\na\n\nb\n```"), [/^error/]],
  ["covers changes", saying("A"), saying("A", "accepted", "covers: [src]\n"), [/^warning .*other code/]],
  [
    "a picture changes",
    { ...saying("![x](a.png)"), "docs/adr/a.png": "1" },
    { "docs/adr/a.png": "2" },
    [/^warning .*picture/],
  ],
  [
    "a picture that no record shows changes",
    { ...saying("a.png"), "docs/adr/a.png": "1" },
    { "docs/adr/a.png": "2" },
    [],
  ],
  [
    "a proposal that is pointed to goes",
    { ...POINTING, "docs/adr/0002-x.md": record("proposed") },
    { "docs/adr/0002-x.md": null },
    [/^warning .*is gone/],
  ],
  ["an empty record is sealed", {}, saying("<!-- Why? -->"), [/^warning .*template/]],
  [
    "a setting frees a record, alone",
    saying("A"),
    settings({ ignore: [PATH] }),
    [/ignore gains/, /^warning policy-loosened.*ADR-0001/],
  ],
  [
    "a setting frees a record, among other changes",
    saying("A"),
    { ...settings({ ignore: [PATH] }), "a.js": "" },
    [/ignore gains/, /^error decision-sealed.*ADR-0001/],
  ],
  ["a second successor arrives", SUPERSEDED, rival(3), [/^warning rival-successors: ADR-0002 and ADR-0003/]],
  ["a second successor names the first", SUPERSEDED, rival(3, "related: ADR-0002\n"), []],
  [
    "AsciiDoc gains trailing space",
    { "adr/0001-a.adoc": "= A\n\nWe do.\n" },
    { "adr/0001-a.adoc": "= A\r\n\r\nWe do. \r\n" },
    [],
  ],
  [
    "AsciiDoc is wrapped",
    { "adr/0001-a.adoc": "= A\n\nWe do.\n" },
    { "adr/0001-a.adoc": "= A\n\nWe\ndo.\n" },
    [/^error/],
  ],
  [
    "a waiver is formatted",
    waiver("0002-b"),
    Object.fromEntries(
      Object.entries(waiver("0002-b")).map(([path, text]) => [path, JSON.stringify(JSON.parse(text), null, 4)]),
    ),
    [],
  ],
  [
    "a forced increment is renumbered after its waiver",
    increment("0001-a"),
    { ...increment("0003-b"), ...waiver("0002-b") },
    [],
  ],
  [
    "an increment closes with its tasks removed",
    increment("0001-a"),
    { ...done, [TASKS]: "" },
    [/^error increment-unfinished/],
  ],
  [
    "it closes with one open task removed",
    increment("0001-a", "active", "x "),
    done,
    [/^warning .*1 open task is gone/],
  ],
  [
    "it closes with a task that cannot be read",
    increment("0001-a"),
    { ...done, [TASKS]: "- [x] A\n\n[ ] B\n" },
    [/^error increment-unfinished/, /^warning unreadable/],
  ],
  [
    "other work takes its number",
    increment("0001-a"),
    {
      ...without(increment("0001-a")),
      ...increment("0001-z"),
      ".specweave/increments/0001-z/tasks.md": "- [ ] Else\n",
    },
    [/^error .*0001-a is deleted/],
  ],
])("%s", async (_, files, changes, expected) => {
  expect(shown(await judged(files, changes))).toEqual(expected.map((each) => expect.stringMatching(each)));
});

describe("the bounds of a correction", () => {
  const isOffered = async (from, to) => {
    const [refusal] = await judged({ ...MERGED, ...saying(from) }, saying(to));
    return refusal.fix.includes("sw adr correct");
  };

  test.each([
    ["We recieve it", "We receive it"],
    ["teh end", "the end"],
    ["It occured", "It occurred"],
    ["the the end", "the end"],
    ["Use a index", "Use an index"],
    ["use postgres,", "Use **Postgres**."],
    ["code-sharing", "codesharing"],
    ["Call MakeRow", "Call `MakeRow`"],
    ["[a](https://a.example)", "[a](https://b.example)"],
    ["https://a.example", "https://b.example"],
  ])("%s may become %s", async (from, to) => expect(await isOffered(from, to)).toBe(true));

  test.each([
    ["10 years", "20 years"],
    ["1.5 s", "15 s"],
    ["-5 degrees", "5 degrees"],
    ["sixty days", "sixth days"],
    ["x < 5", "x > 5"],
    ["Use TCP", "Use TPC"],
    ["8 MB", "8 Mb"],
    ["We can do it", "We can't do it"],
    ["It is not not so", "It is not so"],
    ["We MUST", "We must"],
    ["It is safe", "It is unsafe"],
    ["It is atypical", "It is a typical"],
    ["include", "exclude"],
    ["We read it", "We real it"],
    ["Take option A now", "Take option now"],
    ["Go east. Stop here.", "Stop here. Go east."],
    ["`recieve`", "`receive`"],
    ["We do", "We ~~do~~"],
    ["We do", "We <!-- do -->"],
    ["我们使用", "我们不用"],
  ])("%s may not become %s", async (from, to) => expect(await isOffered(from, to)).toBe(false));
});

test("corrections pass with a warning, do not add up, and excuse only what they record", async () => {
  const repo = project({ ...MERGED, ...saying("Use the master copy, seperately.") });
  repo.replace(PATH, "master", "matter");
  expect((await correct(repo)).result).toMatchObject([{ id: "ADR-0001", changes: [{ old: "master", new: "matter" }] }]);
  expect(await findingsIn(repo, "worktree")).toMatchObject([
    { severity: "warning", diff: [expect.stringContaining("master"), expect.stringContaining("matter")] },
  ]);
  expect(await errorsIn(repo.replace(PATH, "seperately", "separately"), "worktree")).toEqual(SEALED);
  await correct(repo);
  const commit = repo.commit();
  expect(await audited(repo)).toMatchObject({ findings: [], corrections: [{ commit }, { commit }] });
  await expect(correct(repo.replace(PATH, "matter", "mattered"))).rejects.toThrow(/more than a slip/);
  expect(await errorsIn(repo.write(saying("Use the master copy, seperately.")), "worktree")).toEqual(SEALED);
  repo.git("restore", ".");
  repo.remove(".specweave/corrections");
  expect(await errorsIn(repo, "worktree")).toEqual([...SEALED, ...SEALED]);
});

test("a sphinx-needs decision is corrected like any other, and only where the base allows it", async () => {
  const misspelt = { ...NEEDS, [DECISIONS]: decision("DEC_001", { rationale: "It is nessary" }) };
  await expect(correct(project(misspelt).write(MERGED))).rejects.toThrow(/allows no corrections/);
  const repo = project({ ...MERGED, ...misspelt }).replace(DECISIONS, "nessary", "necessary");
  await correct(repo);
  expect(await errorsIn(repo, "worktree")).toEqual([]);
});

describe('under "merged"', () => {
  function reviewed() {
    const repo = project({ ...MERGED, ...NEIGHBOUR });
    repo.git("switch", "-qc", "work");
    repo.write(saying("A")).commit();
    return repo.write(saying("B"));
  }

  test("review may reword what only the branch has decided, but not what the trunk holds", async () => {
    const repo = reviewed();
    expect(shown(await findingsIn(repo, "worktree"))).toEqual([expect.stringMatching(/^warning .*main does not hold/)]);
    repo.commit();
    expect(await findingsIn(repo, "main..work")).toEqual([]);
    expect(await errorsIn(repo.replace("docs/adr/0002-other.md", "Other", "Else"), "worktree")).toEqual(SEALED);
  });

  test("the audit knows a rebase merge, and after a fast-forward takes a waiver that lets nothing in", async () => {
    const rebased = reviewed();
    rebased.commit("--date=2026-01-01T10:00:00Z");
    rebased.git("switch", "-qC", "main");
    expect((await audited(rebased)).findings).toMatchObject([{ state: "revised", severity: "warning" }]);

    const repo = reviewed();
    repo.commit();
    repo.git("switch", "-qC", "main");
    expect((await audited(repo)).findings).toMatchObject([
      { state: "standing", fix: expect.stringContaining("sw waive") },
    ]);
    await waive(repo);
    repo.commit();
    expect(await errorsIn(repo, "HEAD^..HEAD")).toEqual([]);
    expect((await audited(repo)).findings).toMatchObject([{ state: "waived" }]);
    await expect(waive(repo.write(saying("C")))).rejects.toThrow(/allows no waiver/);
  });
});

test("a waived edit still passes once its status has moved on", async () => {
  const repo = project({ ...saying("The key is hunter2."), ...settings({ waivers: { allow: SEALED } }) });
  await waive(repo.write(saying("The key is gone.")));
  repo.commit();
  repo.write(saying("The key is gone.", "deprecated")).commit();
  expect(await findingsIn(repo, "HEAD~2..HEAD")).toMatchObject([{ severity: "warning" }]);
});

test("a request follows a record that the base renamed, and warns of a conflict", async () => {
  const text = (last, status = "proposed") => record(status, `One.\n\nTwo.\n\nThree.\n\n${last}`);
  const repo = project({ ...MERGED, [PATH]: text("A"), "notes.md": "A" });
  repo.git("branch", "work");
  repo.write({ "docs/adr/0001-keep.md": text("A", "accepted"), "notes.md": "B" }).remove(PATH);
  repo.commit();
  repo.git("switch", "-q", "work");
  const commit = repo.write({ [PATH]: text("B"), "notes.md": "C" }).commit();
  expect(await findingsIn(repo, "main..work")).toMatchObject([
    { rule: "decision-sealed", path: "docs/adr/0001-keep.md", diff: ["- A", "+ B"], commit },
    { rule: "merge-conflict", severity: "warning", path: "notes.md" },
  ]);
});
