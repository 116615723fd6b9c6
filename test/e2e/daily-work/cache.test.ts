import { expect, test } from "vitest";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const CACHE = ".git/specwarden/cache/summaries.jsonl";
const FIRST = ".specweave/increments/0001-work";

test("the cache changes no page: not after an edit, a new file or a new setting, nor when it is damaged", () => {
  const numbers = Array.from({ length: 100 }, (_, at) => String(at + 1).padStart(4, "0"));
  const repo = project(Object.assign({}, ...numbers.map((number) => increment(`${number}-work`, "completed", "x"))));
  const page = () => repo.read(".specweave/docs/living/increments/0001-work.md");
  repo.sw("sync");
  const stored = repo.read(CACHE);

  // That the cache is used at all shows in a value that only it holds.
  repo.write({ [CACHE]: stored.replace('"type":"feature"', '"type":"planted"') });
  repo.sw("sync");
  expect(page()).toContain("planted");

  repo.write({ [`${FIRST}/notes.md`]: "# Notes\n" }).sw("sync");
  expect(page()).toMatch(/feature.*notes\.md/s);
  repo.write({ [`${FIRST}/spec.md`]: "---\ncovers: [src]\n---\n\n# Retitled\n" }).sw("sync");
  expect(page()).toContain("Retitled");
  repo.configure({ ignore: ["**/notes.md"] }).sw("sync");
  expect(page()).not.toContain("notes.md");

  expect(repo.json("sync", "--check").code).toBe(0);
  repo.write({ [CACHE]: `${repo.read(CACHE).slice(0, 3000)}\n{}\n` });
  expect(repo.json("sync", "--check").code).toBe(0);
});

test("an entry of several megabytes is read back whole", () => {
  const many = Array.from({ length: 9 }, (_, at) => increment(`000${at + 1}-work`, "active"));
  const metadata = { status: "active", title: "Kept", notes: "é".repeat(1_500_000) };
  const repo = project(Object.assign({}, ...many, { [`${FIRST}/metadata.json`]: JSON.stringify(metadata) }));
  repo.sw("status");
  const file = ".git/specwarden/cache/open.jsonl";
  repo.write({ [file]: repo.read(file).replaceAll('"type":"feature"', '"type":"planted"') });
  expect(repo.json("status").increments.filter(({ type }) => type === "planted")).toHaveLength(8);
});

test("sw status says the same from the cache, and sees a tick", () => {
  const repo = project(
    Object.assign({}, ...[...Array(9).keys()].map((at) => increment(`000${at + 1}-work`, "active"))),
  );
  const first = repo.json("status");
  expect([repo.has(".git/specwarden/cache/open.jsonl"), repo.json("status")]).toEqual([true, first]);
  repo.sw("task", "done", "1", "--in", "1");
  expect(repo.json("status").increments[0].tasks.done).toBe(first.increments[0].tasks.done + 1);
});
