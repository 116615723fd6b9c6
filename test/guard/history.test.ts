import { describe, expect, test } from "vitest";
import { errorsIn, findingsIn } from "../support/checking.js";
import { increment, record } from "../support/fixtures.js";
import { settings, waiver } from "../support/judge.js";
import { project, repository } from "../support/sandbox.js";

const PATH = "docs/adr/0001-invoices.md";
const SEALED = ["decision-sealed"];
const ONE_OPEN = ["one-open-increment"];
const saying = (text, status = "accepted") => ({ [PATH]: record(status, text) });

/** A repository with the guard taken up and no hooks, tagged `base`. */
function history(files, ...commits) {
  const repo = project({ ".specweave/specwarden.json": "{}", ...files });
  repo.git("tag", "base");
  for (const changes of commits) repo.write(changes).commit();
  return repo;
}

/** Commits on a branch and on main, then begins to merge the branch. */
function merging(files, theirs, ours) {
  const repo = history(files);
  repo.git("switch", "-qc", "side");
  for (const changes of theirs) repo.write(changes).commit();
  repo.git("switch", "-q", "main");
  for (const changes of [{ "code.js": "" }, ...ours]) repo.write(changes).commit();
  repo.run("git", ["merge", "--no-commit", "side"]);
  return repo;
}

async function verdictOnMerge(repo, resolution = {}) {
  repo.write(resolution).git("add", "--all");
  const staged = await errorsIn(repo, "staged");
  repo.commit();
  expect(await errorsIn(repo, "HEAD^..HEAD")).toEqual(staged);
  return staged;
}

describe("a range", () => {
  test("names the commit at fault, and how to mend it from there", async () => {
    const repo = history(saying("A"), saying("B"), { "code.js": "" });
    const [finding, ...others] = await findingsIn(repo, "base..HEAD");
    expect([finding.commit, others]).toEqual([repo.git("rev-parse", "HEAD^"), []]);
    repo.ok("sh", "-c", /git restore.*/.exec(finding.fix)[0]);
    expect(await errorsIn(repo, "staged")).toEqual([]);
    repo.commit();
    expect(await errorsIn(repo, "base..HEAD")).toEqual([]);
  });

  test.each([
    ["two edits and a return", saying("A"), [saying("B"), saying("C"), saying("A")], []],
    ["a return, and the edit again", saying("A"), [saying("B"), saying("A"), saying("B")], SEALED],
    [
      "an edit by way of proposed",
      saying("A"),
      [saying("A", "proposed"), saying("B", "proposed"), saying("B")],
      SEALED,
    ],
    ["a record sealed and edited within it", {}, [saying("A"), saying("B")], SEALED],
    ["unsealing first", saying("A"), [settings({ rules: { "decision-sealed": "off" } }), saying("B")], SEALED],
    [
      "raising the limit first",
      increment("0001-a"),
      [settings({ limits: { maxActiveIncrements: 2 } }), increment("0002-b")],
      [],
    ],
    [
      "a second increment, then the first closed",
      increment("0001-a"),
      [increment("0002-b"), increment("0001-a", "done", "x")],
      [],
    ],
    ["a second increment, waived afterwards", increment("0001-a"), [increment("0002-b"), waiver("0002-b")], []],
    ["a second increment, waived beforehand", increment("0001-a"), [waiver("0002-b"), increment("0002-b")], []],
    ["a broken configuration, mended", {}, [{ ".specweave/config.json": "{" }, settings({})], []],
  ])("%s", async (_, files, commits, expected) => {
    expect(await errorsIn(history(files, ...commits), "base..HEAD")).toEqual(expected);
  });

  test("holds a branch from before sw init to the records that the base has sealed, and to no others", async () => {
    const repo = repository(saying("A"));
    repo.git("branch", "old");
    repo.write({ ...settings({}), ".specweave/specwarden.json": "{}" }).commit();
    repo.git("switch", "-q", "old");
    for (const text of ["One", "Two"]) repo.write({ "docs/adr/0002-own.md": record("accepted", text) }).commit();
    expect(await errorsIn(repo, "main..old")).toEqual([]);
    repo.write(saying("B")).commit();
    expect(await errorsIn(repo, "main..old")).toEqual(SEALED);
  });

  test("warns where the project is removed, and sees an edit made while it was away", async () => {
    const repo = history(saying("A"));
    repo.remove(".specweave");
    repo.commit();
    expect(await findingsIn(repo, "base..HEAD")).toMatchObject([{ rule: "policy-loosened", severity: "warning" }]);
    repo.write(saying("B")).commit();
    repo.git("restore", "--source=base", ".specweave");
    repo.commit();
    expect(await errorsIn(repo, "base..HEAD")).toEqual(SEALED);
  });

  test("a setting that came and went means nothing", async () => {
    const raised = settings({ limits: { maxActiveIncrements: 2 } });
    expect(await findingsIn(history(increment("0001-a"), raised, settings({})), "base..HEAD")).toEqual([]);
    const used = history(increment("0001-a"), raised, increment("0002-b"), settings({}));
    expect(await errorsIn(used, "base..HEAD")).toEqual(ONE_OPEN);
  });

  test("a base that is missing or cut off is no pass", async () => {
    const repo = history(saying("A"), saying("B"), { "code.js": "" });
    await expect(errorsIn(repo, "nowhere..HEAD")).rejects.toMatchObject({ exitCode: 2 });
    repo.git("clone", "-q", "--depth=1", `file://${repo.dir}`, "../shallow");
    const shallow = repo.in("../shallow");
    shallow.git("fetch", "-q", "--depth=1", "origin", "tag", "base");
    await expect(errorsIn(shallow, "base..HEAD")).rejects.toThrow(/shallow/);
  });
});

test("a waiver covers one event", async () => {
  const repo = history(
    increment("0001-a"),
    { ...increment("0002-b"), ...waiver("0002-b") },
    increment("0002-b", "done", "x"),
  );
  expect(await errorsIn(repo.write(increment("0002-b")), "worktree")).toEqual(ONE_OPEN);
});

test("a record that was renamed after a slipped edit can still return", async () => {
  const repo = history(saying("A"), saying("B"));
  repo.git("mv", PATH, "docs/adr/0001-keep.md");
  repo.commit();
  expect(await errorsIn(repo.write({ "docs/adr/0001-keep.md": record("accepted", "C") }), "worktree")).toEqual(SEALED);
  expect(await errorsIn(repo.write({ "docs/adr/0001-keep.md": record("accepted", "A") }), "worktree")).toEqual([]);
});

function moved(repo, from, to) {
  repo.git("mv", from, to);
  repo.commit();
  return repo;
}

test("a record that was renumbered past the hook can go back, and not astray again", async () => {
  const astray = "docs/adr/0002-invoices.md";
  const repo = moved(moved(history(saying("A")), PATH, astray), astray, PATH);
  expect(await errorsIn(repo, "HEAD^..HEAD")).toEqual([]);
  expect(await errorsIn(moved(repo, PATH, astray), "HEAD^..HEAD")).toEqual(SEALED);
});

test("a record that took another number, name and text in one skipped commit can be put back", async () => {
  const repo = history(saying("A"));
  repo.remove(PATH);
  repo.write({ "docs/adr/0002-keep.md": record("accepted", "B") }).commit();
  repo.git("revert", "--no-commit", "HEAD");
  expect(await errorsIn(repo, "staged")).toEqual([]);
  expect(await errorsIn(repo.write(saying("C")), "worktree")).toEqual(SEALED);
});

test("a deleted proposal cannot return to a number that is taken", async () => {
  const repo = history(saying("A", "proposed"));
  repo.remove(PATH);
  repo.commit();
  repo.write({ "docs/adr/0001-b.md": record() }).commit();
  expect(await errorsIn(repo.write(saying("A", "proposed")), "worktree")).toEqual(["unique-number"]);
});

test("a sealed record that was only renamed cannot come back beside itself", async () => {
  const repo = moved(history(saying("A")), PATH, "docs/adr/0001-keep.md");
  expect(await errorsIn(repo.write(saying("A")), "worktree")).toEqual(["unique-number"]);
});

test("renaming the increment that is one too many does not mend it", async () => {
  const repo = history(increment("0001-a"), increment("0002-b"));
  moved(repo, ".specweave/increments/0002-b", ".specweave/increments/0003-b");
  expect(await errorsIn(repo, "base..HEAD")).toEqual(ONE_OPEN);
});

test("--all excuses nothing, where the other scopes excuse what is old", async () => {
  const repo = history({ ...increment("0001-a"), ...increment("0002-b"), ...waiver("0002-b") });
  expect([await errorsIn(repo, "worktree"), await errorsIn(repo, "all")]).toEqual([[], ONE_OPEN]);
});

describe("a merge", () => {
  const proposal = (text, status) => ({ [PATH]: record(status, `One.\n\nTwo.\n\nThree.\n\n${text}`) });
  const limit = settings({ limits: { maxActiveIncrements: 2 } });

  test.each([
    ["brings two open increments together", {}, [increment("0001-a")], [increment("0002-b")], {}, ONE_OPEN],
    [
      "brings them together under a limit raised on one side",
      {},
      [limit, increment("0001-a")],
      [increment("0002-b")],
      {},
      [],
    ],
    ["brings them together with a waiver", {}, [increment("0001-a")], [increment("0002-b")], waiver("0001-a"), []],
    ["brings one number together", {}, [saying("A")], [{ "docs/adr/0001-b.md": record() }], {}, ["unique-number"]],
    [
      "joins an edit to an acceptance",
      proposal("A", "proposed"),
      [proposal("B", "proposed")],
      [proposal("A", "accepted")],
      {},
      SEALED,
    ],
    ["brings in an edit that slipped through", saying("A"), [saying("B")], [], {}, SEALED],
    ["brings in an old excess", increment("0001-a"), [increment("0002-b")], [], {}, ONE_OPEN],
    [
      "adds one side's excess to the other's",
      increment("0001-a"),
      [increment("0002-b")],
      [increment("0003-c")],
      {},
      ONE_OPEN,
    ],
    ["adds an edit of its own", saying("A"), [{ "more.js": "" }], [], saying("B"), SEALED],
    ["undoes the other side's acceptance", saying("A", "proposed"), [saying("A")], [], saying("A", "proposed"), SEALED],
    [
      "keeps the trunk's text where both sealed",
      saying("A", "proposed"),
      [saying("B")],
      [saying("C")],
      saying("C"),
      [],
    ],
    [
      "drops the trunk's text where both sealed",
      saying("A", "proposed"),
      [saying("B")],
      [saying("C")],
      saying("B"),
      SEALED,
    ],
  ])("that %s", async (_, files, theirs, ours, resolution, expected) => {
    expect([...new Set(await verdictOnMerge(merging(files, theirs, ours), resolution))]).toEqual(expected);
  });

  test("may renumber a record to resolve the collision that it makes", async () => {
    const repo = merging({}, [saying("A")], [{ "docs/adr/0001-b.md": record() }]);
    repo.git("mv", PATH, "docs/adr/0002-invoices.md");
    expect(await verdictOnMerge(repo)).toEqual([]);
  });

  test("cannot drop the other side's sealed record", async () => {
    const repo = merging({}, [saying("A")], []);
    repo.git("rm", "-qf", PATH);
    expect(await verdictOnMerge(repo)).toEqual(SEALED);
  });
});
