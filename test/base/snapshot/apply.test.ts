import { readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { create, move, remove, write } from "../../../src/base/snapshot/edits.js";
import { worktreeSnapshot } from "../../../src/base/snapshot/worktree.js";
import { applyEdits } from "../../../src/base/snapshot/write/apply.js";
import { recordReads } from "../../../src/base/snapshot/write/concurrent.js";
import { withLock } from "../../../src/base/snapshot/write/lock.js";
import { repository } from "../../support/sandbox.js";

const apply = (repo, ...edits) =>
  withRepository(repo.dir, (opened) => applyEdits(opened, recordReads(worktreeSnapshot(repo.dir)), edits));

test("edits take effect in order, keep run bits and leave no empty folder", async () => {
  const repo = repository({ "a/run.sh": "#!/bin/sh\n", "b/old.md": "old" });
  await apply(repo, write("a/run.sh", "new"), move("a", "c/d"), create("c/d/more.md", "more"), remove("b/old.md"));
  expect(readdirSync(repo.dir).sort()).toEqual([".git", "README.md", "c"]);
  expect([repo.read("c/d/run.sh"), repo.read("c/d/more.md")]).toEqual(["new", "more"]);
  expect(statSync(repo.path("c/d/run.sh")).mode & 0o100).toBe(0o100);
});

test("a step that fails takes back those before it", async () => {
  const repo = repository({ "a/one.md": "one", "two.md": "two" });
  const edits = [
    write("a/one.md", "1"),
    move("a", "b"),
    remove("two.md"),
    create("c/new.md", ""),
    create("README.md/x", ""),
  ];
  await expect(apply(repo, ...edits)).rejects.toThrow();
  expect([repo.changes(), repo.has("b"), repo.has("c")]).toEqual(["", false, false]);
});

test.each(["../outside.md", "/outside.md", ".git/config", "link/outside.md", "link"])(
  "%s is not written",
  async (path) => {
    const repo = repository();
    const outside = repo.in("../elsewhere");
    symlinkSync(outside.dir, repo.path("link"));
    await expect(apply(repo, write(path, "x"))).rejects.toMatchObject({ findings: [{ rule: "unsafe-path" }] });
    expect(readdirSync(outside.dir)).toEqual([]);
  },
);

test("the lock admits one at a time", async () => {
  const log = [];
  await withRepository(repository().dir, (repo) =>
    Promise.all(
      [1, 2, 3].map(() =>
        withLock(repo, async () => {
          log.push("in");
          await new Promise((resolve) => setTimeout(resolve, 20));
          log.push("out");
        }),
      ),
    ),
  );
  expect(log.join(" ")).toBe("in out in out in out");
});
