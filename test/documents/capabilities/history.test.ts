import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { perform } from "../../../src/guard/perform.js";
import { planDone } from "../../../src/work/close/done.js";
import { gitContextOf } from "../../../src/work/git-context.js";
import { planInc } from "../../../src/work/open/inc.js";
import { planReopen } from "../../../src/work/reopen.js";
import { capability, deltaOf, requirement, SPEC, section } from "../../support/capabilities.js";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const rows = (text: string) => requirement("Rows", text);
const DELTA = deltaOf("0001-a");
const run = (box, plan) => withRepository(box.dir, (repo) => perform(repo, (now) => plan(now, gitContextOf(repo))));
const done = (box) => run(box, (now, git) => planDone(now, git, "1"));

async function openWith(repo, how: string, text: string) {
  if (how === "sw inc") await run(repo, (now, git) => planInc(now, git, "A", {}));
  const { ".specweave/increments/0001-a/metadata.json": _, ...texts } = increment("0001-a", "active", "x");
  repo.write({
    ...(how === "sw inc" ? texts : increment("0001-a", "active", "x")),
    [DELTA]: section("MODIFIED", rows(text)),
  });
}

// The colleague's change is the older one, so dates cannot tell that the delta's author had not seen it.
test.each([
  ["sw inc", "merge main"],
  ["sw inc", "rebase main"],
  ["sw inc", "uncommitted"],
  ["hand", "uncommitted"],
  ["hand", "committed after the pull"],
  ["hand", "merge main"],
  ["hand", "rebase main"],
  ["hand", "rebase in another clone"],
])("a delta written by hand, in a folder made by %s, keeps a colleague's sentence: %s", async (how, route) => {
  const repo = project({ [SPEC]: capability(rows("One. Two.")) });
  repo.git("branch", "work");
  repo.write({ [SPEC]: capability(rows("One. Two. Theirs.")) }).commit();
  repo.git("switch", "work");
  await openWith(repo, how, "Mine. Two.");
  if (!route.includes("committed")) repo.commit();
  // A file's time moves in ticks of some milliseconds, and a person's pull never falls in the same one.
  await sleep(25);
  repo
    .in(".", { GIT_COMMITTER_DATE: "2099-01-01T00:00:00Z" })
    .git(route.startsWith("rebase") ? "rebase" : "merge", "main");
  if (route.endsWith("pull")) repo.commit();
  if (route.endsWith("clone")) repo.git("reflog", "expire", "--expire=all", "--all");
  await done(repo);
  expect(repo.read(SPEC)).toBe(capability(rows("Mine. Two. Theirs.")));
});

test.each([
  ["sw inc", true],
  ["sw inc", false],
  ["hand", true],
])("made by %s after the other change (committed: %s), a delta may remove its sentence", async (how, committed) => {
  const repo = project({ [SPEC]: capability(rows("One.")) }).write({ [SPEC]: capability(rows("One. Theirs.")) });
  if (committed) repo.commit();
  await openWith(repo, how, "One. Mine.");
  repo.commit();
  await done(repo);
  expect(repo.read(SPEC)).toBe(capability(rows("One. Mine.")));
});

test.each(["2026-03-01T09:00:00Z", "2026-02-28"])(
  "where one commit brought everything, the date %s tells that another increment came between",
  async (created) => {
    const repo = project({
      ...increment("0001-a", "active", "x", { created }),
      ...increment("0002-b", "completed", "x", { completed: "2026-03-02T09:00:00Z" }),
      [DELTA]: section("MODIFIED", rows("Mine.")),
      [deltaOf("0002-b")]: section("MODIFIED", rows("One. Theirs.")),
      [SPEC]: capability(rows("One. Theirs.")),
    });
    await expect(done(repo)).rejects.toHaveProperty("findings.0.rule", "delta-conflict");
  },
);

test("what an increment folded without a record is found in history", async () => {
  const repo = project({ [SPEC]: capability(rows("One. Two.")) });
  const folded = { [SPEC]: capability(rows("First. Two.")), [DELTA]: section("MODIFIED", rows("First. Two.")) };
  repo.write({ ...increment("0001-a", "completed", "x"), ...folded }).commit();
  repo.write({ [DELTA]: section("MODIFIED", rows("One. Second.")) }).commit();
  await run(repo, (now, git) => planReopen(now, git, "1"));
  await done(repo);
  expect(repo.read(SPEC)).toBe(capability(rows("One. Second.")));
});
