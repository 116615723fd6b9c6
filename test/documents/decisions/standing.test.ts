import { describe, expect, it } from "vitest";
import { allDecisions } from "../../../src/documents/decisions/decisions.js";
import { standingOf, summarizeDecision } from "../../../src/documents/decisions/standing.js";
import { findArtifact, graphOf } from "../../../src/graph/graph.js";
import { livingPages } from "../../../src/living/pages.js";
import { findBrokenLinks, linksOf } from "../../../src/reports/trace.js";
import { increment, projectWith } from "../../support/fixtures.js";

const ADR = "docs/adr";
const record = (title, status, more = "") =>
  `# ${title}\n\n## Status\n\n${status}\n\n${more}\n\n## Decision\n\nWe do.\n`;

/** What each view says of one artifact. */
async function viewsOf(files, typed) {
  const project = await projectWith(files);
  const graph = await graphOf(project);
  const artifact = await findArtifact(project, typed);
  const decision = (await allDecisions(project)).find(({ path }) => path === artifact.path);
  const log = (await livingPages(project)).find(({ path }) => path === "decisions.md").markdown;
  const section = log.split("\n## ").find((text) => text.includes(`| [${artifact.id}: ${artifact.title}]`));
  return {
    status: artifact.status,
    summary: decision && summarizeDecision(decision),
    inForce: decision && standingOf(decision).inForce,
    links: linksOf(graph, artifact).map((step) => `${step.words} ${step.artifact.title}`),
    warnings: (await findBrokenLinks(project, graph, [artifact])).map(({ rule }) => rule),
    heading: section?.split("\n")[0],
    row: section?.split("\n").find((line) => line.startsWith(`| [${artifact.id}: ${artifact.title}]`)),
  };
}

it.each([
  ["Accepted", "superseded", "Not in force", "superseded by New", /ADR-0002/],
  ["Deprecated", "superseded", "Not in force", "superseded by New", /ADR-0002/],
  ["Proposed", "accepted", "In force", "proposed successor New", /ADR-0002.*proposed successor/],
  ["Rejected", "accepted", "In force", "rejected successor New", /^(?!.*ADR-0002)/],
])("a successor that is %s leaves the old record %s in every view", async (theirs, status, heading, link, row) => {
  const files = {
    [`${ADR}/0001-old.md`]: record("Old", "Accepted"),
    [`${ADR}/0002-new.md`]: record("New", theirs, "Supersedes ADR-0001"),
  };
  const inForce = status === "accepted";
  expect(await viewsOf(files, "ADR-1")).toMatchObject({
    status,
    inForce,
    heading,
    links: [link],
    row: expect.stringMatching(row),
    summary: { status, supersededBy: inForce ? [] : ["ADR-0002"] },
  });
});

it("does not list a record without a status as in force", async () => {
  const views = await viewsOf({ [`${ADR}/0001-a.md`]: "# Quiet\n\nWe do.\n" }, "ADR-1");
  expect(views).toMatchObject({ status: "unknown", inForce: false, heading: "Without a known status" });
});

describe("a number that is used twice", () => {
  const TWINS = {
    [`${ADR}/0003-cache.md`]: record("Cache prices in Redis", "Accepted"),
    [`${ADR}/0003-queue.md`]: record("Queue the orders", "Accepted"),
  };
  const SPEC = ".specweave/increments/0001-a/spec.md";

  it.each([
    ["See [ADR-0003](../../../docs/adr/0003-queue.md).", ["rests on Queue the orders"]],
    ["ADR-0003: Queue the orders", ["rests on Queue the orders"]],
    ["ADR-0003 (Redis cache)\n\nAs ADR-0003 says.", ["rests on Cache prices in Redis"]],
    ["As ADR-0003 says.", []],
    ["ADR-0003 keeps prices low.", []],
  ])("is told apart in %j", async (mention, links) => {
    const files = { ...TWINS, ...increment("0001-a", "completed", ""), [SPEC]: `# A\n\n${mention}\n` };
    const warnings = links.length > 0 ? [] : ["ambiguous-reference"];
    expect(await viewsOf(files, "0001-a")).toMatchObject({ links, warnings });
  });

  it.each([
    ["Supersedes ADR-0003 (Queue the orders)", {}, ["accepted", "superseded"], []],
    ["Supersedes [ADR-0003](0003-queue.md)", {}, ["accepted", "superseded"], []],
    [
      "Supersedes ADR-0003",
      { [`${ADR}/0003-queue.md`]: record("Queue the orders", "Superseded by ADR-0004") },
      ["accepted", "superseded"],
      [],
    ],
    ["Supersedes ADR-0003", {}, ["accepted", "accepted"], ["ambiguous-reference"]],
  ])("is not guessed at in %j", async (pointer, more, statuses, warnings) => {
    const files = { ...TWINS, ...more, [`${ADR}/0004-new.md`]: record("New", "Accepted", pointer) };
    const twins = await Promise.all(Object.keys(TWINS).map((path) => viewsOf(files, path)));
    expect(twins.map(({ status }) => status)).toEqual(statuses);
    expect(twins[0].warnings).toEqual(warnings);
    expect((await viewsOf(files, "ADR-4")).warnings).toEqual(warnings);
  });
});
