import { expect, test } from "vitest";
import { projectOf } from "../../../src/base/project/project.js";
import { decisionInvalid } from "../../../src/documents/decisions/rules/decision-invalid.js";
import { projectWith, record } from "../../support/fixtures.js";

/** By number: a status, then any more front matter. */
type Log = Record<number, string>;

const filesOf = (log: Log) =>
  Object.fromEntries(
    Object.entries(log).map(([number, status]) => [
      `docs/adr/${number.padStart(4, "0")}-x.md`,
      record(status, `Text ${number}.`),
    ]),
  );

async function judge(was: Record<string, string>, now: Record<string, string>, other?: Record<string, string>) {
  const paths = Object.keys({ ...was, ...now }).filter((path) => was[path] !== now[path]);
  const read = new Set<string>();
  const watched = async (files: Record<string, string>) => {
    const { files: tree, config } = await projectWith(files);
    return projectOf({ list: tree.list, read: (path) => read.add(path) && tree.read(path) }, config);
  };
  const others = other ? [await watched(other)] : [];
  const breaches = await decisionInvalid.judge({
    before: await watched(was),
    after: await watched(now),
    paths,
    others,
    versions: async () => [],
  });
  return { messages: breaches.map(({ message }) => message), read };
}

const [OLD, NEW] = ["superseded by ADR-2", "accepted\nsupersedes: ADR-1"];
const after = (number: number) => `proposed\nsupersedes: ADR-${number}`;

test.each<[string, Log, Log, string?]>([
  ["a successor that the old record names", { 1: "accepted" }, { 1: OLD, 2: "accepted" }],
  ["a successor that names the old record", { 1: "accepted", 2: NEW }, { 1: "superseded", 2: NEW }],
  ["a successor that is itself superseded", { 1: OLD, 2: NEW }, { 1: OLD, 2: "superseded by ADR-3", 3: "accepted" }],
  ["an old fault", { 1: "superseded" }, { 1: "superseded\namended-by: 2", 2: "accepted" }],
  [
    "an old cycle",
    { 1: after(2), 2: after(1) },
    { 1: `${after(2)}\ntags: x`, 2: after(1), 3: "superseded by 4", 4: "accepted" },
  ],
  ["no successor", { 1: "accepted" }, { 1: "superseded" }, "ADR-0001 is superseded, but no record supersedes it."],
  ["a missing successor", {}, { 1: OLD }, "its successor ADR-2 is not there"],
  ["a proposed successor", { 1: "accepted" }, { 1: OLD, 2: "proposed" }, "its successor ADR-0002 is proposed"],
  ["deleting the successor", { 1: OLD, 2: "accepted" }, { 1: OLD }, "is not there"],
  ["un-deciding the successor", { 1: OLD, 2: "accepted" }, { 1: OLD, 2: "rejected" }, "is rejected"],
  [
    "taking the pointer away",
    { 1: "superseded", 2: NEW },
    { 1: "superseded", 2: "accepted" },
    "no record supersedes it",
  ],
  ["superseding itself", {}, { 1: after(1) }, "ADR-0001 supersedes itself."],
  [
    "a cycle",
    { 1: "proposed", 2: after(1), 3: after(2) },
    { 1: after(3), 2: after(1), 3: after(2) },
    "ADR-0001 → ADR-0003 → ADR-0002 → ADR-0001",
  ],
  ["a cycle through a new record", { 1: after(2) }, { 1: after(2), 2: after(1) }, "in a circle"],
  [
    "a cycle stated from the far end",
    { 1: "proposed", 2: "proposed", 3: `${after(1)}\nsuperseded-by: 2` },
    { 1: after(2), 2: "proposed", 3: `${after(1)}\nsuperseded-by: 2` },
    "in a circle",
  ],
])("%s", async (_, was, now, message) => {
  expect((await judge(filesOf(was), filesOf(now))).messages).toEqual(message ? [expect.stringContaining(message)] : []);
});

test("an old fault stays excused under a new number", async () => {
  const text = record("superseded");
  expect((await judge({ "adr/0001-x.md": text }, { "adr/0005-x.md": text })).messages).toEqual([]);
});

test.each([
  ["docs/adr/Active/(ADR-001)-X.md", 1],
  ["docs/adrs/ADR-0001-x.md", 1],
  ["docs/decisions/0001-x.md", 0],
])("a status is required where the format says so: %s", async (path, count) => {
  expect((await judge({}, { [path]: "---\ntitle: X\n---\n" })).messages).toHaveLength(count);
});

test("an everyday supersession reads only its two records", async () => {
  const log = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [at + 3, "accepted"]));
  const { messages, read } = await judge(filesOf({ ...log, 1: "accepted" }), filesOf({ ...log, 1: OLD, 2: NEW }));
  expect([messages, read.size]).toEqual([[], 2]);
});
