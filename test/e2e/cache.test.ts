import { readdirSync, statSync, symlinkSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const AT = ".specweave/increments";
const [PAGES, GRAPH] = ["pages", "graph"].map((name) => `.git/specwarden/cache/${name}`);

let repo: ReturnType<typeof project>;

beforeAll(() => {
  const files = {};
  for (let number = 1; number <= 100; number++) {
    const parent = number === 2 ? "---\ndepends_on: [0001]\n---\n" : "";
    files[`${AT}/${String(number).padStart(4, "0")}-work/spec.md`] = `${parent}# Work ${number}\n`;
    files[`${AT}/${String(number).padStart(4, "0")}-work/tasks.md`] = "- [x] Write it\n";
  }
  repo = project(files);
});

test("only a command that writes makes the cache, and it adds what changed", () => {
  expect(repo.json("sync", "--check").code).toBe(1);
  repo.sw("sync", "--dry-run");
  expect(repo.has(".git/specwarden")).toBe(false);
  repo.sw("sync");
  const before = repo.bytes(PAGES);
  // The same length, so that only the content tells.
  repo.replace(`${AT}/0007-work/spec.md`, "Work 7", "Walk 7").sw("sync");
  expect(repo.read(".specweave/docs/living/increments/0007-work.md")).toContain("Walk 7");
  expect(repo.bytes(PAGES).subarray(0, before.length)).toEqual(before);
  expect(statSync(repo.path(PAGES)).size - before.length).toBeGreaterThan(0);
  expect(statSync(repo.path(PAGES)).size - before.length).toBeLessThan(before.length / 50);
});

test("a cache that is stale, damaged or missing changes no output", () => {
  repo.write({ [`${AT}/0003-work/metadata.json`]: '{"status":"paused"}', [`${AT}/0004-work/plan.md`]: "ADR-0001\n" });
  repo.remove(`${AT}/0005-work/tasks.md`);
  const outputs = () => [repo.json("sync", "--check"), repo.json("graph", "--format", "json")];
  const stale = outputs();
  expect(stale[0].changed).toContain(".specweave/docs/living/increments/0003-work.md");

  const [pages, graph] = [repo.bytes(PAGES), repo.bytes(GRAPH)];
  pages.write("Wrong", pages.indexOf("Work 50"));
  repo.write({ [PAGES]: pages, [GRAPH]: graph.subarray(0, graph.length >> 1) });
  expect(outputs()).toEqual(stale);

  repo.remove(".git/specwarden");
  expect(outputs()).toEqual(stale);
});

test("a cache that cannot be written does not stop a command", () => {
  repo.write({ ".git/specwarden/cache": "in the way" });
  expect(repo.json("sync")).toMatchObject({ code: 0, findings: [] });
});

test("a cache is not written through a symbolic link", () => {
  const outside = repo.in("../outside");
  repo.remove(".git/specwarden/cache");
  symlinkSync(outside.dir, repo.path(".git/specwarden/cache"));
  expect(repo.json("sync")).toMatchObject({ code: 0, findings: [] });
  expect(readdirSync(outside.dir)).toEqual([]);
});
