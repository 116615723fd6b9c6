import { expect, test } from "vitest";
import { planNewDelta } from "../../src/documents/capabilities/actions/new-delta.js";
import { livingPages } from "../../src/living/pages.js";
import { planClose } from "../../src/work/close/close.js";
import { planDone } from "../../src/work/close/done.js";
import { planReopen } from "../../src/work/reopen.js";
import { AT, acting, failing } from "../support/acting.js";
import { capability, deltaOf, renaming, requirement, SPEC, section } from "../support/capabilities.js";
import { increment, projectWith } from "../support/fixtures.js";
import { judged, rulesBroken } from "../support/judge.js";

const rows = (text: string) => requirement("Rows", text);
const OLD = requirement("Old");
const DELTA = deltaOf("0001-a");
const REMOVAL = section("REMOVED", "### Requirement: Old\n");

const done = (id: string) => (project, git) => planDone(project, git, id);
const reopen = (project, git) => planReopen(project, git, "1");
const after = async (files, action) => (await acting(files, action)).files;
const open = (delta: string, spec = capability(OLD)) => ({
  ...increment("0001-a", "active", "x"),
  [SPEC]: spec,
  [DELTA]: delta,
});
const second = (delta: string) => ({ ...increment("0002-b", "active", "x"), [deltaOf("0002-b")]: delta });

test.each([
  [
    "an addition is reworded",
    section("ADDED", rows("30 days.")),
    section("ADDED", rows("60 days.")),
    [OLD, rows("60 days.")],
  ],
  [
    "an addition loses a scenario",
    section("ADDED", requirement("Rows", "One.", ["Usual", "Rare"])),
    section("ADDED", rows("One.")),
    [OLD, rows("One.")],
  ],
  [
    "an addition becomes a modification",
    section("ADDED", rows("One.")),
    section("MODIFIED", rows("Two.")),
    [OLD, rows("Two.")],
  ],
  ["a removal stays", REMOVAL, REMOVAL, []],
  ["a removal is taken back", REMOVAL, "", [OLD]],
  ["a rename gets another name", renaming("Old", "New"), renaming("Old", "Newer"), [requirement("Newer")]],
])("after reopening, %s", async (_, draft, final, expected) => {
  const reopened = await after(await after(open(draft), done("1")), reopen);
  const spec = (await after({ ...reopened, [DELTA]: final }, done("1")))[SPEC];
  expect(spec).toBe((expected.length === 0 ? "---\nstatus: deprecated\n---\n\n" : "") + capability(...expected));
});

test("a deleted delta is taken back", async () => {
  const { [DELTA]: _, ...files } = await after(await after(open(section("ADDED", rows("One."))), done("1")), reopen);
  expect((await after(files, done("1")))[SPEC]).toBe(capability(OLD));
});

test("a later increment's change survives a second fold, and each keeps its credit", async () => {
  const first = await after(open(section("ADDED", rows("One. Two."))), done("1"));
  const both = await after({ ...first, ...second(section("MODIFIED", rows("One. Two. Three."))) }, done("2"));
  const reopened = await after(both, reopen);
  const again = await after({ ...reopened, [DELTA]: section("ADDED", rows("First. Two.")) }, done("1"));
  expect(again[SPEC]).toBe(capability(OLD, rows("First. Two. Three.")));
  for (const files of [reopened, again]) {
    const pages = await livingPages(await projectWith(files));
    expect(pages.find(({ path }) => path === "capabilities/export.md").markdown).toMatch(
      /Added by \[0001.*Changed by \[0002/,
    );
  }
});

test("a change to what another has removed since is refused, until it is taken out of the delta", async () => {
  const modified = (text: string) => section("MODIFIED", requirement("Old", text));
  const first = await after(open(modified("One."), capability(OLD, rows("One."))), done("1"));
  const reopened = await after(await after({ ...first, ...second(REMOVAL) }, done("2")), reopen);
  expect((await failing({ ...reopened, [DELTA]: modified("Two.") }, done("1"))).findings[0].message).toContain(
    "removed",
  );
  expect((await after({ ...reopened, [DELTA]: "" }, done("1")))[SPEC]).toBe(capability(rows("One.")));
});

test("an increment that was folded with no record can be reopened and changed", async () => {
  const delta = (text: string) => REMOVAL + section("ADDED", rows(text));
  const closed = { ...open(delta("One."), capability(rows("One."))), ...increment("0001-a", "completed", "x") };
  const reopened = await after(closed, reopen);
  expect((await after({ ...reopened, [DELTA]: delta("Two.") }, done("1")))[SPEC]).toBe(capability(rows("Two.")));
});

test("reopening leaves the archive and drops the closure; what was never folded is folded then", async () => {
  const abandoned = await after(open(REMOVAL, capability(OLD, rows("One."))), (project, git) =>
    planClose(project, git, "1", { kind: "abandon", reason: "Late" }),
  );
  const archived = Object.entries(abandoned).map(([path, text]) => [path.replace(`${AT}/`, `${AT}/_archive/`), text]);
  const { files, increments } = await acting(Object.fromEntries(archived), reopen);
  expect(increments).toMatchObject([{ path: `${AT}/0001-a`, open: true, reason: undefined }]);
  expect((await after(files, done("1")))[SPEC]).toBe(capability(rows("One.")));
  expect(await failing(increment("0001-a", "backlog"), reopen)).toMatchObject({ code: 1, rule: "wrong-status" });
});

test("an edit after the fold is reported, and a rewrapping is not", async () => {
  const closed = await after(open(section("ADDED", rows("It SHALL last 30 days."))), done("1"));
  expect(await rulesBroken(closed, { [DELTA]: closed[DELTA].replace("30", "60") })).toEqual(["delta-edited"]);
  expect(await rulesBroken(closed, { [DELTA]: closed[DELTA].replace(" 30", "\n30") })).toEqual([]);
  const linked = await after(open(section("ADDED", rows("See [it](../../../it.md)."))), done("1"));
  expect(await rulesBroken(linked, { [DELTA]: linked[DELTA].replace("../", "../../") })).not.toContain("delta-edited");
});

test.each([
  ["an addition", section("ADDED", rows("One."))],
  ["a modification", section("MODIFIED", requirement("Old", "It MUST work."))],
  ["a removal", section("ADDED", OLD.replace("Old", "Kept")) + REMOVAL],
])("%s that a merge drops is reported, and folded again", async (_, delta) => {
  const closed = await after(open(delta), done("1"));
  const dropped = { ...closed, [SPEC]: capability(OLD) };
  expect(await rulesBroken({ [SPEC]: capability(OLD) }, closed)).toEqual([]);
  expect(await rulesBroken({ [SPEC]: capability(OLD) }, dropped)).toContain("requirement-dropped");
  expect((await after(await after(dropped, reopen), done("1")))[SPEC]).toBe(closed[SPEC]);
});

test.each([
  ["another text", "It SHALL work. Reports are signed.", ["requirement-dropped"]],
  ["a correction by hand", "It SHALL work. It MUST answer within a second.", []],
])("a folded sentence that gives way to %s", async (_, text, rules) => {
  const modified = section("MODIFIED", requirement("Old", "It SHALL work. It MUST anser within a second."));
  const closed = await after(open(modified), done("1"));
  expect(await rulesBroken({}, { ...closed, [SPEC]: capability(requirement("Old", text)) })).toEqual(rules);
});

test("a requirement that leaves the spec is reported, unless a delta removes it", async () => {
  const closed = await after(open(section("ADDED", rows("One."))), done("1"));
  expect(await judged(closed, { [SPEC]: capability(OLD) })).toMatchObject([
    { rule: "requirement-dropped", path: SPEC },
  ]);
  const removed = await after({ ...closed, ...second(section("REMOVED", "### Requirement: Rows\n")) }, done("2"));
  expect(await rulesBroken({}, removed)).toEqual([]);
  expect((await after(await after(removed, reopen), done("1")))[SPEC]).toBe(capability(OLD));
});

test("sw new delta records the text, so that a change made meanwhile is merged or refused", async () => {
  const newDelta = (request) => (project) => planNewDelta(project, { capability: "Export", ...request });
  const files = { ...increment("0001-a", "active", "x"), [SPEC]: capability(rows("One. Two."), OLD) };
  const started = await after(files, newDelta({ modify: ["rows"], remove: ["export/old"] }));
  expect(started[DELTA]).toBe(`# Delta for export\n\n${section("MODIFIED", rows("One. Two."))}${REMOVAL.slice(0, -1)}`);
  const edited = { ...started, [DELTA]: started[DELTA].replace("One.", "Mine.") };
  const meanwhile = (text: string) => ({ ...edited, [SPEC]: capability(rows(text), OLD) });
  expect((await after(meanwhile("One. Yours."), done("1")))[SPEC]).toBe(capability(rows("Mine. Yours.")));
  expect((await failing(meanwhile("Yours. Two."), done("1"))).findings[0].fix).toContain("--seen Rows");
  const confirmed = await after(meanwhile("Yours. Two."), newDelta({ seen: ["Rows"] }));
  expect((await after(confirmed, done("1")))[SPEC]).toBe(capability(rows("Mine. Two.")));
  expect(await failing(files, newDelta({ modify: ["Row"] }))).toMatchObject({ code: 2, rule: "unknown-id" });
});

test("sw new delta adds to the sections that are there, and leaves what they name", async () => {
  const files = open(
    section("MODIFIED", rows("Mine.")) + section("ADDED", requirement("New")),
    capability(rows("One."), OLD),
  );
  const extended = await after(files, (project) =>
    planNewDelta(project, { capability: "export", modify: ["Rows", "Old"] }),
  );
  expect(extended[DELTA]).toBe(section("MODIFIED", rows("Mine."), OLD) + section("ADDED", requirement("New")));
});

test("a delta under another case or Unicode form is folded into the capability", async () => {
  const path = SPEC.replace("export", "caf\u00e9");
  const files = { ...increment("0001-a", "active", "x"), [path]: capability(OLD) };
  const delta = section("ADDED", rows("One."));
  expect((await after({ ...files, [deltaOf("0001-a", "Cafe\u0301")]: delta }, done("1")))[path]).toContain("One.");
  const twins = { ...files, [deltaOf("0001-a", "CAF\u00c9")]: delta, [deltaOf("0001-a", "caf\u00e9")]: delta };
  expect((await failing(twins, done("1"))).findings.map(({ rule }) => rule)).toContain("delta-conflict");
});

test.each(["specs/export.md", "specs/spec.md", "specs/export/SPEC.md", "spec/export/spec.md", "plan.md"])(
  "a delta in %s is named",
  async (name) => {
    const path = `${AT}/0001-a/${name}`;
    const { findings } = await acting({ ...increment("0001-a", "active", "x"), [path]: REMOVAL }, done("1"));
    expect(findings).toMatchObject([{ rule: "delta-misplaced", path }]);
  },
);

test("a damaged record stops the fold", async () => {
  const files = { ...open(REMOVAL), [`${AT}/0001-a/deltas.json`]: "<<<<<<< HEAD" };
  expect(await failing(files, done("1"))).toMatchObject({ code: 1, rule: "delta-conflict" });
});
