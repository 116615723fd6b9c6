import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allDecisions } from "../../../src/documents/decisions/decisions.js";
import { addPointer } from "../../../src/documents/decisions/edit/pointers.js";
import { setStatus } from "../../../src/documents/decisions/edit/status.js";
import { SYNTAX } from "../../../src/documents/decisions/edit/syntax.js";
import { recordAsMarkdown } from "../../../src/documents/decisions/read/as-markdown.js";
import { outlineRecord, readDecision } from "../../../src/documents/decisions/read/decision.js";
import { isTemplateOrIndex, readDecisionName } from "../../../src/documents/decisions/read/file-name.js";
import { ENGLISH, LANGUAGES } from "../../../src/documents/decisions/read/languages.js";
import { markupOf } from "../../../src/documents/decisions/read/markup.js";
import { standingOf } from "../../../src/documents/decisions/standing.js";
import { projectWith } from "../../support/fixtures.js";

const PATH = "docs/adr/0017-queues.md";
const read = (text: string, path = PATH, own = {}) => readDecision(outlineRecord(text, path, own), path);
const under = (status: string) => `# 17. Queues\n\n## Status\n\n${status}\n\n## Decision\n\nWe use queues.\n`;
const pointers = (text: string, path = PATH) =>
  read(text, path).pointers.map(({ kind, target }) => `${kind} ${target}`);
const badge = (word: string) => `![Status](https://img.shields.io/badge/status-${word}-blue)`;

describe("statuses", () => {
  test("every phrase of every language is read as what it is listed for, under each of its labels", () => {
    const meanings = {
      proposed: "proposed",
      accepted: "accepted",
      supersededInPart: "accepted",
      rejected: "rejected",
      deprecated: "deprecated",
      superseded: "superseded",
    } as const;
    for (const language of LANGUAGES) {
      for (const [term, status] of Object.entries(meanings)) {
        for (const phrase of language[term as keyof typeof meanings].split(/,\s*/)) {
          for (const label of language.status.split(", ")) {
            expect(read(`# T\n\n${label}：${phrase.toUpperCase()}\n`).status, `${label} ${phrase}`).toBe(status);
          }
        }
      }
    }
  });

  test.each([
    [under("### In Review\n\nThe board meets in May."), "proposed"],
    [under("2026-01-02 accepted"), "accepted"],
    [under(":hourglass: Pending"), "proposed"],
    [under("> **Adopted**"), "accepted"],
    [under("This decision is withdrawn, since the vendor left."), "deprecated"],
    [under("- 2026-01-02 proposed\n- 2026-02-03 accepted"), "accepted"],
    [under("Partially superseded by [ADR-18](0018-x.md)"), "accepted"],
    [under("Superseded by ADR-18 (in part)"), "accepted"],
    [under("已被 [ADR-18](0018-x.md) 取代"), "superseded"],
    [under(badge("in%20review")), "proposed"],
    [under("Open questions remain about the cost of it."), undefined],
    [`# Queues\n\n${badge("accepted")}\n`, "accepted"],
    [`# Queues\n\n${badge("passing")}\n`, undefined],
    ["# Queues\n\n# Status: accepted\n", "accepted"],
    ["# Queues\n\n**Status**\n\nRejected\n", "rejected"],
    ["# Queues\n\n## État\n\nPropose\n", "proposed"],
    ["# Queues\n\nStatut : Acceptée\n", "accepted"],
    ["# Queues\n\n## ステータス (Status)\n\n承認待ち\n", "proposed"],
    ["# Queues\n\n##\u00a0Status\n\nProposed\n", "proposed"],
    ["# ADR 17\n\n## Use queues\n\nStatus: Proposed\n", "proposed"],
    ["# Queues\n\n## Decision\n\nQueues.\n\n### Status\n\nProposed.\n", "proposed"],
    ["---\nstatus:proposed\n---\n", "proposed"],
    ["---\nstage: accepted\n---\n", "accepted"],
    ["---\nstage: draft\n---\n# T\n\nStatus: accepted\n", "accepted"],
    ['+++\nstatus = "proposed"\n+++\n', "proposed"],
    ["# T\n\n## Changelog\n\n- [pending](#1) (2026-01-02)\n- [approved](#2) (2026-02-03)\n", "accepted"],
    ["# T\n\n## Changelog\n\n- 2026-02-03: deprecated\n- 2026-01-02: approved\n", "deprecated"],
    ["# T\n\n## Changelog\n\n- [First version](#1) - approved (2026-01-02)\n", "accepted"],
    ["# T\n\n## Changelog\n\n- 2026-01-02: Initial draft\n- 2026-02-03: Add the costs\n", undefined],
  ])("%j is %s", (text, status) => expect(read(text).status).toBe(status));

  test("a team's own word counts, also against ours, and an unread one says how to map it", () => {
    const own = { Parked: "proposed", "in progress": "accepted" };
    expect([under("parked until May"), under("In-Progress")].map((text) => read(text, PATH, own).status)).toEqual([
      "proposed",
      "accepted",
    ]);
    for (const status of ["Parked", "Parked until the board has met again."]) {
      expect(read(under(status)).problems).toMatchObject([
        { line: 5, message: expect.stringContaining("sealed"), fix: expect.stringContaining('"statuses": { "Parked') },
      ]);
    }
  });

  test("a record that is superseded in part stays in force, whichever of the two says so", async () => {
    const project = await projectWith({
      "adr/0001-a.md": under("Superseded in part by ADR-3"),
      "adr/0002-b.md": under("Accepted"),
      "adr/0003-c.md": under("Accepted\n\nSupersedes ADR-2 (in part)"),
    });
    const standings = (await allDecisions(project)).map(standingOf);
    expect(standings.map(({ inForce, amendedBy }) => [inForce, amendedBy.length])).toEqual([
      [true, 1],
      [true, 1],
      [true, 0],
    ]);
  });
});

test.each([
  ["ADR-60.md", "ADR-0060", "60"],
  ["adr001-x.mdx", "ADR-0001", "1"],
  ["001_x_y.adoc", "ADR-0001", "1"],
  ["0007-x/README.md", "ADR-0007", "7"],
  ["2026-03-04-x/README.md", "2026-03-04-x", "2026-03-04-x"],
  ["ACME-ADR-0021-x.md", "ACME-ADR-0021", "21:acme"],
  ["ACME-ADR-Web-0021.md", "ACME-ADR-Web-0021", "21:acme:web"],
  ["acme-026-x.rst", "acme-026", "26:acme"],
  ["http-2-push.md", "http-2-push", "http-2-push"],
])("the name %s", (path, id, key) => expect(readDecisionName(path)).toMatchObject({ id, key }));

test("templates and indexes are no records, but a decision about templates is", () => {
  const none = [
    "0000-template.md",
    "ACME-ADR-0000-template.md",
    "009-adr-template.md",
    "ADR-XXX.md",
    "vorlage.md",
    "AGENTS.md",
    "index.rst",
    "000-index.md",
  ];
  expect(none.filter((name) => !isTemplateOrIndex(name))).toEqual([]);
  expect(["0007-template-engine.md", "0008-no-template.md", "0009-index.md"].filter(isTemplateOrIndex)).toEqual([]);
});

test.each([
  ["17 Queues", "Queues"],
  ["ADR 017: Queues", "Queues"],
  ["ADR 0017：队列", "队列"],
  ["ADR\u00a0017:\u00a0Queues", "Queues"],
  ["[ADR-017] Queues", "Queues"],
  ["ACME-ADR-0017 - Queues", "Queues"],
  ["Decision record 17: Queues", "Queues"],
  ["ADR-0003 is withdrawn", "ADR-0003 is withdrawn"],
  ["12 factor apps", "12 factor apps"],
  ["17-bit IDs", "17-bit IDs"],
  ["17.5 is the oldest version", "17.5 is the oldest version"],
  ["Java 17 everywhere", "Java 17 everywhere"],
])("record 17 headed %j has the title %j", (heading, title) => expect(read(`# ${heading}\n`).title).toBe(title));

const MARKUPS = {
  "adr/0017-queues.adoc":
    "= ADR-017 - Queues\n\n// Status: rejected\n\n----\nStatus: rejected\n----\n\n== Status\n\nAccepted.\n\n== Decision\n\nQueues.\n",
  "adr/0017-queues.asciidoc": "= Queues\n:date: 2026-01-02\n:status: accepted\n\n== Decision\n\nQueues.\n",
  "adr/0017-queues.rst":
    ".. Status: rejected\n\n==========\n17. Queues\n==========\n\nStatus\n======\n\n**Accepted** 2026-01-02\n\nDecision\n========\n\nQueues::\n\n  Status: rejected\n",
  "adr/0017-fields.rst": "Queues\n######\n\n:Status: Accepted\n\nDecision\n********\n\nQueues.\n",
  "adr/0017-queues.mdx":
    'import X from "x";\n\n# Queues\n\n{/* Status: rejected */}\n\nStatus: Accepted\n\n## Decision\n\nQueues.\n',
};

describe.each(Object.entries(MARKUPS))("%s", (path, text) => {
  test("is read, also with CRLF", () => {
    for (const each of [text, text.replaceAll("\n", "\r\n")]) {
      expect(read(each, path)).toMatchObject({ title: "Queues", status: "accepted", problems: [] });
    }
  });

  test("is superseded, and points to others, in its own markup", () => {
    const to = (number: number) => ({
      id: `ADR-00${number}`,
      link: SYNTAX[markupOf(path)].link(`ADR-00${number}`, `00${number}-x.md`),
    });
    const marked = setStatus(addPointer(text, path, "amends", to(11)), path, {
      status: "superseded",
      day: "2026-05-06",
      successor: to(18),
    });
    expect(read(marked, path).status).toBe("superseded");
    expect(pointers(marked, path).map((each) => each.replace(".md", ""))).toEqual([
      "supersededBy 0018-x",
      "amends 0011-x",
    ]);
  });
});

describe("a change of status", () => {
  const successor = { id: "ADR-0018", link: "[ADR-0018](0018-x.md)" };
  const supersede = (text: string) => setStatus(text, PATH, { status: "superseded", day: "2026-05-06", successor });
  const by = `by ${successor.link}`;

  test.each([
    ["Approved by the board on 2026-01-02", `Superseded ${by}\n\nPreviously: Approved by the board on 2026-01-02`],
    ["**Approved**\nby a vote of 5 to 2", `**Superseded** ${by}\n\nPreviously: **Approved**\nby a vote of 5 to 2`],
    ["2026-01-02 accepted", `superseded ${by}\n\nPreviously: 2026-01-02 accepted`],
    ["Superseded in part by ADR-9", `Superseded ${by}\n\nPreviously: Superseded in part by ADR-9`],
    [":white_check_mark: Accepted", `:arrows_counterclockwise: Superseded ${by}`],
    ['<span class="ok">Accepted</span>', `Superseded ${by}\n\nPreviously: <span class="ok">Accepted</span>`],
    ["### Accepted", `### Superseded ${by}`],
    ["Accepté", `Remplacé par ${successor.link}`],
    ["已接受", `已取代 → ${successor.link}`],
    [badge("accepted"), `${badge("superseded").replace("blue", "lightgrey")} ${by}`],
    [
      "- 2026-01-02 proposed\n- 2026-02-03 accepted",
      `- 2026-01-02 proposed\n- 2026-02-03 accepted\n- 2026-05-06 superseded ${by}`,
    ],
  ])("turns %j into %j", (was, now) => {
    expect(supersede(under(was))).toBe(under(now));
    expect(read(under(now)).status).toBe("superseded");
    expect(pointers(under(now))).toContain("supersededBy 0018-x.md");
  });

  test("keeps a remark of the front matter under its own key", () => {
    expect(supersede("---\nstatus: accepted by the board\n---\n")).toBe(
      "---\nstatus: superseded by ADR-0018\npreviously: accepted by the board\n---\n",
    );
  });

  test("reads back in every language, place and markup, and loses no remark", () => {
    const places = [
      (label: string, value: string) => `# T\n\n## ${label}\n\n${value}\n`,
      (label: string, value: string) => `# T\n\n- **${label}**: ${value}\n`,
      (label: string, value: string) => `# T\n\n| A | B |\n|--|--|\n| ${label} | ${value} |\n`,
      (label: string, value: string) => `---\n${ENGLISH.status.split(",")[0]}: ${value}\n---\n\n# ${label} T\n`,
    ];
    const remarks = fc.constantFrom("", " (vote 5:2)", ", vote 5:2", " 2026-01-02 vote");
    fc.assert(
      fc.property(fc.constantFrom(...LANGUAGES), fc.constantFrom(...places), remarks, (language, place, remark) => {
        const first = (phrases: string) => phrases.split(",")[0];
        const marked = supersede(place(first(language.status), first(language.accepted) + remark));
        const amended = addPointer(marked, PATH, "supersedes", { id: "ADR-0009", link: "[ADR-0009](0009-x.md)" });
        const { status, pointers: found } = read(amended);
        expect([status, found.map(({ kind }) => kind).sort()]).toEqual(["superseded", ["supersededBy", "supersedes"]]);
        expect(amended.split("\n").filter((line) => line.includes("vote") && !line.includes("0018"))).toHaveLength(
          remark ? 1 : 0,
        );
      }),
      { seed: 15, numRuns: 120 },
    );
  });
});

describe("after a formatter has wrapped or joined its lines", () => {
  const LONG = "[18. Keep the logs of every\nqueue](0018-x.md)";
  test.each([
    ["# T\n\n- Status: accepted\n- Amends:\n  [ADR-0009](0009-x.md)\n", "accepted", ["amends 0009-x.md"]],
    ["# T\n\n**Status**: Superseded by\n[ADR-0018](0018-x.md)\n", "superseded", ["supersededBy 0018-x.md"]],
    [under(`Superseded by ${LONG}`), "superseded", ["supersededBy 0018-x.md"]],
    [under(`Accepted\n\nAmended by\n${LONG}`), "accepted", ["amendedBy 0018-x.md"]],
    ["# T\n\n## Changelog\n\n- [First](#1) -\n  approved (2026-01-02)\n", "accepted", []],
    ["# T\n\nStatus:\nDate: 2026-01-02\n", undefined, []],
  ])("%j is read", (text, status, expected) => {
    expect([read(text).status, pointers(text)]).toEqual([status, expected]);
  });

  test("joined fields keep their date and pointer through a change of status", () => {
    const text = "# T\n\n**Status**: Accepted **Supersedes**:\n[ADR-0009](0009-x.md) **Date**: 2026-01-02\n";
    const changed = setStatus(text, PATH, { status: "deprecated", day: "2026-05-06" });
    expect(changed).toBe(text.replace("Accepted", "Deprecated").replace(":\n", ": "));
    for (const each of [text, changed])
      expect([read(each).date, pointers(each)]).toEqual(["2026-01-02", ["supersedes 0009-x.md"]]);
  });
});

test("an AsciiDoc title starts no passthrough, macro or attribute, and reads back as typed", () => {
  const title = "C++ or +++<i>+++ pass:[<u>] {name}";
  const written = SYNTAX.asciidoc.text(title);
  expect(written).not.toMatch(/\+.*\+|:\[|\{/);
  expect(read(`= ${written}\n`, "adr/0017-a.adoc").title).toBe(title);
});

describe("as Markdown", () => {
  test("AsciiDoc", () => {
    const text =
      "= Queues\n\n// private\n== Why\n\n* *Fast*, see xref:0002-b.adoc[ADR 2]\n** `<b>` and <b>\n\nimage::flow.png[Flow,200]\n\n[source,java]\n----\nint a;\n----\n\n|===\n|A |B\n\n|1\n|2\n|===\n";
    expect(recordAsMarkdown(text, "a.adoc").split("\n").filter(Boolean)).toEqual([
      "# Queues",
      "## Why",
      "- **Fast**, see [ADR 2](0002-b.adoc)",
      "    - `<b>` and \\<b>",
      "![Flow](flow.png)",
      "```java",
      "int a;",
      "```",
      "| A | B |",
      "| --- | --- |",
      "| 1 | 2 |",
    ]);
  });

  test("reStructuredText", () => {
    const text =
      ".. _label:\n\n======\nQueues\n======\n\nWhy\n---\n\n#. See :doc:`ADR 2 <0002-b>` and `this <https://example.com>`_\n\n.. code-block:: python\n   :linenos:\n\n   a = 1\n\n.. note:: Mind ``<b>``\n\nRun::\n\n  make\n";
    expect(recordAsMarkdown(text, "a.rst").split("\n").filter(Boolean)).toEqual([
      "# Queues",
      "## Why",
      "1. See [ADR 2](0002-b.rst) and [this](https://example.com)",
      "```python",
      "a = 1",
      "```",
      "> **note**: Mind ``<b>``",
      "Run:",
      "```",
      "make",
      "```",
    ]);
  });

  test("MDX loses its imports and comments, but not those in code", () => {
    expect(recordAsMarkdown('import X from "x";\n# T {/* no */}\n```js\nimport Y from "y";\n```', "a.mdx")).toBe(
      '\n# T\n```js\nimport Y from "y";\n```',
    );
  });
});

test("any text is read and shown in any markup", () => {
  const pieces = fc.constantFrom(
    "\n",
    "\n\n",
    "----",
    "====",
    "== ",
    "Status",
    ":status: ",
    "Accepted",
    ".. ",
    "::",
    "  ",
    "|===",
    "|",
    "{/*",
    "*/}",
    "`",
    "<<",
    "## Changelog\n- ",
  );
  fc.assert(
    fc.property(
      fc.array(pieces, { maxLength: 30, size: "max" }),
      fc.constantFrom("1.adoc", "1.rst", "1.mdx"),
      (parts, path) => {
        const text = parts.join("");
        const doc = outlineRecord(text, path);
        expect(doc.visible).toHaveLength(doc.lines.length);
        for (const { end } of readDecision(doc, path).layout.marks) expect(end).toBeLessThanOrEqual(doc.lines.length);
        expect(recordAsMarkdown(text, path)).not.toContain("undefined");
      },
    ),
    { seed: 15, numRuns: 500 },
  );
});
