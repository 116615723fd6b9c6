import { describe, expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { projectOf } from "../../../src/base/project/project.js";
import { preview } from "../../../src/base/snapshot/edits.js";
import { walk } from "../../../src/base/snapshot/snapshot.js";
import { planIndex } from "../../../src/documents/decisions/actions/index-table.js";
import { planNew } from "../../../src/documents/decisions/actions/new.js";
import { planSupersede } from "../../../src/documents/decisions/actions/successor.js";
import { allDecisions, findDecision } from "../../../src/documents/decisions/decisions.js";
import { findDecisionFolders } from "../../../src/documents/decisions/find/folders.js";
import { planSeries, withDecisions } from "../../../src/documents/decisions/find/series.js";
import { findUnguarded } from "../../../src/documents/decisions/find/unguarded.js";
import { frozenText } from "../../../src/documents/decisions/rules/seal/text.js";
import { projectWith } from "../../support/fixtures.js";
import { repository } from "../../support/sandbox.js";

const { dir } = repository();
const now = new Date(2026, 4, 6);
const record = (title = "Queues", status = "Accepted") =>
  `# ${title}\n\n## Status\n\n${status}\n\n## Decision\n\nWe use queues.\n`;
const PAGE = "# Overview\n\nHow it works.\n";
const records = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, record()]));

/** A project as `sw init` would configure it. */
async function adopted(files: Record<string, string>) {
  const bare = withDecisions(await projectWith(files), { folders: [], series: {} });
  const { folders } = await findDecisionFolders(bare, await walk(bare.files, ""));
  return withDecisions(bare, { folders, series: await planSeries(bare, folders) });
}

async function applied(project, action) {
  const { edits, result } = await withRepository(dir, (repo) => action(repo, project));
  const after = projectOf((await preview(project.files, edits)).files, project.config);
  return { after, result, text: String(await after.files.read(result.path ?? result.pages[0])) };
}

const create = async (files, request = {}) =>
  applied(await adopted(files), (repo, project) =>
    planNew(repo, project, { title: "Keep logs", status: "proposed", now, ...request }),
  );

const ids = async (project) => (await allDecisions(project)).map(({ id }) => id);

describe("other teams' habits", () => {
  const full = (status = "Status: accepted") =>
    `# Queues\n\n${status}\n\n## Context\n\nLoad.\n\n## Decision\n\nQueues.\n`;
  const read = async (files) => allDecisions(await adopted(files));

  test.each([
    ["## Status\n\n- [ ] Proposed\n- [x] Accepted\n- [ ] Rejected", "accepted"],
    ["## Status\n\n- [x] Proposed\n- [ ] Accepted", "proposed"],
    ["## Status\n\nSuperseded partly by ADR-0002", "accepted"],
    ["## Status\n\nDepreciated.", "deprecated"],
    ["- **State:** draft", "proposed"],
    ["## State\n\nDraft", "proposed"],
    ["## State\n\nIt lives in one store.", "unknown"],
  ])("%j is %s", async (text, status) => {
    expect(await read({ "adr/0001-a.md": full(text) })).toMatchObject([{ status }]);
  });

  test("a new record takes its language from neighbours that have no numbers", async () => {
    const french = "# Files\n\nStatut : accepté\n\n## Contexte\n\nCharge.\n\n## Décision\n\nDes files.\n";
    const { result, text } = await create({ "web/files.md": french, "web/caches.md": french });
    expect(result.path).toBe("web/0001-keep-logs.md");
    expect(text).toMatch(/Statut : proposé\n+## Contexte/);
  });

  test("a name may give only the month", async () => {
    const files = records("adr/2025-03-queues.md", "adr/2025-03-caches.md");
    expect(await read(files)).toMatchObject([
      { id: "2025-03-caches", date: null },
      { id: "2025-03-queues", date: null },
    ]);
    expect((await create(files)).result.path).toBe("adr/2026-05-keep-logs.md");
  });

  test("a name may join its number to its words", async () => {
    const files = { ...records("adr/0000Example.md", "adr/0001UseQueues.md"), "adr/2FactorLogin.md": PAGE };
    expect(await ids(await adopted(files))).toEqual(["ADR-0001"]);
    expect((await create(files)).result.path).toBe("adr/0002KeepLogs.md");
    expect(await ids(await projectWith(records("adr/0001UseQueues.md")))).toEqual(["0001UseQueues"]);
  });

  test.each([
    ["# 🚚 ADR-001: Queues", "🚚 Queues"],
    ["# Title\n\nUse queues", "Use queues"],
    ["## Title\n\n1. Use queues", "Use queues"],
    ["# Title\n\nDate: 2026-01-02", "Title"],
  ])("%j is titled %j", async (head, title) => {
    expect(await read({ "adr/0001-a.md": `${head}\n\n## Decision\n\nQueues.\n` })).toMatchObject([{ title }]);
  });

  test.each([
    [{ "web/a.md": full(), "web/b.md": full() }, ["web"], []],
    [{ "web/a.md": full(), "web/b.md": full("") }, [], ["web"]],
    [{ "web/a.md": full(), "web/b.md": full(), "web/guide/01-tour.md": PAGE }, [], ["web"]],
    [{ "web/a.md": full(), "web/b.md": PAGE, "plans/a.md": full(), "plans/b.md": full() }, [], []],
  ])("without numbers, the texts decide: %#", async (files, folders, doubtful) => {
    const project = await projectWith(files);
    expect(await findDecisionFolders(project, await walk(project.files, ""))).toEqual({ folders, doubtful });
  });

  test.each([
    ["adr/0001-a.adoc", (field) => `= Queues\n${field}\n\n== Decision\n\n:covers: prose\n`],
    ["adr/0001-a.rst", (field) => `Queues\n======\n\n${field}\n\nDecision\n--------\n\n:covers: prose\n`],
  ])("%s gives covers as a field, which is no part of the sealed text", async (path, text) => {
    const [covering] = await read({ [path]: text(":covers: ``src/*.{ts,js}``, lib/") });
    const [plain] = await read({ [path]: text("") });
    expect(covering.covers).toEqual(["src/*.{ts,js}", "lib/"]);
    expect(frozenText(covering)).toBe(frozenText(plain));
  });
});

describe("finding", () => {
  test.each([
    [records("handbook/Decision-Records/001_a.adoc"), ["handbook/Decision-Records"]],
    [records("adr-001-a.md", "guide/0001-a/x.md"), ["."]],
    [records("docs/why/0001-a.md", "docs/why/web/0002-b.md"), ["docs/why"]],
    [records("log/decisions/2026-01-02-a/README.md"), ["log/decisions"]],
    [records("decisions/queues/README.md"), ["decisions"]],
    [{ "docs/guide/01-install.md": PAGE, "docs/decision-trees/01-intro.md": PAGE, "diagrams/ADR-0001.md": PAGE }, []],
    [records("test/fixtures/adr/0001-a.md", "node_modules/x/adr/0001-a.md", "notes/2026-01-02-a.md"), []],
  ])("%# finds %j", async (files, folders) => expect((await adopted(files)).config.decisions.folders).toEqual(folders));

  test("proposals of another kind and a decisions folder without a record are only named", async () => {
    const project = await projectWith({ "rfcs/0001-a.md": record(), "team/decisions/queues.md": PAGE });
    expect(await findDecisionFolders(project, await walk(project.files, ""))).toEqual({
      folders: [],
      doubtful: ["rfcs", "team/decisions"],
    });
  });

  test("among other pages, only the records count", async () => {
    const files = {
      "arch/adr-001-a.md": record(),
      "arch/adr-002-b.md": PAGE,
      "arch/03-tour.md": PAGE,
      "arch/plan.md": record(),
    };
    expect(await ids(await adopted(files))).toEqual(["ADR-0001", "ADR-0002"]);
  });

  test("what lies among the records and is none is named, but no template, index or attachment", async () => {
    const project = await adopted({
      ...records("adr/0001-a/README.md", "adr/template.md"),
      "adr/0001-a/costs.md": PAGE,
      "adr/README.md": PAGE,
      "adr/01-web/README.md": "# Web\n\n| ADR | Status |\n|--|--|\n| 1 | Accepted |\n",
      "adr/queues.md": PAGE,
      "adr/0002-b.txt": PAGE,
    });
    expect(await ids(project)).toEqual(["ADR-0001"]);
    expect((await findUnguarded(project)).map(({ path }) => path)).toEqual(["adr/0002-b.txt", "adr/queues.md"]);
  });
});

describe("series", () => {
  const TWO = records("docs/adr/0001-a.md", "docs/adr/0002-b.md", "packages/billing/docs/adr/0001-c.md");

  test("the largest keeps plain IDs, and another is named after its folder", async () => {
    const project = await adopted(TWO);
    expect(await ids(project)).toEqual(["ADR-0001", "ADR-0002", "BILLING-ADR-0001"]);
    expect((await findDecision(project, "billing-adr-1")).path).toBe("packages/billing/docs/adr/0001-c.md");
    expect((await findDecision(project, "ADR-1")).path).toBe("docs/adr/0001-a.md");
    await expect(findDecision(project, "1")).rejects.toThrow();
  });

  test("a pointer means its own series, unless it names another", async () => {
    const pointing = record("D", "Accepted\n\nSupersedes ADR-0001\n\nAmends ADR-0003");
    const project = await adopted({
      ...TWO,
      "docs/adr/0003-e.md": record("E", "Accepted\n\nAmends BILLING-ADR-0002"),
      "packages/billing/docs/adr/0002-d.md": pointing,
    });
    const { supersedes, amendedBy } = await findDecision(project, "BILLING-ADR-0002");
    expect([supersedes, amendedBy].map(([first]) => first?.id)).toEqual(["BILLING-ADR-0001", "ADR-0003"]);
  });

  test("a folder that comes later changes no ID, also if it lies above the others", async () => {
    const project = withDecisions(await projectWith({ ...TWO, ...records("adr-001-z.md") }), {
      folders: ["docs/adr"],
      series: {},
    });
    const series = await planSeries(project, ["."]);
    expect(await ids(withDecisions(project, { folders: ["docs/adr", "."], series }))).toEqual([
      "ROOT-ADR-0001",
      "ADR-0001",
      "ADR-0002",
    ]);
  });

  test("folders side by side share their numbers if none repeats", async () => {
    const files = records("security/001-a.md", "operations/002-b.md", "security/003-c.md");
    expect((await create(files, { folder: "operations" })).result.path).toBe("operations/004-keep-logs.md");
  });

  test("without decisions.series every ID stays as earlier releases gave it", async () => {
    const project = await projectWith(records("adr/0001-a.md", "docs/adr/0001-b.md", "docs/adr/ACME-ADR-0021-c.md"));
    expect(await ids(project)).toEqual(["ADR-0001", "ADR-0001", "ACME-ADR-0021-c"]);
  });

  test.each([
    [records("adr/0001-a.md", "adr/web/0002-b.md", "adr/db/0003-c.md"), "adr/web/0004-keep-logs.md"],
    [records("adr/0001-a.md", "adr/0002-b.md", "adr/web/0001-c.md"), "adr/web/0002-keep-logs.md"],
    [records("adr/web/Adopted/0001-a.md", "adr/web/Archive/0002-b.md"), "adr/web/0003-keep-logs.md"],
  ])("subfolders are topics unless numbers repeat: %#", async (files, path) => {
    expect((await create(files, { folder: "adr/web" })).result.path).toBe(path);
    const unlisted = await applied(await projectWith(files), (repo, project) =>
      planNew(repo, project, { title: "Keep logs", status: "proposed", now, folder: "adr/web" }),
    );
    expect(unlisted.result.path).toBe(path);
  });
});

describe("a new record looks like its neighbours", () => {
  test.each([
    ["adr/ADR-60.md", "adr/ADR-61.md"],
    ["adr/adr007-a.mdx", "adr/adr008-keep-logs.mdx"],
    ["adr/009_a_b.adoc", "adr/010_keep_logs.adoc"],
    ["adr/K8S-ADR-0021-a.md", "adr/K8S-ADR-0022-keep-logs.md"],
    ["adr/acme-099-a.md", "adr/acme-100-keep-logs.md"],
    ["adr/2026-01-02-a/README.md", "adr/2026-05-06-keep-logs/README.md"],
    ["adr-001-a.md", "adr-002-keep-logs.md"],
  ])("in its name: %s", async (like, path) => expect((await create(records(like))).result.path).toBe(path));

  test.each([
    [
      "adr/0027-a.md",
      "# ADR 027 : Files\n\nDate : 2026-01-02\nAuteurs : équipe\n\n## État\n\nAccepté (5 voix)\n\n## Décision\n\nOui.\n",
      "# ADR 028 : Keep logs\n\nDate : 2026-05-06\n\n## État\n\nProposé\n\n## Contexte\n\n## Décision\n\n## Conséquences\n",
    ],
    [
      "adr/0001-a.md",
      "# キュー\n\n| 項目 | 値 |\n|--|--|\n| 担当 | 運用 |\n| ステータス | 承認済み |\n\n## 背景\n\nA\n\n## 決定\n\nB\n",
      "# Keep logs\n\n| 項目 | 値 |\n|--|--|\n| ステータス | 提案中 |\n\n## 背景\n\n## 決定\n",
    ],
    [
      "adr/0009-a.rst",
      "9. Q\r\n####\r\n\r\nStatus\r\n******\r\n\r\n**Accepted**\r\n\r\nWhat\r\n****\r\n\r\nA\r\n\r\nWhy\r\n***\r\n\r\nB\r\n",
      "10. Keep logs\r\n#############\r\n\r\nStatus\r\n******\r\n\r\n**Proposed**\r\n\r\nWhat\r\n****\r\n\r\nWhy\r\n***\r\n",
    ],
    [
      "adr/adr007-a.md",
      "---\nid: adrs-adr007\ntitle: 'ADR007: Q'\nowner: ops\nstatus: accepted\n---\n\n## What\n\nA\n\n## Why\n\nB\n",
      '---\nid: adrs-adr008\ntitle: "ADR008: Keep logs"\nstatus: proposed\n---\n\n## What\n\n## Why\n',
    ],
  ])("in its heading, status and language: %s", async (path, neighbour, text) => {
    expect((await create({ [path]: neighbour })).text).toBe(text);
  });

  test("an odd name does not set the pattern", async () => {
    const files = records("adr/0001-a.md", "adr/0002-b.md", "adr/http-404-pages.md", "adr/2026-01-02-note.md");
    expect((await create(files)).result.path).toBe("adr/0003-keep-logs.md");
  });

  test("the folder's template comes first", async () => {
    const template =
      "# ADR-NNN: {title}\n\nDate: YYYY-MM-DD\n\n## Status\n\nChoose one:\n\n[Proposed | Accepted]\n\n## Cost\n\nIn euros.\n";
    const text = (number: string) =>
      `# ADR-${number}: Keep logs\n\nDate: 2026-05-06\n\n## Status\n\nProposed\n\n## Cost\n\nIn euros.\n`;
    expect((await create({ "adr/template.md": template, "adr/0004-a.md": record("ADR-0004: Q") })).text).toBe(
      text("0005"),
    );
    const first = await applied(await projectWith({ "adr/template.md": template }), (repo, project) =>
      planNew(repo, project, { title: "Keep logs", status: "proposed", now }),
    );
    expect(first.text).toBe(text("001"));
  });

  test("--full adds drivers, pros and cons, and confirmation", async () => {
    const { text } = await create({ "adr/0001-a.adoc": "= Q\n\n== Status\n\nAccepted\n" }, { full: true });
    expect(text.match(/(?<=^== ).*/gm)).toEqual([
      "Status",
      "Context",
      "Decision Drivers",
      "Considered Options",
      "Decision",
      "Consequences",
      "Pros and Cons of the Options",
      "Confirmation",
    ]);
    expect(text).toContain("// How you will know");
  });

  test.each(["adr/0001-a.adoc", "adr/0001-a.rst", "adr/0001-a/README.md", "adr/ACME-ADR-0001-a.mdx"])(
    "%s is superseded",
    async (path) => {
      const text = path.endsWith("rst")
        ? "Q\n===\n\nStatus\n------\n\nApproved by the board\n"
        : record("Q", "Approved by the board").replaceAll("#", path.endsWith("adoc") ? "=" : "#");
      const { after } = await applied(await adopted({ [path]: text }), (repo, project) =>
        planSupersede(repo, project, "1", { title: "Logs {x} `y", status: "accepted", now }),
      );
      const [old, next] = await allDecisions(after);
      expect([old?.status, old?.text.pointers.length, next?.text.pointers.length, next?.supersedes[0]?.path]).toEqual([
        "superseded",
        1,
        1,
        path,
      ]);
    },
  );
});

test.each([
  record("Q", "**Approved** by a vote on 2/3/26\nof 5 to 2"),
  record("Q", "2026-01-02 accepted"),
  record("Q", "Superseded in part by the wiki"),
  record("Q", ":tada: Accepted"),
  record("Q", "### Accepted\n\nAfter a long debate."),
  record("Q", "- 2026-01-02 proposed\n- 2026-02-03 accepted"),
  record("Q", "承認済み（2026年1月2日）"),
  record("Q", "Parked"),
  "# Q\n\n![Status](https://img.shields.io/badge/status-accepted-green)\n\nText.\n",
  "# Q\n\n**Status**\n\nAccepted\n\nText.\n",
  "# Q\n\n# Status: accepted (v2)\n\nText.\n",
  "# Q\n\n| Date | 2026-01-02 |\n|--|--|\n| Status | Approved by ops |\n| By | ops |\n",
  "# Q\n\n| Status | Date | By |\n|--|--|--|\n| Accepted (v2) | 2026-01-02 | ops |\n",
  "# Q\n\n**Status:** Accepted (v2) | **Date:** 2026-01-02\n",
  "# Q\n\n## Changelog\n\n- [approved](https://example.com/1) (2026-01-02)\n\n## Decision\n\nText.\n",
  "# Q\n\n## Decision\n\nText.\n\n### Status\n\nAccepted.\n",
  "---\nstatus: accepted; supersedes nothing\n---\n\n# Q\n\n## Status\n\nAccepted by ops\n",
  "---\nstage: accepted\n---\n\n# Q\n",
  '+++\nstatus = "accepted"\n+++\n\nText.\n',
  "# Q\n\nText.\n",
])("the seal lets the command supersede %j", async (text) => {
  const project = await projectWith({ "adr/0001-a.md": text });
  const { after } = await applied(project, (repo) =>
    planSupersede(repo, project, "1", { title: "Logs", status: "accepted", now }),
  );
  const [old, next] = await allDecisions(after);
  expect([old?.status, old?.supersededBy[0]?.id, next?.status, next?.title]).toEqual([
    "superseded",
    "ADR-0002",
    "accepted",
    "Logs",
  ]);
});

describe("the index", () => {
  const index = (project) => applied(project, () => planIndex(project));
  const FILES = { "adr/0001-a.md": record("A | <b>", "Superseded by ADR-2"), "adr/0002-b/README.md": record("B") };
  const TABLE =
    "<!-- adr-index:start -->\n\n| ID | Title | Status | Date |\n| --- | --- | --- | --- |\n| [ADR-0001](0001-a.md) | A \\| \\<b> | superseded by [ADR-0002](0002-b/README.md) |  |\n| [ADR-0002](0002-b/README.md) | B | accepted |  |\n\n<!-- adr-index:end -->\n";

  test.each([
    [undefined, `# Decisions\n\n${TABLE}`],
    ["# Ours\r\n", `# Ours\n\n${TABLE}`.replaceAll("\n", "\r\n")],
    ["Above\n<!-- adr-index:start -->\nold\n<!-- adr-index:end -->\nBelow", `Above\n${TABLE}Below`],
  ])("is written into %j, and only once", async (readme, text) => {
    const first = await index(await adopted({ ...FILES, ...(readme && { "adr/README.md": readme }) }));
    expect(first.text.replace(/ +\|/g, " |").replace(/-{3,} /g, "--- ")).toBe(text.replaceAll("|  |", "| |"));
    expect((await index(first.after)).result.changed).toEqual([]);
  });

  test.each(["adoc", "rst", "mdx"])("is kept in a README.%s", async (extension) => {
    const first = await index(await adopted({ ...FILES, [`adr/README.${extension}`]: "Ours\n" }));
    expect(first.text).toContain("ADR-0002");
    expect((await index(first.after)).result).toEqual({ changed: [], pages: [`adr/README.${extension}`] });
  });

  test("a formatter's padding is no change, and a lone marker is refused", async () => {
    const padded = TABLE.replaceAll(" | ", "   | ").replaceAll(" --- ", " ------ ");
    expect((await index(await adopted({ ...FILES, "adr/README.md": padded }))).result.changed).toEqual([]);
    await expect(
      index(await adopted({ ...FILES, "adr/README.md": "<!-- adr-index:start -->\nMine\n" })),
    ).rejects.toThrow("pair");
  });
});
