import { expect, test } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { emptyFolder, guarded } from "../../support/sandbox.js";

const PATH = "docs/adr/0001-invoices.md";
const edit = { [PATH]: record("accepted", "Invoices are shredded.") };

test("the first commit is judged by its own configuration", () => {
  const repo = emptyFolder();
  repo.git("init", "--quiet");
  repo.sw("init");
  expect(repo.write({ ...increment("0001-a"), ...increment("0002-b") }).refused()).toContain("one-open-increment");
});

test("a commit of some paths is judged by those paths alone", () => {
  const repo = guarded({ [PATH]: record() }).write({ ...edit, "README.md": "More\n" });
  expect(repo.refused("commit", "-m", "Work", PATH)).toContain("decision-sealed");
  repo.git("add", PATH);
  repo.git("commit", "-m", "Work", "README.md");
});

test("an amendment is judged by the parents that it will have, and cannot unseal", () => {
  const repo = guarded();
  repo.write({ ...increment("0001-a"), [PATH]: record() }).commit();
  repo.write(increment("0001-a", "backlog"));
  expect(repo.refused("commit", "-am", "--amend")).toContain("increment-unfinished");
  repo.git("commit", "-a", "--amend", "--no-edit");
  expect(repo.write(edit).refused("commit", "-a", "--amend", "--no-edit")).toContain("decision-sealed");

  repo.git("restore", PATH);
  repo.configure({ rules: { "decision-sealed": "off" } }).commit();
  expect(repo.write(edit).refused("commit", "-a", "--amend", "--no-edit")).toContain("commit the setting first");
});

test("a conflicted merge answers for its resolution, and a squash for all that it brings", () => {
  const repo = guarded({ [PATH]: record() });
  repo.git("switch", "-qc", "side");
  repo.write({ ...edit, "README.md": "Theirs\n" }).commit("--no-verify");
  repo.git("switch", "-q", "main");
  repo.write({ "README.md": "Ours\n" }).commit("--no-verify");

  repo.refused("merge", "--squash", "side");
  expect(repo.refused()).toContain("decision-sealed");
  repo.git("reset", "-q", "--hard");

  repo.refused("merge", "side");
  expect(repo.write({ [PATH]: record("accepted", "A third text.") }).refused()).toContain("decision-sealed");
  repo.write({ [PATH]: record() }).commit();
});
