import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { asDot, asMermaid, diagramOf } from "../../src/graph/diagram.js";
import { gapsIn } from "../../src/graph/gaps/gaps.js";
import { findArtifact, graphOf } from "../../src/graph/graph.js";
import { walk } from "../../src/graph/walk.js";
import { filterArtifacts } from "../../src/reports/listing.js";
import { openWork } from "../../src/reports/ready.js";
import { search } from "../../src/reports/search.js";
import { wideImpact } from "../../src/reports/trace.js";
import { increment, projectWith, record } from "../support/fixtures.js";
import { settings } from "../support/judge.js";

const file = (id, name, text) => ({ [`.specweave/increments/${id}/${name}`]: text });
const SPEC = "# Export\n\n### US-001: Download\n- [ ] **AC-US1-01**: Every row\n- [ ] **AC-US1-02**: A header\n";
const exporting = (status = "active") => ({
  ...increment("0007-export", status),
  ...file("0007-export", "spec.md", SPEC),
  ...file("0007-export", "tasks.md", "### T-001: Write rows\n**Satisfies ACs**: AC-US1-01\n**Status**: [ ]\n"),
});
const rules = async (files) => (await gapsIn(await projectWith(files))).map(({ rule }) => rule);
const ids = (items) => items.map((each) => (each.artifact ?? each).id);
/** An increment for each list, which holds the indexes of those that it depends on. */
const depending = (lists) =>
  Object.fromEntries(
    lists.flatMap((list, at) =>
      Object.entries(increment(`${at + 1}-x`, "backlog", "", { dependsOn: list.map((each) => each + 1) })),
    ),
  );

describe("finding an artifact", () => {
  const files = {
    ...exporting(),
    ...increment("0002-login", "completed", "xx"),
    ...increment("0003-a", "completed", "xx"),
    ...increment("0003-b", "completed", "x"),
    "docs/adr/0007-keep.md": record(),
    "docs/adr/0009-store.md": record(),
  };

  it.each([
    ["7", "0007-export"],
    ["export", "0007-export"],
    ["./.specweave/increments/0007-export/spec.md", "0007-export"],
    ["9", "ADR-0009"],
    ["adr-7", "ADR-0007"],
    ["docs\\adr\\0007-keep.md", "ADR-0007"],
    ["T-001", "0007/T-001"],
    ["2/t1", "0002/T-001"],
    ["0002-login/T-002", "0002/T-002"],
    ["0003-b/T-001", "0003-b/T-001"],
    ["ac-us1-2", "0007/AC-US1-02"],
  ])("%s is %s", async (typed, id) => {
    expect((await findArtifact(await projectWith(files), typed)).id).toBe(id);
  });

  it.each([
    ["3", "ambiguous-id", /0003-a.*\n.*0003-b/],
    ["T-002", "ambiguous-id", /0002\/T-002/],
    ["ADR-10", "unknown-id", /Nearest: ADR-0009/],
    ["exprot", "unknown-id", /Nearest: 0007-export/],
    ["", "unknown-id", /sw list/],
  ])("%j is refused as %s", async (typed, rule, fix) => {
    await expect(findArtifact(await projectWith(files), typed)).rejects.toMatchObject({
      findings: [{ rule, fix: expect.stringMatching(fix) }],
    });
  });

  it("lists by a plural and another spelling of the status", async () => {
    const { artifacts } = await graphOf(await projectWith(files));
    expect(ids(filterArtifacts(artifacts, "Increments", "in progress"))).toEqual(["0007-export"]);
    expect(() => filterArtifacts(artifacts, "epik")).toThrow("not a kind");
  });
});

describe("gaps", () => {
  const succession = {
    "docs/adr/0001-old.md": record("superseded"),
    "docs/adr/0002-new.md": record("accepted", "Text.", "supersedes: [ADR-0001]\n"),
  };
  const planned = (text, status = "active") => ({
    ...succession,
    ...increment("0001-a", status),
    ...file("0001-a", "plan.md", text),
  });
  const linked = (metadata) => ({ ...increment("0001-a", "active", " ", metadata), "NOTES.md": "" });

  it.each([
    ["a criterion with no task", exporting(), ["criterion-without-task"]],
    ["the same in closed work", exporting("completed"), []],
    ["a plan on a superseded decision", planned("As ADR-1 says."), ["superseded-decision"]],
    ["a plan that names the successor too", planned("From ADR-1 to ADR-2."), []],
    ["a mention in a comment", planned("<!-- ADR-1 -->"), []],
    ["closed work on a superseded decision", planned("ADR-1", "completed"), []],
    ["a missing dependency", linked({ depends_on: "0009" }), ["dangling-reference"]],
    [
      "links that lead outside",
      linked({ dependencies: ["Node 20"], related: ["NOTES.md", "https://example.com"] }),
      [],
    ],
    ["its own parent", linked({ parent: 1 }), ["cycle"]],
  ])("%s", async (_, files, expected) => {
    expect(await rules(files)).toEqual(expected);
  });

  it("are errors when enforced", async () => {
    const project = await projectWith({ ...exporting(), ...settings({ strictness: "enforcing" }) });
    expect(await gapsIn(project)).toMatchObject([{ severity: "error", line: 5 }]);
  });

  it("hold a cycle exactly when some increment leads back to itself", async () => {
    const lists = fc.array(fc.array(fc.nat(5), { maxLength: 2 }), { minLength: 6, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(lists, async (links) => {
        const goesOn = (at, steps) => steps === 0 || links[at].some((next) => goesOn(next, steps - 1));
        expect((await rules(depending(links))).includes("cycle")).toBe(links.some((_, at) => goesOn(at, 6)));
      }),
      { numRuns: 60 },
    );
  });
});

it("puts ready work in order of inherited priority, and says what blocks the rest", async () => {
  const project = await projectWith({
    ...increment("0001-plain", "backlog"),
    ...increment("0002-root", "completed", "x", { priority: "P1" }),
    ...increment("0003-child", "backlog", " ", { parent: "2", "depends-on": ["0002-root"] }),
    ...increment("0004-waits", "backlog", " ", { dependsOn: ["0001", "0099"] }),
  });
  const { ready, blocked } = openWork(await graphOf(project));
  expect(ids(ready)).toEqual(["0003-child", "0001-plain"]);
  expect(blocked).toMatchObject([{ blockedBy: [{ id: "0001-plain" }], missing: ["0099"] }]);
});

it.each([
  [30, 0],
  [31, 1],
])("an impact of %i gives %i warnings", async (count, warnings) => {
  const graph = await graphOf(await projectWith(depending([[], ...Array.from({ length: count }, (_, at) => [at])])));
  const [root] = graph.artifacts;
  expect(wideImpact(root, walk(graph, root, "down"))).toHaveLength(warnings);
});

it.each([
  ["CAFE", "Café"],
  ["отчёт", "ОТЧЁТЫ"],
  ["請求", "月次請求書"],
  ["c++ (", "C++ (new)"],
])("a search for %s finds %s, titles first", async (query, text) => {
  const project = await projectWith({
    ...file("0001-a", "spec.md", `# Other\n\nOn ${text}.\n`),
    ...file("0002-b", "spec.md", `# ${text}\n`),
    ...file("0003-c", "spec.md", "# Neither\n"),
  });
  const hits = await search(project, query);
  expect(ids(hits)).toEqual(["0002-b", "0001-a"]);
  expect(hits[1].match).toMatchObject({ line: 3, text: `On ${text}.` });
});

it("keeps a title inside its label", async () => {
  const graph = await graphOf(await projectWith(file("0001-a", "spec.md", `---\ntitle: 'a"] --> <b> \\N'\n---\n`)));
  const diagram = diagramOf(graph, graph.artifacts);
  expect(asMermaid(diagram)).toMatch(/^flowchart BT\n {2}n1\["[^"<>\]\\]+"\]$/);
  expect(asDot(diagram)).toContain(String.raw`[label="0001-a: a\"] --> <b> \\N"];`);
});
