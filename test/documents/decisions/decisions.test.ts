import { expect, test } from "vitest";
import { allDecisions, findDecision } from "../../../src/documents/decisions/decisions.js";
import { recordNameOf, resolvePointer } from "../../../src/documents/decisions/names.js";
import { mayApply, summarizeDecision } from "../../../src/documents/decisions/standing.js";
import { projectWith, record } from "../../support/fixtures.js";

test.each([
  ["0007-use-template.md", "ADR-0007", "7", ""],
  ["0000-record-decisions.md", "ADR-0000", "0", ""],
  ["adr-11-x.md", "ADR-0011", "11", ""],
  ["12345-x.markdown", "ADR-12345", "12345", ""],
  ["0003-007-x.md", "ADR-0003-007", "3-7", ""],
  ["0003-404-pages.md", "ADR-0003", "3", ""],
  ["20260314-x.md", "20260314-x", "20260314-x", ""],
  ["2026-03-14-x.md", "2026-03-14-x", "2026-03-14-x", ""],
  ["2fa.md", "2fa", "2fa", ""],
  ["ui/0001-x.md", "ADR-0001", "1", "/ui"],
  ["Active/(ADR-007)-X.md", "ADR-007", "7", ""],
  ["Retired/(ADR-007)-X/(ADR-007)-X.md", "ADR-007", "7", ""],
])("%s is named %s", async (name, id, key, below) => {
  expect(recordNameOf(await projectWith({}), `docs/adr/${name}`)).toMatchObject({
    id,
    key,
    folder: `docs/adr${below}`,
  });
});

test.each([
  "README.md",
  "readme.de.md",
  "index.md",
  "list-adr.md",
  "template.md",
  "0000-template.md",
  "adr-template-minimal.md",
  "NNNN-title.md",
  "templates/short.md",
  "0001-x.png",
  "Active/(ADR-007)-X/0001-notes.md",
  "old/0001-x.md",
])("%s is not a record", async (name) => {
  const project = await projectWith({ ".specweave/config.json": '{ "ignore": ["docs/adr/old"] }' });
  expect(recordNameOf(project, `docs/adr/${name}`)).toBeUndefined();
});

test("what is sealed and what is in force", async () => {
  const project = await projectWith({
    "docs/adr/0001-a.md": record("draft"),
    "docs/adr/0002-b.md": "# No status\n",
    "docs/adr/0003-c.md": record("on hold"),
    "docs/adr/0004-d.md": record("accepted"),
    "docs/adr/0005-e.md": record("proposed", "x", "supersedes: ADR-4\n"),
    "docs/adr/0006-f.md": record("accepted"),
    "docs/adr/0010-g.md": record("accepted", "x", "supersedes: [6]\n"),
    "docs/adr/20260101-h.md": "# Dated\n",
    "docs/adr/notes.md": "# Notes\n",
  });
  const rows = (await allDecisions(project)).map((each) => {
    const { id, status, sealed, supersededBy } = summarizeDecision(each);
    return [id, status, sealed, mayApply(each), ...supersededBy];
  });
  expect(rows).toEqual([
    ["ADR-0001", "proposed", false, false],
    ["ADR-0002", "unknown", true, true],
    ["ADR-0003", "unknown", true, false],
    ["ADR-0004", "accepted", true, true],
    ["ADR-0005", "proposed", false, false],
    ["ADR-0006", "superseded", true, false, "ADR-0010"],
    ["ADR-0010", "accepted", true, true],
    ["20260101-h", "accepted", true, true],
  ]);
});

const SPREAD = Object.fromEntries(
  ["0001-a.md", "0002-b.md", "0002-c d.md", "0002-001-e.md", "ui/0001-f.md", "ui/0002-g.md", "ui/0003-h.md"].map(
    (name) => [`docs/adr/${name}`, record()],
  ),
);

test.each([
  ["0001-a.md", "0002-c%20d.md#outcome", "0002-c d.md"],
  ["0001-a.md", "ADR-0002-001", "0002-001-e.md"],
  ["0001-a.md", "ADR-3", "ui/0003-h.md"],
  ["0001-a.md", "ui/0002-former-name.md", "ui/0002-g.md"],
  ["ui/0001-f.md", "ADR-2", "ui/0002-g.md"],
  ["ui/0001-f.md", "../0001-a.md", "0001-a.md"],
  ["ui/0001-f.md", "/docs/adr/0002-b.md", "0002-b.md"],
  ["0001-a.md", "ADR-9", undefined],
  ["0001-a.md", "0002-b.png", undefined],
  ["0001-a.md", "../../specs/0002-export.md", undefined],
])("from %s, %s means %s", async (from, target, expected) => {
  const project = await projectWith(SPREAD);
  const name = recordNameOf(project, `docs/adr/${from}`);
  expect((name && (await resolvePointer(project, name, target)))?.path.slice(9)).toBe(expected);
});

test("a record is found loosely, and never by a guess", async () => {
  const project = await projectWith(SPREAD);
  for (const typed of ["3", "0003", "adr-3", "ADR-0003", "0003-h", "h", "docs/adr/ui/0003-h.md"]) {
    expect((await findDecision(project, typed)).path).toBe("docs/adr/ui/0003-h.md");
  }
  await expect(findDecision(project, "1")).rejects.toMatchObject({
    exitCode: 2,
    findings: [{ rule: "ambiguous-id", fix: expect.stringContaining("ui/0001-f.md") }],
  });
  await expect(findDecision(project, "4")).rejects.toMatchObject({ findings: [{ rule: "unknown-id" }] });
});
