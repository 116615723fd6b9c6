import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { openProject } from "../../src/base/project/project.js";
import { worktreeSnapshot } from "../../src/base/snapshot/worktree.js";
import { siteContent } from "../../src/site/content.js";
import { siteFiles } from "../../src/site/files.js";
import { onDemand } from "../../src/site/serve/on-demand.js";
import { allMade } from "../support/site.js";

const [A, B] = ["increments/0001-cart", "increments/0002-pay"];
const ADR = "docs/internal/architecture/adr";
const spec = (title, more = "") =>
  `${more}# ${title}\n\nSee ADR-0002.\n\n### US-001: Buy\n\n- [ ] **AC-US1-01**: It works, as ADR-0001 says\n`;
const record = (title, status, more = "") =>
  `${more}# ${title}\n\n## Status\n\n${status}\n\n## Context\n\nFor 0002-pay.\n`;

const START = {
  [`${A}/spec.md`]: spec("Cart"),
  [`${A}/tasks.md`]: "### T-001: Add\n**Satisfies ACs**: AC-US1-01\n**Status**: [ ] pending\n",
  [`${A}/metadata.json`]: '{"status":"active"}',
  [`${B}/spec.md`]: spec("Pay", "---\ndepends_on: [0001-cart]\n---\n"),
  [`${ADR}/0001-sql.md`]: record("Use SQL", "Accepted"),
  "docs/guide.md": "# Guide\n\n[a](notes.md#later) [b](living/criteria.md#nowhere) ADR-0002\n",
  "docs/picture.md": "# Picture\n\n![p](p.png)\n",
  "docs/notes.md": "# Notes\n",
};

/** Text is written, `null` deletes and `{ to }` renames. */
const STEPS = [
  START,
  { [`${A}/spec.md`]: spec("Cars") },
  { [`${A}/tasks.md`]: START[`${A}/tasks.md`].replace("[ ] pending", "[x] completed") },
  { [`${A}/metadata.json`]: '{"status":"paused"}' },
  { [`${B}/COMPLETION-SUMMARY.md`]: "**Status**: Complete\n", [`${A}/plan.md`]: "By ADR-0001.\n" },
  { [`${ADR}/0002-files.md`]: record("Use files", "Proposed", "---\nincrement: 0001\n---\n") },
  { [`${ADR}/0002-files.md`]: record("Use files", "Accepted", "---\nincrement: 0001\nsupersedes: ADR-0001\n---\n") },
  { "docs/notes.md": "# Notes\n\n## Later\n", "docs/p.png": "one" },
  { "docs/p.png": "two", "increments/0001-twin/spec.md": spec("Twin") },
  { [A]: { to: "increments/_archive/0001-cart" }, "docs/notes.md": { to: "docs/memo.md" } },
  { [`${ADR}/0002-files.md`]: null, "increments/0001-twin": null, "docs/p.png": null },
];

function change(root, step) {
  for (const [name, what] of Object.entries(step)) {
    const [path, target] = [name, what?.to ?? name].map((each) => join(root, ".specweave", each));
    mkdirSync(dirname(target), { recursive: true });
    if (what === null) rmSync(path, { recursive: true });
    else if (what.to) renameSync(path, target);
    else writeFileSync(path, what);
  }
}

function scratch() {
  const root = mkdtempSync(join(tmpdir(), "sw-rebuild-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  return root;
}

const open = (root) => openProject(worktreeSnapshot(root));
const asset = (name) => Buffer.from(name);
const SITE = { public: false, name: "Shop" };

it("rebuilds to the same bytes as a fresh build, after edits, additions, renames and deletions", async () => {
  const [root, cache, versions] = [scratch(), new Map(), new Set()];
  for (const step of STEPS) {
    change(root, step);
    const copy = scratch();
    cpSync(root, copy, { recursive: true });
    const [kept, fresh] = [await open(root), await open(copy)];

    const content = await siteContent(kept, { ...SITE, cache, deferIndexes: true });
    const built = await siteContent(fresh, SITE);
    expect(content.findings).toEqual(built.findings);
    const served = onDemand(content, asset);
    versions.add(served.version);
    // Backwards, so that pages are asked for before the search has finished them all.
    for (const [path, bytes] of [...allMade(siteFiles(built, asset))].reverse())
      expect(String(await served.get(path)), path).toEqual(bytes);
  }
  expect(versions.size).toBe(STEPS.length);
});
