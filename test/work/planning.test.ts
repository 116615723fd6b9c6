import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { oneLine } from "../../src/base/text/text.js";
import { PLANNING_KINDS, planningKind } from "../../src/documents/planning/kinds.js";
import { planningSource } from "../../src/documents/planning/planning.js";
import { planMark } from "../../src/work/artifacts/mark.js";
import { planNewPlanning } from "../../src/work/artifacts/new-planning.js";
import { acting, failing } from "../support/acting.js";
import { increment, projectWith, record } from "../support/fixtures.js";

const TABLE =
  "## Lifecycle\n\n| Phase | Date | Commit | Notes |\n|---|---|---|---|\n| Proposed | 2026-01-05 | — | New |\n";
const text = (id, status, fields = "", body = "") =>
  `---\ntitle: Search\nartifact: ${id}\nstatus: ${status}\n${fields}---\n\n# Search\n\n${body}${TABLE}`;
const pathOf = (id, phase) => `docs/${id.split("-")[0].toLowerCase()}/${phase}/(${id})-Search.md`;
const planned = (id, status, ...rest) => ({ [pathOf(id, status)]: text(id, status, ...rest) });
const read = async (files) => planningSource(await projectWith(files));
const marking = (id, status, by?) => (project, around) => planMark(project, around, { id, status, by });
const making = (kind, title, parent?) => (project, around) =>
  planNewPlanning(project, { kind: planningKind(kind), title, parent, number: 7, now: around.now });

describe("reading", () => {
  test("takes a file alone or a folder's main file, and no attachment", async () => {
    const { artifacts, problems } = await read({
      ...planned("SPEC-010", "Ready", "parent-epic: EPIC-002\npriority-weight: High\nlinked-artifacts:\n  - ADR-001\n"),
      "docs/epic/Active/(EPIC-002)-Old/(EPIC-002)-Renamed.md": text("EPIC-002", "Active"),
      "docs/epic/Active/(EPIC-002)-Old/notes.md": "# Notes\n",
      "docs/epic/list-epic.md": "# Epics\n",
      "docs/research/Complete/(SPIKE-001)-Try-It.md": "",
    });
    expect(problems).toEqual([]);
    expect(artifacts).toMatchObject([
      { id: "EPIC-002", resolved: false },
      {
        id: "SPEC-010",
        priority: 3,
        links: [
          { type: "parent", target: "EPIC-002", line: 5 },
          { type: "related", target: "ADR-001", line: 8 },
        ],
      },
      { id: "SPIKE-001", title: "Try It", status: "Complete", resolved: true },
    ]);
  });

  test.each([
    ["VISION-001", "Active", true],
    ["VISION-001", "Proposed", false],
    ["SPEC-001", "Active", false],
    ["INITIATIVE-001", "Superseded", true],
    ["EPIC-001", "Abandoned", true],
  ])("%s in %s is resolved: %s", async (id, status, resolved) => {
    expect(await read(planned(id, status))).toMatchObject({ artifacts: [{ resolved }], problems: [] });
  });

  test.each([
    [planned("EPIC-001", "Soon"), "not a phase", 4],
    [planned("EPIC-001", "Active", "priority-weight: huge\n"), "not a weight", 5],
    [planned("EPIC-001", "Active", "owner: @team\n"), "not valid YAML", 5],
    [{ [pathOf("EPIC-001", "Active")]: text("EPIC-002", "Active") }, "read as EPIC-002", 3],
    [{ ...planned("EPIC-001", "Active"), ...planned("EPIC-001", "Complete") }, "also the ID", undefined],
    [{ ...planned("EPIC-001", "Active"), "docs/epic/Active/(EPIC-002)-X/a.md": "" }, "no document", undefined],
  ])("reports fault %# and keeps the artifact", async (files, words, line) => {
    const { artifacts, problems } = await read(files);
    expect(artifacts[0].title).toBe("Search");
    expect(problems.map((each) => [each.message, each.line])).toEqual([[expect.stringContaining(words), line]]);
  });
});

describe("a new artifact", () => {
  test.each(PLANNING_KINDS.map(({ name }) => name))("a %s reads back as proposed", async (kind) => {
    const { files, result } = await acting({}, making(kind, "Find it"));
    const id = `${kind.toUpperCase()}-007`;
    expect(result).toBe(`docs/${kind === "spike" ? "research" : kind}/Proposed/(${id})-Find-It/(${id})-Find-It.md`);
    expect(files[result]).toMatch(/-->\n\n## Lifecycle\n\n.*\n.*\n\| Proposed \| 2026-03-14 \| — +\| Created \|\n$/);
    expect(await read(files)).toMatchObject({ artifacts: [{ id, kind, status: "Proposed" }], problems: [] });
  });

  test("keeps any title as it was typed", async () => {
    const titles = fc.string({ unit: "grapheme", minLength: 1 }).filter((title) => oneLine(title) !== "");
    const keeps = async (title) => {
      const { artifacts, problems } = await read((await acting({}, making("epic", title))).files);
      expect([artifacts[0].title, problems]).toEqual([oneLine(title), []]);
    };
    await fc.assert(fc.asyncProperty(titles, keeps), {
      numRuns: 30,
      examples: [['a: "b" # $& {{id}} ../<c>'], ["010"]],
    });
  });

  test("follows the folder and form in use, and names its parent", async () => {
    const before = { ...planned("SPIKE-001", "Active"), ...planned("EPIC-001", "Complete") };
    const { files, result, findings } = await acting(before, making("spike", "Try", "epic-1"));
    expect(result).toBe("docs/spike/Proposed/(SPIKE-007)-Try.md");
    expect(files[result]).toContain("\nparent-epic: EPIC-001\n");
    expect(findings).toMatchObject([{ rule: "ended-parent" }]);
  });

  test.each([
    ["epic", "X", "EPIC-001", "usage"],
    ["initiative", "X", "EPIC-001", "usage"],
    ["vision", "X", "EPIC-001", "usage"],
    ["spec", "X", "EPIC-009", "unknown-id"],
    ["spec", " ", undefined, "usage"],
  ])("refuses a %s titled %j under %s", async (kind, title, parent, rule) => {
    expect(await failing(planned("EPIC-001", "Active"), making(kind, title, parent))).toMatchObject({ code: 2, rule });
  });
});

describe("marking", () => {
  test.each([
    ["SPEC-001", "Proposed", "complete", "Complete"],
    ["SPEC-001", "Ready", "in progress", "InProgress"],
    ["SPEC-001", "Ready", "active", "Active"],
    ["SPEC-001", "Active", "needs-manual-test", "NeedsManualTest"],
    ["EPIC-001", "Complete", "Abandoned", "Abandoned"],
    ["DESIGN-001", "Draft", "Proposed", "Proposed"],
  ])("%s goes from %s, by %j, to %s", async (id, from, typed, to) => {
    const crlf = (each) => `\ufeff${each.replaceAll("\n", "\r\n")}`;
    const { files } = await acting({ [pathOf(id, from)]: crlf(text(id, from)) }, marking(id, typed));
    expect(files[pathOf(id, from)]).toBeUndefined();
    expect(files[pathOf(id, to)]).toBe(
      crlf(`${text(id, to, "last-updated: 2026-03-14\n")}| ${to} | 2026-03-14 | — | — |\n`),
    );
  });

  test.each([
    ["EPIC-001", "Active", "Ready", 2, "Proposed, Active, Complete, Abandoned"],
    ["EPIC-001", "Active", "Proposed", 1, "Complete or Abandoned"],
    ["VISION-001", "Retired", "Superseded", 1, "can become Abandoned"],
    ["SPEC-001", "Abandoned", "Ready", 1, "final"],
  ])("%s in %s cannot be marked %s", async (id, from, typed, code, words) => {
    const failure = await failing(planned(id, from), marking(id, typed));
    expect(failure).toMatchObject({ code, findings: [{ message: expect.stringContaining(words) }] });
  });

  test("the phase that it has changes nothing", async () => {
    expect((await acting(planned("SPEC-001", "Active"), marking("SPEC-001", "InProgress"))).edits).toEqual([]);
  });

  test("names the successor, and adds a table where there is none", async () => {
    const before = {
      "docs/vision/(VISION-001)-A.md": "---\nstatus: Active\n---\n# A",
      ...planned("VISION-002", "Active"),
    };
    const { files } = await acting(before, marking("VISION-001", "Superseded", "vision-2"));
    expect(files["docs/vision/(VISION-001)-A.md"]).toMatch(
      /superseded-by: VISION-002\n---\n# A\n\n## Lifecycle\n\n.*\n.*\n\| Superseded .* Superseded by VISION-002 \|\n$/,
    );
  });

  test("mends links in both directions, also in a sealed record", async () => {
    const sealed = record("accepted", "[e](../epic/Proposed/(EPIC-001)-Search.md)");
    const { files, findings } = await acting(
      {
        ...planned("EPIC-001", "Proposed", "", "[next](<(EPIC-002)-Search.md>)\n\n"),
        ...planned("EPIC-002", "Proposed"),
        "README.md": "[e](docs/epic/Proposed/%28EPIC-001%29-Search.md#goal)\n",
        "docs/decisions/0001-x.md": sealed,
      },
      marking("EPIC-001", "Active"),
    );
    expect(files["README.md"]).toBe("[e](docs/epic/Active/%28EPIC-001%29-Search.md#goal)\n");
    expect(files[pathOf("EPIC-001", "Active")]).toContain("[next](<../Proposed/(EPIC-002)-Search.md>)");
    expect(files["docs/decisions/0001-x.md"]).toContain("../epic/Active/");
    expect(findings).toEqual([]);
  });

  test("a decision is accepted, and links follow it", async () => {
    const before = { ...planned("ADR-001", "Proposed"), "README.md": "[d](<docs/adr/Proposed/(ADR-001)-Search.md>)\n" };
    const { files } = await acting(before, marking("ADR-001", "Active"));
    expect(files[pathOf("ADR-001", "Active")]).toContain("status: Active");
    expect(files["README.md"]).toContain("docs/adr/Active/");
  });

  test.each([
    ["# Export\n", "---\nstatus: approved\n---\n\n# Export\n"],
    ["# Export\n\n**Status**: Draft\n", "# Export\n\n**Status**: approved\n"],
  ])("a capability keeps the form of its status: %j", async (before, after) => {
    const path = ".specweave/specs/export/spec.md";
    expect((await acting({ [path]: before }, marking("export", "Approved"))).files[path]).toBe(after);
  });

  test.each([
    ["0001-x", "sw done 0001-x"],
    ["0001/T-001", "sw task done T-001 --in 0001"],
    ["ADR-0001", "sw adr supersede ADR-0001"],
  ])("%s has a command of its own", async (id, command) => {
    const files = { ...increment("0001-x"), "docs/decisions/0001-y.md": record() };
    const failure = await failing(files, marking(id, "superseded"));
    expect(failure).toMatchObject({ code: 2, findings: [{ fix: expect.stringContaining(command) }] });
  });
});
