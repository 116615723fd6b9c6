import { expect, test } from "vitest";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

test.each([
  ["spec.md", ["done", "1"]],
  ["tasks.md", ["close", "1", "--cut", "--reason", "Later"]],
])("an increment whose %s is over 10 MB is not completed", (name, args) => {
  const path = `.specweave/increments/0001-a/${name}`;
  const repo = project(increment("0001-a", "active", "x"));
  repo.write({ [path]: Buffer.alloc(11_000_000, "a") });
  expect(repo.json(...args)).toMatchObject({ ok: false, findings: [{ rule: "unreadable", severity: "error", path }] });
});
