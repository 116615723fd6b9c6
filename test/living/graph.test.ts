import { posix } from "node:path";
import fc from "fast-check";
import { format } from "prettier";
import { describe, expect, it } from "vitest";
import { livingFiles } from "../../src/living/files.js";
import { livingPages } from "../../src/living/pages.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { hostileText, nodesOf, shown } from "../support/markdown.js";

async function pagesOf(files) {
  const pages = await livingPages(await projectWith(files));
  return Object.fromEntries(pages.map(({ path, markdown }) => [path, markdown]));
}

const withoutLinks = (markdown) => markdown.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1");

function planned(id, phase, fields = "", title = "T") {
  const path = `docs/${id.split("-")[0].toLowerCase()}/${phase}/(${id})-T.md`;
  return { [path]: `---\ntitle: ${JSON.stringify(title)}\nartifact: ${id}\nstatus: ${phase}\n${fields}\n---\n` };
}

const tied = (id, status, tasks, fields, body = "") => ({
  ...increment(id, status, tasks),
  [`.specweave/increments/${id}/spec.md`]: `---\ntitle: T\n${fields}\n---\n${body}`,
});

const needs = (text) => ({ "ubproject.toml": "", "docs/needs.rst": text });

const PLAN = {
  ...planned("VISION-001", "Active"),
  ...planned("EPIC-001", "Active", "parent-vision: VISION-001"),
  ...planned("SPEC-001", "Ready", "parent-vision: VISION-001\nparent-epic: EPIC-001"),
  ...planned("SPEC-002", "Abandoned", "parent-epic: EPIC-001"),
  ...planned("SPEC-003", "Complete"),
  ...planned("SPIKE-001", "Proposed"),
  ...tied("0001-a", "completed", "x", "parent: EPIC-001\ncovers: [src/a/**]", "- [x] AC-001: A\n- [x] AC-002: B\n"),
  ".specweave/increments/0001-a/tasks.md": "### T-001: A\n**Satisfies ACs**: AC-001\n**Status**: [x] completed\n",
  ...tied("0002-b", "active", "x ", "parent: EPIC-001\ndepends-on: [0001-a, SPEC-001]"),
  "docs/adr/0001-a.md": record("accepted", "A.", "increment: 1\n"),
};

it("adds no page and no menu entry to a project of increments and decisions", async () => {
  const pages = await pagesOf({
    ...increment("0001-a"),
    "docs/adr/0001-a.md": record("accepted", "A.", "increment: 1\n"),
  });
  expect(Object.keys(pages).join(" ")).toBe(
    "README.md increments/README.md increments/0001-a.md decisions.md criteria.md",
  );
  expect(withoutLinks(pages["README.md"])).toContain("\n**Overview** · Increments · Decisions · Criteria\n");
});

describe("the roadmap", () => {
  it("nests work under its narrowest parent, with progress and what blocks it", async () => {
    const page = withoutLinks((await pagesOf(PLAN))["roadmap.md"]);
    expect(page.slice(page.indexOf("## ")).split("\n").filter(Boolean)).toEqual([
      "## VISION-001: T",
      "Active · work done: 1 of 3",
      "- EPIC-001: T · Active · work done: 1 of 3",
      "  - SPEC-001: T · Ready",
      "  - SPEC-002: T · Abandoned",
      "  - 0001: T · Completed · tasks done: 1 of 1",
      "  - 0002: T · Active · tasks done: 1 of 2 · **blocked by** SPEC-001: T",
      "## Under no vision",
      "- SPIKE-001: T · Proposed",
    ]);
  });

  it("names each member of a cycle of parents once, however long", async () => {
    const ring = Array.from({ length: 30 }, (_, at) =>
      planned(`EPIC-${100 + at}`, "Active", `parent-epic: EPIC-${100 + ((at + 1) % 30)}`),
    );
    const page = withoutLinks((await pagesOf(Object.assign({}, ...ring)))["roadmap.md"]);
    expect(page.match(/EPIC-\d+/g).sort()).toEqual(ring.map((_, at) => `EPIC-${100 + at}`));
  });
});

it("shows an increment's parent and dependencies on its page", async () => {
  const pages = await pagesOf(PLAN);
  expect(withoutLinks(pages["increments/0002-b.md"])).toContain(
    "- Part of: EPIC-001: T (Active)\n- Depends on: 0001: T (Completed), SPEC-001: T (Ready)\n",
  );
  expect(pages["increments/0001-a.md"]).toContain("- Needed by: [0002: T](0002-b.md) (Active)");
});

it("traces an increment from its vision to its code, and lists the requirements that are left", async () => {
  const [built, left] = withoutLinks((await pagesOf(PLAN))["traceability.md"]).split("## Requirements that");
  expect(built).toContain(
    "| VISION-001: T, EPIC-001: T | 0001: T | AC-001 (T-001), AC-002 (no task) | `src/a/**` | ADR-0001",
  );
  expect(left).toContain("| VISION-001: T, EPIC-001: T | SPEC-001: T |");
});

it("indexes each kind with its own format", async () => {
  const pages = await pagesOf({
    ...PLAN,
    ...needs(".. req:: R\n   :id: R_1\n\n.. spec:: S\n   :id: S_1\n   :status: open\n   :links: R_1\n"),
  });
  expect(pages["planning.md"].match(/(?<=^## ).*/gm)).toEqual(["Vision", "Epic", "Spec", "Spike"]);
  expect(withoutLinks(pages["needs.md"])).toContain("| S_1: S | Open | Links to: R_1 |");
  expect(pages["planning.md"] + pages["roadmap.md"]).not.toContain("S_1");
});

it("keeps any text inert, every link whole and Prettier idle", async () => {
  const holds = async (words) => {
    const covers = `covers: [${JSON.stringify(words)}]`;
    const files = {
      ...planned("VISION-001", "Active", "", words),
      ...planned("SPEC-001", "Ready", `parent-vision: VISION-001\n${covers}`, words),
      ...tied("0001-a", "active", " ", `parent: SPEC-001\ndepends-on: [SPEC-001]\n${covers}`),
      ...needs(`.. req:: ${words}\n   :id: R_1\n   :status: ${words}\n`),
    };
    const generated = livingFiles(await livingPages(await projectWith(files)));
    const known = [...Object.keys(files), ...[...generated.keys()].map((path) => `.specweave/docs/living/${path}`)];
    for (const [path, file] of [...generated].filter(([path]) => path.endsWith(".md"))) {
      const content = file();
      expect(await format(content, { parser: "markdown" })).toBe(content);
      const nodes = nodesOf(content);
      expect(nodes.filter(({ type }) => /html|image|definition|footnote/i.test(type))).toHaveLength(3);
      for (const { url } of nodes.filter(({ type, url }) => type === "link" && !/^(?:http|mailto):/.test(url))) {
        expect(known).toContain(posix.join(".specweave/docs/living", posix.dirname(path), decodeURIComponent(url)));
      }
      for (const { children, align } of nodes.filter(({ type }) => type === "table")) {
        for (const row of children) expect(row.children, shown(row)).toHaveLength(align.length);
      }
    }
  };
  await fc.assert(fc.asyncProperty(hostileText, holds), { numRuns: 20 });
});

it("traces a delta to its requirement, and writes no table for requirements that are tied to nothing", async () => {
  const requirement = "### Requirement: Save\nIt SHALL save.\n";
  const specs = { ".specweave/specs/export/spec.md": `## Requirements\n\n${requirement}` };
  expect(await pagesOf(specs)).not.toHaveProperty(["traceability.md"]);
  const pages = await pagesOf({
    ...specs,
    ...tied("0001-a", "active", " ", ""),
    ".specweave/increments/0001-a/specs/export/spec.md": `## MODIFIED Requirements\n\n${requirement}`,
  });
  expect(withoutLinks(pages["traceability.md"])).toContain("| export: Save | 0001: T |");
});

it("follows a link to a task of another increment", async () => {
  const pages = await pagesOf({
    ...increment("0001-a", "backlog", "x "),
    ...tied("0002-b", "active", " ", "depends-on: [0001/T-002]"),
  });
  expect(withoutLinks(pages["increments/0002-b.md"])).toMatch(/Depends on: 0001\/T-002.* \(Open\)/i);
});
