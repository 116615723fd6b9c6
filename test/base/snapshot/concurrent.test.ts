import { renameSync, utimesSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { create, move, remove, write } from "../../../src/base/snapshot/edits.js";
import { finishInterrupted } from "../../../src/base/snapshot/write/interrupted.js";
import { perform } from "../../../src/guard/perform.js";
import { project } from "../../support/sandbox.js";

const { interceptWrites } = createRequire(import.meta.url)("../../support/faults.cjs");

/** Runs an action that reads a.md, while an editor saves during the first `saves` attempts. */
function besideEditor(box, saves, save, editsFor) {
  let attempts = 0;
  const action = async ({ files }) => {
    const text = String(await files.read("notes/a.md"));
    await files.list("notes");
    if (++attempts <= saves) save(attempts);
    return { edits: editsFor(text), result: attempts };
  };
  return withRepository(box.dir, (repo) => perform(repo, action));
}

const appendTo = (box) => (count) => box.write({ "notes/a.md": `${box.read("notes/a.md")} save${count}` });

test.each([
  ["in place", "notes/a.md", (text) => [write("notes/a.md", `${text} ours`)]],
  ["after a move", "moved/a.md", (text) => [move("notes", "moved"), write("moved/a.md", `${text} ours`)]],
  ["to a copy", "b.md", (text) => [create("b.md", `${text} ours`), remove("notes/a.md")]],
])("a save between the plan and a write %s is kept, by planning again", async (_, path, editsFor) => {
  const box = project({ "notes/a.md": "old" });
  const { result } = await besideEditor(box, 1, appendTo(box), editsFor);
  expect([result, box.read(path)]).toEqual([2, "old save1 ours"]);
});

test("a file that keeps changing is refused by name, and nothing is written", async () => {
  const box = project({ "notes/a.md": "old" });
  const run = besideEditor(box, 9, appendTo(box), () => [create("b.md", "new"), write("notes/a.md", "ours")]);
  await expect(run).rejects.toMatchObject({ findings: [{ rule: "file-changed", path: "notes/a.md" }] });
  expect([box.read("notes/a.md"), box.has("b.md")]).toEqual(["old save1 save2 save3", false]);
});

test.each([
  ["created", () => [write("first.md", ""), create("notes/b.md", "ours")]],
  ["moved", () => [write("first.md", ""), move("notes/a.md", "notes/b.md")]],
])("a new file where another is about to be %s is not overwritten", async (_, editsFor) => {
  const box = project({ "notes/a.md": "old" });
  const run = besideEditor(box, 1, () => box.write({ "notes/b.md": "theirs" }), editsFor);
  await expect(run).rejects.toMatchObject({ findings: [{ rule: "file-exists" }] });
  expect([box.read("notes/b.md"), box.has("first.md")]).toEqual(["theirs", false]);
});

/** Leaves a write of a.md and b.md as a kill would, after the first. */
async function killedHalfway(box) {
  const edits = [write("a.md", "new a"), write("b.md", "new b")];
  let killed = false;
  const stop = interceptWrites(() => {
    killed ||= box.read("a.md") === "new a";
    if (killed) throw new Error("killed");
  });
  await withRepository(box.dir, (repo) => perform(repo, async () => ({ edits }))).catch(() => {});
  stop();
  expect([box.read("a.md"), box.read("b.md")]).toEqual(["new a", "old b"]);
}

test("recovery keeps an old file that was moved into place", async () => {
  const box = project({ "a.md": "old a", "b.md": "old b", "mine.md": "mine" });
  utimesSync(box.path("mine.md"), 1, 1);
  await killedHalfway(box);
  renameSync(box.path("mine.md"), box.path("b.md"));
  const findings = await withRepository(box.dir, async (repo) => finishInterrupted(repo));
  expect([box.read("b.md"), findings.at(-1)?.path]).toEqual(["mine", "b.md"]);
});

test("recovery completes a file that was only touched", async () => {
  const box = project({ "a.md": "old a", "b.md": "old b" });
  await killedHalfway(box);
  utimesSync(box.path("b.md"), 4e9, 4e9);
  await withRepository(box.dir, async (repo) => finishInterrupted(repo));
  expect(box.read("b.md")).toBe("new b");
});
