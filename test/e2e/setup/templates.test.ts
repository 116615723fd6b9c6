import { expect, test } from "vitest";
import { project } from "../../support/sandbox.js";

test("a bug starts from its own spec, and its criteria become tasks", () => {
  const repo = project({ "package.json": '{ "dependencies": { "express": "5" } }' });
  repo.git("remote", "add", "mirror", "git@ssh.dev.azure.com:v3/shop/shop/shop");
  repo.git("remote", "add", "origin", "https://dev:hidden@github.com/example/shop.git");
  expect(repo.json("init", "--hooks", "none").suggestions).toMatchObject([
    { kind: "domain", name: "backend" },
    { kind: "tracker", name: "github", reason: "a remote is on github.com" },
  ]);
  expect(repo.sw("inc", "SHOP-12 totals", "--type", "bug", "--domain", "data")).toContain("May suit: Jira");
  const path = ".specweave/increments/0001-shop-12-totals/spec.md";
  expect(repo.read(path)).toMatch(/## Root cause.*## Backfill/s);
  expect(repo.json("validate").findings.map(({ rule }) => rule)).toEqual(["no-tasks"]);

  repo.write({ [path]: `${repo.read(path)}\n- [ ] **AC-001**: Totals add up\n` });
  expect(repo.json("task", "add", "--from-criteria").tasks).toMatchObject([{ id: "T-001", title: "Totals add up" }]);
  expect(repo.sw("task", "add", "--from-criteria")).toContain("No criterion lacks a task.");
});
