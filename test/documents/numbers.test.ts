import { expect, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { currentProject } from "../../src/base/project/current.js";
import { nextDecisionNumber, nextIncrementNumber } from "../../src/documents/numbers.js";
import { project } from "../support/sandbox.js";

const next = ({ dir }) =>
  withRepository(dir, async (repo) => {
    const here = await currentProject(repo);
    return [await nextIncrementNumber(repo, here), await nextDecisionNumber(repo, here, "docs/adr")];
  });

const holding = (number, shelf = "") => ({
  [`.specweave/increments/${shelf}${number}-work/notes.txt`]: "",
  [`docs/adr/${number}-choice.md`]: "",
});

test("numbers are taken on shelves, branches, remotes, worktrees and detached heads", async () => {
  const repo = project();
  expect(await next(repo)).toEqual([1, 1]);
  repo.write(holding("0008", "_archive/")).commit();
  expect(await next(repo)).toEqual([9, 9]);

  repo.git("switch", "--quiet", "--create", "side");
  repo.write(holding("0010", "_backlog/")).commit();
  repo.git("switch", "--quiet", "main");
  expect(await next(repo)).toEqual([11, 11]);
  repo.git("update-ref", "refs/remotes/origin/side", "side");
  repo.git("branch", "--delete", "--force", "side");
  expect(await next(repo)).toEqual([11, 11]);

  repo.git("worktree", "add", "--quiet", "--detach", "../other");
  const other = repo.in("../other").write(holding("9999"));
  expect(await next(repo)).toEqual([10_000, 10_000]);
  other.commit();
  repo.remove("../other");
  expect(await next(repo)).toEqual([10_000, 10_000]);
});

test("dates, other folders and attachments hold no number, but a swain folder does", async () => {
  const repo = project({
    ".specweave/increments/0002G-work/0500-part/spec.md": "",
    ".specweave/increments/_notes/0600-idea/spec.md": "",
    ".specweave/increments/0700-notes.md": "",
    "docs/adr/20260314-dated.md": "",
    "docs/adr/web/0800-category.md": "",
    "docs/adr/Retired/(ADR-004)-Old/0900-attachment.md": "",
  });
  expect(await next(repo)).toEqual([3, 5]);
});
