import { expect, test } from "vitest";
import { increment } from "../../support/fixtures.js";
import { judged, rulesBroken, settings, waiver, without } from "../../support/judge.js";

const AT = ".specweave/increments";
const one = increment("0001-a");
const two = increment("0002-b");
const three = increment("0003-c");
const owned = (id, owner) => increment(id, "active", " ", { owner });
const inProject = (id, name) => ({
  ...increment(id),
  [`${AT}/${id}/spec.md`]: `---\nproject: ${name}\n---\n# ${id}\n`,
});
const moved = (files, from, to) => ({
  ...without(files),
  ...Object.fromEntries(Object.entries(files).map(([path, text]) => [path.replace(from, to), text])),
});
const ONE_OPEN = ["one-open-increment"];
const UNFINISHED = ["increment-unfinished"];
const SHAPE = ["increment-shape"];

test.each([
  ["the first opens", {}, one, []],
  ["a second opens", one, two, ONE_OPEN],
  ["two open at once", {}, { ...one, ...two }, ONE_OPEN],
  ["a paused one still counts", increment("0001-a", "On Hold"), two, ONE_OPEN],
  ["a second goes to the backlog", one, increment("0002-b", "planned"), []],
  ["a closed one reopens", { ...one, ...increment("0002-b", "done", "x") }, two, ONE_OPEN],
  ["one closes as the next opens", one, { ...increment("0001-a", "completed", "x"), ...two }, []],
  ["an old excess is worked on", { ...one, ...two }, increment("0002-b", "review", "x "), []],
  ["an old excess is renamed", { ...one, ...two }, moved(two, "0002-b", "0002-better"), []],
  ["an old excess is renumbered", { ...one, ...two }, moved(two, "0002-b", "0009-b"), []],
  ["an old excess is swapped", { ...one, ...two }, { ...increment("0001-a", "done", "x"), ...three }, ONE_OPEN],
  ["the limit is two", { ...settings({ limits: { activeIncrements: 2 } }), ...one }, two, []],
  ["a waiver comes with it", one, { ...two, ...waiver("0002-b") }, []],
  ["the waiver is for the lower number", {}, { ...one, ...two, ...waiver("0001-a") }, []],
  ["the waiver is for another", one, { ...two, ...waiver("0007-z") }, ONE_OPEN],
  ["one waiver is used for two", one, { ...two, ...three, ...waiver("0002-b") }, ONE_OPEN],
  [
    "owners work side by side",
    { ...settings({ limits: { scope: "owner" } }), ...owned("0001-a", "web") },
    owned("0002-b", "api"),
    [],
  ],
  [
    "an owner opens a second",
    { ...settings({ limits: { scope: "owner" } }), ...owned("0001-a", "web") },
    owned("0002-b", "Web"),
    ONE_OPEN,
  ],
  [
    "an increment moves to a busy project",
    { ...settings({ limits: { scope: "project" } }), ...inProject("0001-a", "web"), ...inProject("0002-b", "api") },
    inProject("0002-b", "web"),
    ONE_OPEN,
  ],
  ["completed with a task open", one, increment("0001-a", "completed"), UNFINISHED],
  ["completed with a task skipped", one, increment("0001-a", "completed", "-"), []],
  ["sent back to the backlog", one, increment("0001-a", "backlog"), UNFINISHED],
  ["abandoned with no reason", one, increment("0001-a", "cancelled", " ", { abandonedReason: " " }), UNFINISHED],
  ["abandoned with a reason", one, increment("0001-a", "abandoned", " ", { abandonedReason: "No need" }), []],
  ["closed with a reason", one, increment("0001-a", "completed", " ", { closure: { reason: "No time" } }), []],
  ["archived while open", one, moved(one, "0001", "_archive/0001"), UNFINISHED],
  ["moved to an unknown shelf", one, moved(one, "0001", "_old/0001"), UNFINISHED],
  ["deleted while open", one, without(one), UNFINISHED],
  ["deleted from the backlog", increment("0001-a", "backlog"), without(one), []],
  ["replaced by another of the same name", one, { ...without(one), ...increment("0002-a") }, UNFINISHED],
  [
    "one of a collision replaced by its next version",
    { ...increment("0001-v1"), ...increment("0001-z", "done", "x") },
    { ...without(increment("0001-v1")), ...increment("0002-v2") },
    UNFINISHED,
  ],
  ["it arrives completed with a task open", {}, increment("0001-a", "completed", "x "), UNFINISHED],
  [
    "an old unfinished one is archived",
    increment("0001-a", "done"),
    moved(increment("0001-a", "done"), "0001", "_archive/0001"),
    [],
  ],
  ["named by number only", {}, increment("0001"), SHAPE],
  ["new without tasks.md", {}, { ...one, [`${AT}/0001-a/tasks.md`]: null }, SHAPE],
  ["spec.md is deleted", one, { [`${AT}/0001-a/spec.md`]: null }, SHAPE],
  ["metadata.json is broken", one, { [`${AT}/0001-a/metadata.json`]: "{" }, [...SHAPE, "unreadable"]],
  [
    "an old one never had a spec",
    { ...one, [`${AT}/0001-a/spec.md`]: null },
    { [`${AT}/0001-a/tasks.md`]: "- [ ] A\n" },
    [],
  ],
  ["a number is in the archive", increment("_archive/0002-z", "done", "x"), two, ["unique-number"]],
  ["a number is padded otherwise", increment("2-z", "done", "x"), two, ["unique-number"]],
  ["a number has a letter", increment("0002G-z", "done", "x"), two, []],
  [
    "an old duplicate is worked on",
    { ...two, ...increment("0002-z", "done", "x") },
    increment("0002-b", "active", "x"),
    [],
  ],
  ["it is ignored", { ...settings({ ignore: [`${AT}/0002-*`] }), ...one }, two, []],
])("%s", async (_, files, changes, expected) => {
  expect(await rulesBroken(files, changes)).toEqual(expected);
});

test("a refusal names the open tasks, and where the first is", async () => {
  const [finding] = await judged(one, increment("0001-a", "completed", "x  "));
  expect(finding).toMatchObject({
    path: `${AT}/0001-a/tasks.md`,
    line: 6,
    diff: ["  T-002  Part 2", "  T-003  Part 3"],
  });
  expect(finding.fix).toContain("sw close 0001-a --move");
});

test.each([
  [" ", "--move"],
  ["x", "--abandon"],
])("with its task at [%s], the open one is to be closed with %s", async (task, flag) => {
  const [finding] = await judged(increment("0001-a", "active", task), two);
  expect(finding.fix).toContain(`sw close 0001-a ${flag}`);
});
