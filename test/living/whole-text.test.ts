import { expect, it } from "vitest";
import { livingPages } from "../../src/living/pages.js";
import { increment, projectWith } from "../support/fixtures.js";

async function pagesOf(files) {
  const pages = await livingPages(await projectWith(files));
  return Object.fromEntries(pages.map(({ path, markdown }) => [path, markdown]));
}

it("links to every document of an increment, and to no tool's output", async () => {
  const names = ["plan.md", "NOTES.md", "reports/load.md", "logs/run.md", ".cache/x.md", "load.csv"];
  const more = Object.fromEntries(names.map((name) => [`.specweave/increments/0001-a/${name}`, "Text\n"]));
  const page = (await pagesOf({ ...increment("0001-a"), ...more }))["increments/0001-a.md"];
  const linked = [...page.matchAll(/\]\((?:\.\.\/)+increments\/0001-a\/(.*?)\)/g)].map(([, name]) => name);
  expect(linked).toEqual(["spec.md", "plan.md", "tasks.md", "NOTES.md", "reports/load.md"]);
});

it("says why an increment is paused, and only while it is", async () => {
  const reason = { pausedReason: "Waiting for legal" };
  const pages = await pagesOf({
    ...increment("0001-a", "paused", " ", reason),
    ...increment("0002-b", "active", " ", reason),
  });
  expect(pages["increments/0001-a.md"]).toContain("> Paused: Waiting for legal");
  expect(pages["increments/0002-b.md"]).not.toContain("legal");
  expect(pages["README.md"].match(/Waiting for legal/g)).toHaveLength(1);
});

it("lists shipped work that has no closing date, however much has one", async () => {
  const dated = Array.from({ length: 20 }, (_, n) =>
    increment(`${n + 10}-a`, "completed", "x", { completed: "2026-01-02" }),
  );
  const pages = await pagesOf(Object.assign({}, ...dated, increment("0001-undated", "completed", "x")));
  expect(pages["README.md"]).toMatch(/0001-undated\.md\) \| No date/);
});
