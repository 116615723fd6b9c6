import * as fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { create, remove } from "../../../src/base/snapshot/edits.js";
import { worktreeSnapshot } from "../../../src/base/snapshot/worktree.js";
import { applyEdits } from "../../../src/base/snapshot/write/apply.js";
import { recordReads } from "../../../src/base/snapshot/write/concurrent.js";
import { finishInterrupted } from "../../../src/base/snapshot/write/interrupted.js";
import { withLock } from "../../../src/base/snapshot/write/lock.js";
import { planSupersede } from "../../../src/documents/decisions/actions/successor.js";
import { perform } from "../../../src/guard/perform.js";
import { planClose } from "../../../src/work/close/close.js";
import { planDone } from "../../../src/work/close/done.js";
import { gitContextOf } from "../../../src/work/git-context.js";
import { planInc } from "../../../src/work/open/inc.js";
import { increment, record } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const { interceptWrites } = createRequire(import.meta.url)("../../support/faults.cjs");

const COMMANDS = {
  inc: [{}, (repo, now) => planInc(now, gitContextOf(repo), "Export", {})],
  done: [increment("0001-a", "active", "x"), (repo, now) => planDone(now, gitContextOf(repo), "1", true)],
  "close --move": [
    increment("0001-a", "active", "x "),
    (repo, now) => planClose(now, gitContextOf(repo), "1", { kind: "move", reason: "Later" }),
  ],
  supersede: [
    { "docs/adr/0001-keep.md": record() },
    (repo, now) => planSupersede(repo, now, "1", { title: "Drop", status: "accepted", now: new Date() }),
  ],
  "a file removed and made again": [
    { "a.md": "old" },
    async () => ({ edits: [remove("a.md"), create("a.md", "new"), create("b.md", "new")] }),
  ],
};

/** Which writes fail, given the first that does. A dead process writes nothing more, not even to clean up. */
const FAULTS = {
  once: (count, first) => count === first,
  full: (count, first, name) => count >= first && !/^(?:rm|unlink)/.test(name),
  death: (count, first) => count >= first,
};

const tops = (dir) => fs.readdirSync(dir).filter((name) => name !== ".git");

function contents(dir, names = tops(dir), found = {}) {
  for (const name of names) {
    const path = join(dir, name);
    if (fs.statSync(path).isFile()) found[name] = fs.readFileSync(path, "utf8");
    else
      contents(
        dir,
        fs.readdirSync(path).map((each) => `${name}/${each}`),
        found,
      );
  }
  return found;
}

test.each(Object.keys(COMMANDS))("whichever write of %s fails, the old state or the new one follows", async (name) => {
  const [files, action] = COMMANDS[name];
  const box = project(files);
  await withRepository(box.dir, async (repo) => {
    const { edits } = await perform(repo, (now) => action(repo, now), { dryRun: true });
    const old = contents(box.dir);
    const run = async (before) => {
      const stop = interceptWrites(before);
      const failed = await withLock(repo, async () =>
        applyEdits(repo, recordReads(worktreeSnapshot(box.dir)), edits),
      ).then(() => false, Boolean);
      stop();
      return failed;
    };
    let writes = 0;
    await run(() => writes++);
    const fresh = contents(box.dir);
    expect(writes).toBeGreaterThan(edits.length * 2);
    expect(fresh).not.toEqual(old);
    expect(box.has(".git/specwarden")).toBe(false);

    for (const [fault, fails] of Object.entries(FAULTS)) {
      const outcomes = new Set();
      for (let first = 1; first <= writes; first++) {
        if (JSON.stringify(contents(box.dir)) !== JSON.stringify(old)) {
          for (const top of tops(box.dir)) box.remove(top);
          box.write(old);
        }
        const failed = await run((count, call) => {
          if (fails(count, first, call)) throw Object.assign(new Error("no space left"), { code: "ENOSPC" });
        });
        // The claim that is left is this process's, which did not really die.
        fs.rmSync(box.path(".git/specwarden/locks"), { recursive: true, force: true });
        if (fault !== "once") finishInterrupted(repo);
        const left = contents(box.dir);
        const isOld = failed && JSON.stringify(left) === JSON.stringify(old);
        expect(left, `${fault} at write ${first}`).toEqual(isOld ? old : fresh);
        finishInterrupted(repo);
        expect(contents(box.dir), `the run after ${fault} at write ${first}`).toEqual(left);
        outcomes.add(isOld);
      }
      expect(outcomes.size).toBe(2);
    }
  });
});
