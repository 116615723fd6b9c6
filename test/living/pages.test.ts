import { posix } from "node:path";
import fc from "fast-check";
import { format } from "prettier";
import { describe, expect, it } from "vitest";
import { livingFiles } from "../../src/living/files.js";
import { livingPages } from "../../src/living/pages.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { hostileText, nodesOf, shown } from "../support/markdown.js";

const INCREMENTS = ".specweave/increments";

async function pagesOf(files) {
  const pages = await livingPages(await projectWith(files));
  return Object.fromEntries(pages.map(({ path, markdown }) => [path, markdown]));
}

const under = (markdown, heading) => markdown.split(`# ${heading}\n`)[1].split(/^## /m)[0];

const specified = (id, spec, status = "active") => ({
  ...increment(id, status),
  [`${INCREMENTS}/${id}/spec.md`]: spec,
});

describe("the front page", () => {
  it("tells work in progress from shipped and waiting work", async () => {
    const { "README.md": front } = await pagesOf({
      ...increment("_archive/0001-a", "completed", "x", { completedAt: "2026-03-09T23:30:00-08:00" }),
      ...increment("0002-b", "completed", "x-", { completed: "2026-01-05" }),
      ...increment("0003-c", "paused", "x "),
      ...increment("_backlog/0004-d", "backlog"),
      ...increment("0005-e", "abandoned"),
    });
    expect(under(front, "In progress")).toContain("(increments/0003-c.md) | Paused | 1 of 2 |");
    expect(under(front, "Shipped")).toMatch(
      /0001-a.md\) \| 2026-03-09 .*\n.*0002-b.md\) \| 2026-01-05 \| 1 of 2, 1 skipped/,
    );
    expect(under(front, "Next")).toContain("increments/0004-d.md");
    expect(front).not.toContain("0005-e");
  });

  it("shows the latest of a long history and links to the rest", async () => {
    const all = Array.from({ length: 20 }, (_, at) => increment(`00${at + 10}-a`, "completed", "x"));
    const shipped = under((await pagesOf(Object.assign({}, ...all)))["README.md"], "Shipped");
    expect(shipped.match(/\d{4}(?=-a\.md)/g)).toEqual(Array.from({ length: 15 }, (_, at) => `00${29 - at}`));
    expect(shipped).toContain("[See all 20](increments/README.md)");
  });
});

describe("an increment's page", () => {
  const files = {
    ...specified(
      "0007-export",
      "# Export\n\n**Status**: draft\n\n## Problem\n\n<!-- A hint -->\nReports are\ntyped again.\n\n## Stories\n\n" +
        "### US-001: Save\n**Project**: web\n\nAs a clerk, I want [a file](gone.md):\n\n- in CSV\n\n**Acceptance Criteria**:\n" +
        "- [x] **AC-US1-01**: Has every row\n- [ ] **AC-US1-02**: Has a header\n",
    ),
    [`${INCREMENTS}/0007-export/tasks.md`]:
      "### T-001: Write rows\n**Satisfies ACs**: AC-US1-01\n**Status**: [x] completed\n\n### T-002: Tidy\n",
    "docs/adr/0001-csv.md": record("accepted", "CSV.", "increment: 7\n"),
  };

  it("has its purpose, its stories, their criteria, the tasks for each and its decisions", async () => {
    const page = (await pagesOf(files))["increments/0007-export.md"];
    expect(page).toContain("\n\nReports are typed again.\n\n## Stories");
    expect(under(page, "US-001: Save")).toBe(
      "\nAs a clerk, I want a file:\n\n- in CSV\n\n" +
        "- [x] **AC-US1-01**: Has every row\n  - T-001: Write rows\n- [ ] **AC-US1-02**: Has a header\n\n",
    );
    expect(under(page, "Tasks")).toContain("| T-002 | Tidy | Open |");
    expect(under(page, "Decisions")).toContain("docs/adr/0001-csv.md) (accepted)");
  });

  it("has its criteria in the table of all criteria", async () => {
    const page = (await pagesOf(files))["criteria.md"];
    expect(page).toContain("| AC-US1-01 | Has every row | Yes | T-001 |\n| AC-US1-02 | Has a header | No | None |");
  });

  it.each([
    ["# T\n\n**Feature**: F-1\n\nIt saves time.\n\nMore.\n", "It saves time."],
    ["# T\n\n## Overview\n\n**Parent**: 0003\n\n### Goal\n\nIt does:\n\n1. this\n", "It does:\n\n- this"],
    [
      "# T\n\n## Overview\n\nIt has two parts:\n\n## Problem\n\n**Today**: it is slow for all of us here.\n",
      "**Today**: it is slow for all of us here.",
    ],
  ])("finds the purpose in %j", async (spec, purpose) => {
    expect((await pagesOf(specified("0001-a", spec)))["increments/0001-a.md"]).toContain(`|\n\n${purpose}\n\n## Tasks`);
  });

  it("keeps criteria without an ID as part of their story", async () => {
    const pages = await pagesOf(specified("0001-a", "### US1: A\n\n#### Acceptance criteria\n- [ ] It is quick\n"));
    expect(under(pages["increments/0001-a.md"], "US1: A")).toBe("\nAcceptance criteria\n\n- It is quick\n\n");
  });

  it("names its number once", async () => {
    const pages = await pagesOf(specified("0007-a", "# Increment 0007: Export\n"));
    expect(pages["increments/0007-a.md"]).toMatch(/^# 0007: Export\n/);
  });

  it("is not lost to another of the same name", async () => {
    const pages = await pagesOf({ ...increment("0001-a"), ...increment("_archive/0001-A", "completed") });
    const paths = Object.keys(pages).filter((path) => path.includes("0001"));
    expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(2);
  });
});

it("groups increments by the projects and boards that they and their stories name", async () => {
  const { "increments/README.md": index } = await pagesOf({
    ...specified("0001-a", "---\nproject: web\nboard: shop\n---\n### US-001: A\n\n### US-002: B\n**Project**: api\n"),
    ...specified("0002-b", "---\nproject: web\n---\n"),
    ...specified("0003-c", "# C\n"),
  });
  expect(index.match(/^##.*|\d{4}-\w(?=\.md)/gm).join(", ")).toBe(
    "## api, 0001-a, ## web, ### shop, 0001-a, ### No board, 0002-b, ## No project, 0003-c",
  );
});

it("logs which decisions are in force, and draws what superseded what", async () => {
  const { "decisions.md": log } = await pagesOf({
    "docs/adr/0001-a.md": record("superseded"),
    "docs/adr/0002-b.md": record("accepted", "B.", "supersedes: [ADR-0001]\n"),
    "docs/adr/0003-c.md": record("proposed"),
  });
  const listed = (heading) => under(log, heading).match(/(?<=^\| \[)ADR-\d+/gm);
  expect(["In force", "Proposed", "Not in force"].map(listed)).toEqual([["ADR-0002"], ["ADR-0003"], ["ADR-0001"]]);
  expect(nodesOf(log, "code")[0].value).toMatch(/d1\["ADR-0001.*\n.*d2\["ADR-0002.*\n {2}d1 -->\|superseded by\| d2$/);
});

it("keeps any text inert, every link whole and Prettier idle", async () => {
  const holds = async (words, proseWrap) => {
    const quoted = JSON.stringify(words);
    const name = words.replaceAll("/", "");
    const files = {
      ...increment(`0001-${name}`, "completed", "x", { type: words, closure: { reason: words } }),
      [`${INCREMENTS}/0001-${name}/spec.md`]: `---\ntitle: ${quoted}\nproject: ${quoted}\nboard: ${quoted}\n---\n\n${words}\n\n### US-001: ${words}\n\n${words}\n\n- ${words}\n- [x] AC-US1-01: ${words}\n`,
      [`${INCREMENTS}/0001-${name}/tasks.md`]: `### T-001: ${words}\n**Satisfies ACs**: AC-US1-01\n`,
      [`docs/adr/0001-${name}.md`]: `---\nstatus: superseded\n---\n# ${words}\n`,
      "docs/adr/0002-b.md": `---\nstatus: accepted\nsupersedes: [ADR-0001]\n---\n# ${words}\n`,
    };
    const generated = livingFiles(await livingPages(await projectWith(files)));
    const known = [...Object.keys(files), ...[...generated.keys()].map((path) => `.specweave/docs/living/${path}`)];
    for (const [path, file] of [...generated].filter(([path]) => path.endsWith(".md"))) {
      const content = file();
      expect(await format(content, { parser: "markdown", proseWrap })).toBe(content);
      const nodes = nodesOf(content.replace(/<!-- markdownlint-disable-file [\w ]+ -->\n$/, ""));
      expect(nodes.filter(({ type }) => /html|image|definition|footnote/i.test(type))).toHaveLength(3);
      for (const { url } of nodes.filter(({ type, url }) => type === "link" && !/^(?:http|mailto):/.test(url))) {
        expect(known).toContain(posix.join(".specweave/docs/living", posix.dirname(path), decodeURIComponent(url)));
      }
      for (const { children, align } of nodes.filter(({ type }) => type === "table")) {
        for (const row of children) expect(row.children, shown(row)).toHaveLength(align.length);
      }
    }
  };
  await fc.assert(fc.asyncProperty(hostileText, fc.constantFrom("preserve", "always"), holds), { numRuns: 40 });
});
