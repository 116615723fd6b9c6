import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { worktreeSnapshot } from "../../../src/base/snapshot/worktree.js";
import { repository } from "../../support/sandbox.js";

test.each([true, false])("only a real file inside the tree is read (its folder listed first: %s)", async (isListed) => {
  const repo = repository({ "a/file": "text", "a/folder/file": "text" });
  repo.in("..").write({ outside: "secret" });
  symlinkSync("../../outside", repo.path("a/link"));
  symlinkSync("folder", repo.path("a/linked"));
  repo.ok("mkfifo", "a/pipe");
  const files = worktreeSnapshot(repo.path(""));
  if (isListed) await files.list("a");

  expect(String(await files.read("a/file"))).toBe("text");
  const others = ["a/link", "a/linked/file", "a/pipe", "a/folder", "a/gone", "a/file/x", "../outside", ".git/HEAD"];
  for (const path of others) expect([path, await files.read(path)]).toEqual([path, undefined]);
});
