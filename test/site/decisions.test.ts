import { expect, it } from "vitest";
import { siteContent } from "../../src/site/content.js";
import { siteFiles } from "../../src/site/files.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { allMade, deadLinks, siteOf } from "../support/site.js";

/** Records of these statuses, each superseding the one before. */
const chain = (...statuses) =>
  Object.fromEntries(
    statuses.map((status, at) => [
      `docs/adr/000${at + 1}-a.md`,
      record(status, "Text.", at > 0 ? `supersedes: ADR-000${at}\n` : ""),
    ]),
  );

const banner = ({ notices }) =>
  notices.map(({ label, to }) => [label, ...to.map(({ title }) => title.split(":")[0])].join(" ")).join(" | ");

it.each([
  [["accepted", "accepted"], "superseded", "Superseded by ADR-0002"],
  [["accepted", "proposed"], "accepted", "Proposed successor: ADR-0002"],
  [["accepted", "rejected"], "accepted", ""],
  [["superseded", "rejected"], "superseded", "Superseded. It no longer applies, and no successor is in force."],
  [
    ["superseded", "superseded", "accepted", "accepted"],
    "superseded",
    "Superseded by ADR-0002 | In force now: ADR-0004",
  ],
  [["superseded", "accepted", "rejected"], "superseded", "Superseded by ADR-0002"],
  [["superseded", "superseded", "deprecated"], "superseded", "Superseded by ADR-0002 | No successor is in force."],
  [["superseded", "zzz"], "superseded", expect.stringMatching(/No successor is known to be in force.* ADR-0002$/)],
])("the first of the chain %j is %s, and its banner says so", async (statuses, status, expected) => {
  const page = (await siteOf(chain(...statuses))).at["decisions/ADR-0001.html"];
  expect([page.artifact.status, banner(page)]).toEqual([status, expected]);
});

it("shows a replaced record as superseded on its page, the front page and the timeline", async () => {
  const content = await siteContent(await projectWith(chain("accepted", "accepted")), { public: false, name: "Shop" });
  const files = allMade(siteFiles(content, () => Buffer.alloc(0)));
  const badges = (path) =>
    [...files.get(path).matchAll(/class="badge \w+">(\w+)/g)].map(([, word]) => word.toLowerCase());
  expect(badges("decisions/ADR-0001.html")).toEqual(["superseded"]);
  expect(badges("index.html")).toEqual(["accepted", "superseded"]);
  expect(badges("timeline.html")).toEqual(["accepted", "superseded"]);
});

it("shows a decision once in the graph, and says where a number is ambiguous", async () => {
  const { graph } = await siteOf({
    ...increment("0001-a", "active", ""),
    ".specweave/increments/0001-a/spec.md": "# A\n\nBy ADR-0001 and ADR-0002.\n",
    "docs/adr/0001-a.md": record("accepted", "Text.", "increment: 0001-a\n"),
    "docs/adr/0002-b.md": record(),
    "docs/adr/0002-c.md": record(),
  });
  expect(graph.find(({ id }) => id === "0001-a").steps).toEqual([
    ["up", "rests on, governed by", "ADR-0001"],
    ["related", "ambiguous: may mean", "ADR-0002"],
    ["related", "ambiguous: may mean", "ADR-0002 (2)"],
  ]);
});

it("finds an AsciiDoc record's pictures in its imagesdir", async () => {
  const record = ":imagesdir: images/1\n= Keep it\n\n== Status\n\nAccepted\n\n== Outcome\n\nimage::flow.png[Flow]\n";
  const { images, findings } = await siteOf({ "docs/adr/0001-a.adoc": record, "docs/adr/images/1/flow.png": "png" });
  expect([images.size, findings]).toEqual([1, []]);
});

it.each([
  ["0001-a.adoc", "= Keep it\n\n== Status\n\nAccepted\n\n== Outcome\n\nWe *do*.\n"],
  ["0001-a.rst", "Keep it\n=======\n\nStatus\n------\n\nAccepted\n\nOutcome\n-------\n\nWe **do**.\n"],
  ["0001-a.mdx", "import X from './x';\n\n# Keep it\n\n## Status\n\nAccepted\n\n## Outcome\n\nWe **do**.\n"],
  ["0001-a/README.md", "# Keep it\n\n## Status\n\nAccepted\n\n## Outcome\n\nWe **do**.\n"],
])("renders the record %s", async (name, text) => {
  const site = await siteOf({ [`docs/adr/${name}`]: text, ".specweave/docs/a.md": `[a](/docs/adr/${name}#outcome)` });
  const { title, html } = site.at["decisions/ADR-0001.html"];
  expect(title).toBe("ADR-0001: Keep it");
  expect(html).toMatch(/^<h1[^>]*>[^<]*<\/h1><h2.*Outcome<\/h2><p>We <strong>do/);
  expect([site.findings, deadLinks(site)]).toEqual([[], []]);
});
