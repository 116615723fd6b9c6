import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { readDocument } from "../../../src/base/project/documents.js";
import { commitSnapshot } from "../../../src/base/snapshot/commit.js";
import { worktreeSnapshot } from "../../../src/base/snapshot/worktree.js";
import { parseJson } from "../../../src/base/text/json.js";
import { repository } from "../../support/sandbox.js";

const LIMIT = 10 * 1024 * 1024;

test("a file over 10 MB is not loaded from the disk or from git, and the reads around it go on", async () => {
  const box = repository({
    "a.md": "a",
    "big.md": "x".repeat(LIMIT + 1),
    "other.md": "y".repeat(LIMIT + 1),
    "z.md": "z",
  });
  await withRepository(box.dir, async (repo) => {
    const commit = commitSnapshot(repo.objects, repo.head);
    for (const files of [worktreeSnapshot(box.dir), commit]) {
      const read = await Promise.all(["a.md", "big.md", "other.md", "z.md"].map((path) => readDocument(files, path)));
      expect(read.map(({ text, oversized }) => (oversized ? "over" : text))).toEqual(["a", "over", "over", "z"]);
      expect(read[1].bytes.length).toBeLessThan(100);
      expect((await files.read("big.md", Infinity)).length).toBe(LIMIT + 1);
    }
    expect(await commit.read("big.md")).not.toEqual(await commit.read("other.md"));
  });
});

test("JSON may be nested 100 deep and no deeper, whatever brackets its strings and comments hold", () => {
  const nested = (depth) => `// ${"[".repeat(200)}\n${"[".repeat(depth)}"${"{".repeat(200)}"${"]".repeat(depth)}`;
  expect(parseJson(nested(100)).problem).toBeUndefined();
  expect(parseJson(nested(101)).problem).toMatchObject({ line: 2, fix: expect.stringContaining("100 levels") });
});
