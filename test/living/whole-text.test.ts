import { expect, it } from "vitest";
import { livingPages } from "../../src/living/pages.js";
import { increment, projectWith } from "../support/fixtures.js";

async function pagesOf(files) {
  const pages = await livingPages(await projectWith(files));
  return Object.fromEntries(pages.map(({ path, markdown }) => [path, markdown]));
}

it.each([
  ["logs/\n*.tmp.md\n", ["NOTES.md", "reports/kept.tmp.md", "reports/load.md"]],
  [".specweave/increments/**/reports/\n", ["NOTES.md", "a.tmp.md", "logs/run.md"]],
  [".specweave/\n", ["NOTES.md", "a.tmp.md", "logs/run.md", "reports/kept.tmp.md", "reports/load.md"]],
])("links to each document of an increment that other clones have, with the .gitignore %j", async (ignored, others) => {
  const folder = ".specweave/increments/0001-a";
  const names = [
    "plan.md",
    "NOTES.md",
    "a.tmp.md",
    "reports/load.md",
    "reports/kept.tmp.md",
    "logs/run.md",
    ".cache/x.md",
    "load.csv",
  ];
  const pages = await pagesOf({
    ...increment("0001-a"),
    ...Object.fromEntries(names.map((name) => [`${folder}/${name}`, "Text\n"])),
    ".gitignore": ignored,
    ...(ignored.includes("tmp") && { [`${folder}/reports/.gitignore`]: "!kept.tmp.md\n" }),
  });
  const links = pages["increments/0001-a.md"].matchAll(/\]\((?:\.\.\/)+increments\/0001-a\/(.*?)\)/g);
  expect([...links].map(([, name]) => name)).toEqual(["spec.md", "plan.md", "tasks.md", ...others]);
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
