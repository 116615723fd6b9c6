import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addTask } from "../../../src/documents/increments/actions/tasks.js";
import { readLedger } from "../../../src/documents/increments/ledger.js";
import { planClose } from "../../../src/work/close/close.js";
import { planDone } from "../../../src/work/close/done.js";
import { AT, acting, failing } from "../../support/acting.js";
import { lines, marking, onlyIn } from "./layouts/support.js";

const FOLDER = `${AT}/0001-export`;
const LEDGER = `${FOLDER}/ledger.jsonl`;
const SPEC = `${FOLDER}/spec.md`;

const event = (e: string, by: string, hour: number, more = {}) =>
  JSON.stringify({ t: "T-01", e, by, at: new Date(Date.UTC(2026, 2, 1, hour)).toISOString(), ...more });
const RAN = { evidence: "ran" };

const spec = lines(
  "# Export",
  "## Acceptance Criteria",
  "- [ ] AC-01: Every row",
  "- [ ] AC-02: Quotes",
  "## Tasks",
  "### T-01 Write",
  "- AC: AC-01 | Files: a.ts | Test: npm test",
  "### T-02 Escape",
  "- AC: AC-02",
  "",
  "## Notes",
);
const increment = (...events: string[]) => ({
  [SPEC]: spec,
  [`${FOLDER}/metadata.json`]: '{ "status": "active" }\n',
  ...(events.length > 0 && { [LEDGER]: events.join("\n") }),
});

describe("the state of a task", () => {
  it.each([
    ["done needs evidence", [event("done", "a", 1), event("done", "a", 2, { evidence: " " })], undefined],
    ["skip needs a note", [event("skip", "a", 1)], undefined],
    ["a claim holds against others", [event("claim", "a", 1), event("done", "b", 3, RAN)], "claimed"],
    ["a claim runs out", [event("claim", "a", 1), event("done", "b", 4, RAN)], "done"],
    [
      "a claim starts the lease again",
      [event("claim", "a", 1), event("claim", "a", 3), event("block", "b", 4)],
      "claimed",
    ],
    ["only the holder releases", [event("block", "a", 1), event("release", "b", 9)], "blocked"],
    ["the holder releases", [event("claim", "a", 1), event("release", "a", 2)], "open"],
    [
      "nothing reopens it",
      [event("done", "a", 1, RAN), event("claim", "a", 2), event("skip", "a", 3, { note: "x" })],
      "done",
    ],
    ["a skip is for good", [event("skip", "a", 1, { note: "x" }), event("done", "a", 2, RAN)], "skipped"],
  ])("%s", (_, events, state) => {
    expect(readLedger(events.join("\r\n"), 2).tasks.get("T-01")?.state).toBe(state);
  });

  it("does not depend on the order in which a merge leaves the lines", () => {
    const kinds = fc.constantFrom("claim", "done", "release", "block", "skip");
    const history = fc
      .array(fc.tuple(kinds, fc.constantFrom("a", "b")), { maxLength: 8 })
      .map((steps) => steps.map(([kind, by], hour) => event(kind, by, hour, { ...RAN, note: "x" })));
    const shuffled = history.chain((all) =>
      fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
    );
    fc.assert(
      fc.property(shuffled, ([all, mixed]) => {
        expect(readLedger(mixed.join("\n"), 2)).toEqual(readLedger(all.join("\n"), 2));
      }),
    );
  });

  it("reports the lines that it skips", async () => {
    const { problems, tasks } = await onlyIn(
      increment(`\ufeff${event("done", "a", 1, RAN)}`, "", "<<<<<<<", event("undo", "a", 2)),
    );
    expect(tasks.map(({ status }) => status)).toEqual(["done", "open"]);
    expect(problems).toMatchObject([{ path: LEDGER, line: 3, message: expect.stringContaining("2 lines") }]);
  });

  it("takes the tasks of tasks.md where there is one, and a box where the ledger is silent", async () => {
    const tasksFile = lines("### T-01 A", "- [ ] open", "### T-001 B", "- [ ] open", "### T-03 C", "- [x] done by a");
    const { tasks } = await onlyIn({ ...increment(event("done", "a", 1, RAN)), [`${FOLDER}/tasks.md`]: tasksFile });
    expect(tasks.map(({ status }) => status)).toEqual(["done", "open", "done"]);
  });
});

describe("commands", () => {
  it("ticks by appending one line, and leaves the spec alone", async () => {
    const first = event("done", "a", 1, RAN);
    const { files, edits, increments } = await acting(increment(first), marking("done", ["2"], { note: "npm test" }));
    expect(edits).toHaveLength(1);
    const [kept, added, end] = files[LEDGER].split("\n");
    expect([kept, end]).toEqual([first, ""]);
    expect(Object.entries(JSON.parse(added))).toMatchObject([
      ["t", "T-02"],
      ["e", "done"],
      ["by", expect.stringMatching(/^sw@/)],
      ["at", expect.any(String)],
      ["evidence", "npm test"],
    ]);
    expect(increments[0].criteria).toMatchObject([{ met: true }, { met: true }]);
  });

  it("starts the ledger", async () => {
    const { files } = await acting(increment(), marking("skipped", ["T-01"]));
    expect(JSON.parse(files[LEDGER])).toMatchObject({ t: "T-01", e: "skip" });
    expect(files[SPEC]).toBe(spec);
  });

  it("writes no event that would not count", async () => {
    const claim = JSON.stringify({
      t: "T-01",
      e: "claim",
      by: "cli@box",
      at: new Date(Date.now() - 60_000).toISOString(),
    });
    expect((await failing(increment(claim), marking("done", ["1"]))).findings[0].fix).toContain("--by cli@box");
    expect(
      (await acting(increment(claim), marking("done", ["1"], { by: "cli@box" }))).increments[0].tasks[0].status,
    ).toBe("done");
    expect((await failing(increment(event("done", "a", 1, RAN)), marking("open", ["1"]))).rule).toBe("wrong-status");
  });

  it("adds a task to the spec, and makes no tasks.md that would hide the others", async () => {
    const { files, result } = await acting(increment(), (project) =>
      addTask(project, { title: "Review", satisfies: ["AC-01"] }),
    );
    expect(files[SPEC]).toBe(spec.replace("\n## Notes", "\n### T-03 Review\n\n- AC: AC-01\n\n## Notes"));
    expect([result.tasks, files[`${FOLDER}/tasks.md`]]).toEqual([["T-03"], undefined]);
  });

  it("edits the boxes of a spec that has its own", async () => {
    const boxed = lines("# A", "- [ ] AC-01: Rows", "## Tasks", "- [ ] Write it (AC-01)");
    const { files } = await acting({ ...increment(), [SPEC]: boxed }, marking("done", ["1"]));
    expect(files[SPEC]).toBe(boxed.replaceAll("[ ]", "[x]"));
  });

  it("closes over a criterion whose skip is accepted", async () => {
    const done = (project, around) => planDone(project, around, undefined);
    const events = [event("done", "a", 1, RAN), event("skip", "a", 2, { t: "T-02", note: "Later" })];
    expect((await failing(increment(...events), done)).findings).toMatchObject([
      { message: "AC-02 is not met: Quotes" },
    ]);
    const { increments } = await acting(increment(...events, event("accept-skip", "a", 3, { t: "AC-02" })), done);
    expect(increments).toMatchObject([{ status: "completed", criteria: [{ met: true }, { met: false }] }]);
  });

  it.each([
    ["cut", [["done", "skipped"]]],
    ["move", [["done"], ["open"]]],
  ])("closes with --%s", async (kind, statuses) => {
    const close = (project, around) => planClose(project, around, undefined, { kind, reason: "No time" });
    const { increments } = await acting(increment(event("done", "a", 1, RAN)), close);
    expect(increments.map(({ tasks }) => tasks.map(({ status }) => status))).toEqual(statuses);
  });
});
