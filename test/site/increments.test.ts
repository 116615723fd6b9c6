import { expect, it } from "vitest";
import { siteContent } from "../../src/site/content.js";
import { siteFiles } from "../../src/site/files.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { allMade, deadLinks, siteOf } from "../support/site.js";

const FOLDER = ".specweave/increments/0001-a";
const FILES = {
  ...increment("0001-a", "active", "x "),
  [`${FOLDER}/spec.md`]:
    "# Export\n\n### US-001: Rows\n\n- [ ] **AC-US1-01**: Works\n\n## Risks\n\nTiering, by ADR-0001.\n",
  [`${FOLDER}/plan.md`]:
    "# Plan\n\n| Key | Why |\n|--|--|\n| day | Small files |\n\nSee [the load](reports/load.md), ADR-0001.\n",
  [`${FOLDER}/reports/load.md`]: "# Load test\n\nIt held.\n",
  "docs/adr/0001-a.md": record(),
};

it("gives each document of an increment a page, which its summary links to", async () => {
  const site = await siteOf(FILES);
  const paths = ["spec", "plan", "tasks", "reports/load"].map((name) => `0001-a/${name}.html`);
  for (const path of paths) expect(site.at["increments/0001-a.html"].html).toContain(`href="${path}"`);
  expect(site.at["increments/0001-a/reports/load.html"]).toMatchObject({
    title: "0001: Export · reports/load.md",
    text: "Load test It held.",
  });
  expect(site.at["decisions/ADR-0001.html"].backlinks.map(({ path }) => path)).toEqual(["increments/0001-a.html"]);
  expect([site.findings, deadLinks(site)]).toEqual([[], []]);
});

it.each([
  ["active", 1],
  ["completed", 0],
])("warns of a broken link in an increment that is %s %i times", async (status, count) => {
  const { findings } = await siteOf({ ...increment("0001-a", status), [`${FOLDER}/plan.md`]: "[a](gone.md)" });
  expect(findings).toHaveLength(count);
});

it("cuts a page's text at each section and row, for search to land on", async () => {
  const { at } = await siteOf(FILES);
  expect(at["increments/0001-a/spec.html"].passages.at(-1)).toEqual(["doc-risks", "Risks Tiering, by ADR-0001."]);
  expect(at["increments/0001-a/plan.html"].passages.slice(-2)).toEqual([
    ["row-2", "day Small files"],
    ["", "See the load, ADR-0001."],
  ]);
});

it("leads from the graph to the row or section of a story, a criterion and a task", async () => {
  const { graph, at } = await siteOf(FILES);
  const parts = graph.filter(({ id }) => id.includes("/"));
  expect(parts).toHaveLength(4);
  for (const { id, href } of parts) {
    const [path, anchor] = href.split("#");
    expect(at[path].passages.find(([each]) => each === anchor)[1]).toMatch(new RegExp(`^${id.split("/")[1]}`));
  }
});

it("puts the documents in tabs, and not in the menu", async () => {
  const content = await siteContent(await projectWith(FILES), { public: false, name: "Shop" });
  const html = allMade(siteFiles(content, () => Buffer.alloc(0))).get("increments/0001-a/plan.html");
  const labels = (name) => new RegExp(`<nav class="${name}".*?</nav>`).exec(html)[0].match(/(?<=>)[^<]+/g);
  expect(labels("tabs")).toEqual(["Summary", "Spec", "Plan", "Tasks", "reports/load", "0001: Export"]);
  expect(labels("sections").filter((label) => label.includes("Export"))).toEqual(["0001: Export"]);
});
