import { describe, expect, it } from "vitest";
import { planSync } from "../../src/living/sync.js";
import { planArchive } from "../../src/work/archive.js";
import { planDone } from "../../src/work/close/done.js";
import { planNext } from "../../src/work/next.js";
import { AT, acting, failing } from "../support/acting.js";
import { increment, record } from "../support/fixtures.js";

const done = (id?, archive?) => (project, around) => planDone(project, around, id, archive);
const next =
  (title?, request = {}) =>
  (project, around) =>
    planNext(project, around, title, request);
const archive =
  (...ids) =>
  (project, around) =>
    planArchive(project, around, ids);
const statuses = ({ increments }) => increments.map(({ status }) => status);
const stale = async ({ files }) => (await acting(files, planSync)).result.changed;

const SPEC = `${AT}/0001-a/spec.md`;
const SUMMARY = `${AT}/0001-a/COMPLETION-SUMMARY.md`;
const finished = increment("0001-a", "active", "x-");

describe("done", () => {
  it("lists each open task and criterion at its line", async () => {
    const spec = "# A\n- [x] **AC-01**: Met\n- [ ] **AC-02**: Not met\n- **AC-03**: No box\n";
    const { code, findings } = await failing({ ...increment("0001-a", "active", "x "), [SPEC]: spec }, done());
    expect(code).toBe(1);
    expect(findings).toMatchObject([
      { rule: "increment-unfinished", path: `${AT}/0001-a/tasks.md`, line: 6 },
      { rule: "increment-unfinished", path: SPEC, line: 3, fix: expect.stringContaining("--move") },
    ]);
  });

  it("refuses an increment with no task, and one that is not open", async () => {
    expect((await failing(increment("0001-a", "active", ""), done())).rule).toBe("increment-unfinished");
    expect((await failing(increment("0001-a", "completed", "x"), done("1"))).rule).toBe("wrong-status");
  });

  it.each([false, true])("leaves the living docs up to date (archive: %s)", async (toArchive) => {
    const after = await acting(finished, done(undefined, toArchive));
    expect(after.increments).toMatchObject([{ status: "completed", shelf: toArchive ? "_archive" : "" }]);
    expect(after.files[`${after.result}/COMPLETION-SUMMARY.md`]).toMatch(/2026-03-14.*T-002: Part 2 \(skipped\)/s);
    expect(await stale(after)).toEqual([]);
  });

  it("leaves the living docs to CI if told to", async () => {
    const { edits } = await acting({ ...finished, ".specweave/config.json": '{"living":{"onDone":false}}' }, done());
    expect(edits.map(({ path }) => path)).toEqual([`${AT}/0001-a/metadata.json`, SUMMARY]);
  });

  it("replaces a summary only as long as no person has written in it", async () => {
    const generated = (await acting(finished, done())).files[SUMMARY];
    const again = async (summary) =>
      (await acting({ ...increment("0001-a", "active", "xxx"), [SUMMARY]: summary }, done())).files[SUMMARY];
    expect(await again(generated)).toContain("T-003");
    for (const own of ["# Notes\n", "", `${generated}More.\n`, generated.replace("Part 1", "The hard part")]) {
      expect(await again(own)).toBe(own);
    }
  });

  it("closes an increment that has only ticked tasks to show for its status", async () => {
    const files = { [SPEC]: "# A\n", [`${AT}/0001-a/tasks.md`]: "- [x] Step\n" };
    expect((await acting(files, done("1"))).increments[0].metadata.status).toBe("completed");
  });
});

describe("next", () => {
  const waiting = { ...finished, ...increment("0002-b", "backlog"), ...increment("_backlog/0003-c", "backlog") };

  it.each([
    [undefined, ["completed", "active", "backlog"]],
    ["3", ["completed", "backlog", "active"]],
    ["increment _backlog/0003-c", ["completed", "backlog", "active"]],
    ["Import orders", ["completed", "backlog", "backlog", "active"]],
  ])("with the title %s", async (title, expected) => {
    const after = await acting(waiting, next(title));
    expect(statuses(after)).toEqual(expected);
    expect(await stale(after)).toEqual([]);
  });

  it("does the half that there is to do", async () => {
    expect(statuses(await acting(finished, next()))).toEqual(["completed"]);
    expect(statuses(await acting(increment("0002-b", "backlog"), next()))).toEqual(["active"]);
    expect((await failing({}, next())).code).toBe(2);
  });

  it("is refused whole", async () => {
    expect((await failing(increment("0001-a"), next("More"))).rule).toBe("increment-unfinished");
    expect((await failing(finished, next("12"))).code).toBe(2);
    expect((await failing(finished, next(undefined, { task: ["Step"] }))).code).toBe(2);
  });
});

describe("archive", () => {
  const mixed = {
    ...increment("0001-a", "completed", "x"),
    ...increment("0002-b", "abandoned"),
    ...increment("0003-c", "paused"),
    ...increment("0004-d", "backlog"),
  };

  it("takes every closed increment, and makes no living docs where there were none", async () => {
    const { increments, edits } = await acting(mixed, archive());
    expect(increments.map(({ shelf }) => shelf)).toEqual(["_archive", "_archive", "", ""]);
    expect(edits.map(({ kind }) => kind)).toEqual(["move", "move"]);
  });

  it("refuses all if one is not closed", async () => {
    const { code, findings } = await failing(mixed, archive("1", "3", "4"));
    expect([code, findings.map(({ path }) => path)]).toEqual([1, [`${AT}/0003-c`, `${AT}/0004-d`]]);
  });

  it("mends links in both directions, also in a sealed record", async () => {
    const link = `[spec](../../${SPEC})`;
    const synced = await acting(
      {
        ...mixed,
        [SPEC]: "# A\n\n[b](../0002-b/spec.md) [c](../0003-c/spec.md) [own](tasks.md)\n",
        "docs/adr/0001-sealed.md": record("accepted", link),
        "docs/adr/0002-open.md": record("proposed", link),
      },
      planSync,
    );
    const wide = (text) => Buffer.from(`\ufeff[a]: ${text}\r\n`, "utf16le");
    const after = await acting({ ...synced.files, "README.md": wide(SPEC) }, archive("1", "2", "0001"));
    const moved = `${AT}/_archive/0001-a/spec.md`;
    expect(after.files[moved]).toBe("# A\n\n[b](../0002-b/spec.md) [c](../../0003-c/spec.md) [own](tasks.md)\n");
    expect(after.bytes["README.md"]).toEqual(wide(moved));
    expect(after.files["docs/adr/0002-open.md"]).toContain(`(../../${moved})`);
    expect(after.files["docs/adr/0001-sealed.md"]).toBe(record("accepted", `[spec](../../${moved})`));
    expect(after.findings).toEqual([]);
    expect(await stale(after)).toEqual([]);
  });
});
