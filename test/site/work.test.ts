import { beforeEach, expect, it, vi } from "vitest";
import { coarseGraphOf, findArtifact } from "../../src/graph/graph.js";
import { siteContent } from "../../src/site/content.js";
import { siteFiles } from "../../src/site/files.js";
import { parseMarkdown } from "../../src/site/markdown/parse.js";
import { onDemand } from "../../src/site/serve/on-demand.js";
import { increment, projectWith } from "../support/fixtures.js";
import { allMade, writtenOut } from "../support/site.js";

vi.mock("../../src/site/markdown/parse.js", { spy: true });

beforeEach(() => void vi.mocked(parseMarkdown).mockClear());

/** What has been parsed since the last call. */
function parsed() {
  const texts = vi.mocked(parseMarkdown).mock.calls.map(([markdown]) => markdown);
  vi.mocked(parseMarkdown).mockClear();
  return texts;
}

const DOCS = ".specweave/docs";
const NOTE = "# Note\n\n[b](b.md#later) [code](../../app.ts) ![p](p.png) ADR-0001\n";
const FILES = {
  ...increment("0001-cart", "active", "x "),
  ...increment("0002-pay", "paused", "  "),
  [`${DOCS}/note.md`]: NOTE,
  [`${DOCS}/b.md`]: "# B\n\n## Later\n",
  [`${DOCS}/p.png`]: "one",
  "app.ts": "",
};

const siteOf = async (files, options = {}) =>
  siteContent(await projectWith(files), { public: false, name: "Shop", ...options });
const asset = (name) => Buffer.from(name);

it("parses each page once, and nothing to make the files", async () => {
  const progress = [];
  const site = await siteOf(FILES, { onProgress: (done, total) => progress.push(done / total) });
  const documents = parsed().filter((text) => text.startsWith("# "));
  const written = Object.entries(FILES).flatMap(([path, text]) => (path.endsWith(".md") ? text : []));
  expect(documents.sort()).toEqual(written.sort());
  expect(progress).toEqual(site.pages.map((_, at) => (at + 1) / site.pages.length));
  allMade(siteFiles(site, asset));
  expect(parsed()).toEqual([]);
});

it.each([
  ["nothing", {}, 0, false],
  ["a task", increment("0002-pay", "paused", "x "), 2, false],
  ["the text of a page that it links into", { [`${DOCS}/b.md`]: "# B\n\n## Later\n\nMore.\n" }, 1, false],
  ["the heading that it links to", { [`${DOCS}/b.md`]: "# B\n" }, 2, true],
  ["its picture", { [`${DOCS}/p.png`]: "two" }, 1, true],
  ["the record that it names", { [`${DOCS}/internal/architecture/adr/0001-a.md`]: "# A\n" }, 2, true],
])("after a change to %s, parses only the pages that it concerns", async (_, change, count, withNote) => {
  const options = { cache: new Map(), deferIndexes: true };
  await siteOf(FILES, options);
  parsed();
  const site = await siteOf({ ...FILES, ...change }, options);
  const texts = parsed();
  expect([texts.length, texts.includes(NOTE)]).toEqual([count, withNote]);
  expect(site.images.size).toBe(1);
});

it("parses a long index a section at a time, when it is asked for", async () => {
  const spec = (box) => `# A\n\n- [${box}] **AC-US1-01**: It works\n- [ ] **AC-US1-02**: It is quick\n`;
  const many = (box) =>
    Object.fromEntries(
      Array.from({ length: 60 }, (_, n) => [`.specweave/increments/${100 + n}-a/spec.md`, spec(n ? " " : box)]),
    );
  const options = { cache: new Map(), deferIndexes: true };
  const site = await siteOf(many(" "), options);
  const criteria = site.pages.find(({ path }) => path === "criteria.html");
  parsed();
  await criteria.finish();
  expect(parsed()).toHaveLength(61);
  const { html, headings } = writtenOut(criteria);
  expect([html.match(/<table/g).length, html.match(/<h1/g).length, headings.length]).toEqual([60, 1, 60]);

  const served = onDemand(await siteOf(many("x"), options), asset);
  expect(String(await served.get("criteria.html"))).toContain("met: 1 of");
});

it("links to a part from the coarse graph, which holds no part and no text of an increment", async () => {
  const tasks = "### T-001: A\n**Satisfies ACs**: AC-US1-1, AC-US1-02\n";
  const project = await projectWith({
    ...FILES,
    ...increment("_archive/0003-twin", "completed", "xx"),
    ".specweave/increments/0003-twin/spec.md": "---\ndepends_on: [2/t1]\n---\n# Twin\n",
    ".specweave/increments/0003-twin/tasks.md": tasks,
  });
  const coarse = await coarseGraphOf(project);
  expect(coarse.artifacts.map(({ kind, text }) => text ?? kind)).toEqual(Array(4).fill("increment"));
  expect(coarse.edges.map(({ to }) => to)).toEqual([await findArtifact(project, "0002/T-001")]);
});
