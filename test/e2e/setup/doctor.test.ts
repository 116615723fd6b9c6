import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { guarded, project, repository } from "../../support/sandbox.js";

const INC = ".specweave/increments";
const named = (reply, status) => reply.checks.filter((check) => check.status === status).map(({ name }) => name);

test("only --fix writes, and a second run has nothing to repair", () => {
  const repo = guarded({ [`${INC}/0001-old/spec.md`]: "# Old\n", [`${INC}/0001-old/tasks.md`]: "- [x] Ship\n" });
  repo.sw("sync");
  repo.write({ [`${INC}/0001-old/spec.md`]: "# Older\n", ".git/specwarden/locks/1-1-elsewhere-a": "" });
  repo.ok("touch", "-t", "202001010000", ".git/specwarden/locks/1-1-elsewhere-a");
  chmodSync(repo.path(".git/hooks/pre-commit"), 0o644);
  repo.remove(".git/hooks/pre-push");
  const before = repo.changes();
  const amiss = ["locks", "run-bits", "hooks", "metadata", "living-docs"];

  expect(named(repo.json("doctor"), "warning")).toEqual(amiss);
  expect(named(repo.json("doctor", "--fix", "--dry-run"), "warning")).toEqual(amiss);
  expect(repo.changes()).toBe(before);

  expect(named(repo.json("doctor", "--fix"), "repaired")).toEqual(amiss);
  expect(JSON.parse(repo.read(`${INC}/0001-old/metadata.json`)).status).toBe("completed");
  const again = repo.json("doctor", "--fix");
  expect([...named(again, "repaired"), ...named(again, "warning")]).toEqual([]);
});

test("what needs a person's judgement is reported and left", () => {
  const repo = project({
    [`${INC}/0001-a/spec.md`]: "---\nstatus: completed\n---\n# A\n",
    [`${INC}/0001-a/metadata.json`]: '{"status":"active","created":"2020-01-01"}',
    [`${INC}/0001-b/spec.md`]: "---\nstatus: pondering\n---\n# B\n",
  });
  repo.git("worktree", "add", "--quiet", "../gone");
  repo.remove("../gone");
  const reply = repo.json("doctor", "--fix");
  expect(named(reply, "warning")).toEqual(["worktrees", "metadata", "statuses", "numbers", "increment-age"]);
  expect(reply.code).toBe(0);
  expect(repo.changes()).toBe("");
});

test("an unreadable configuration is a row, and no project is an error", () => {
  const reply = project({ ".specweave/config.json": "{" }).json("doctor", "--fix");
  expect(reply.code).toBe(0);
  expect(named(reply, "warning")).toEqual(["configuration", "hooks"]);
  expect(named(reply, "skipped")).toEqual(expect.arrayContaining(["plugins", "metadata", "numbers", "living-docs"]));
  expect(repository().json("doctor").code).toBe(2);
});

test("a pause without a date counts from its commit", () => {
  const repo = project().write({ [`${INC}/0001-a/metadata.json`]: '{"status":"paused"}' });
  repo.commit("--date", "2020-01-01T00:00:00Z");
  const { checks } = repo.json("doctor");
  expect(checks.find(({ name }) => name === "increment-age").message).toMatch(/paused for \d+ days/);
});
