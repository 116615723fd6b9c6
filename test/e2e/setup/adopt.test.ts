import { expect, test } from "vitest";
import { project, repository } from "../../support/sandbox.js";

const DOCS = ".specweave/docs/internal";
const record =
  "# 1. Use queues\n\n## Status\n\nAccepted\n\n## Context\n\nSee [it](../../api/design.md).\n\n## Decision\n\nQueues.\n";
const files = {
  "README.md": "# App\n\n[API](api/design.md#top) [Web](web/design.md)\n",
  "CONTRIBUTING.md": "# Contributing\n",
  "api/design.md": "# API design\n\n[Web](../web/design.md) [Home](../README.md)\n",
  "web/design.md": "# Web design\n",
  "openspec/changes/x/design.md": "# Design\n",
  "notes/decisions/0001-use-queues.md": record,
};

test("without --write nothing is written, even before init", () => {
  const repo = repository(files);
  expect(repo.json("adopt").survey.decisionFolders).toMatchObject([{ path: "notes/decisions" }]);
  expect(repo.json("adopt", "--move").code).toBe(2);
  expect(repo.sw("adopt", "--write", "--move", "--dry-run")).toContain("api/design.md →");
  expect(repo.changes()).toBe("");
});

test("--write keeps comments, guarded folders and an edited report", () => {
  const config = '{\n  // Ours.\n  "decisions": { "folders": ["old"] }\n}\n';
  const repo = project({ ...files, ".specweave/config.json": config });
  const { report, guarded } = repo.json("adopt", "--write");
  expect(guarded).toEqual(["notes/decisions"]);
  expect(repo.read(".specweave/config.json")).toMatch(/Ours.*"old",\s*"notes\/decisions"/s);
  const edited = `${repo.read(report)}A note.\n`;
  repo.write({ [report]: edited });
  expect(repo.json("adopt", "--write").report).toBe(`${DOCS}/adoption-report-2.md`);
  expect(repo.read(report)).toBe(edited);
  expect(repo.json("adopt", "--write").edits).toEqual([]);
});

test("--move files documents, and mends links, in sealed records too", () => {
  const repo = project(files);
  const { moved, findings } = repo.json("adopt", "--write", "--move");
  expect(moved.map(({ path }) => path)).toEqual(["api/design.md", "web/design.md"]);
  expect(repo.read("README.md")).toContain(`[API](${DOCS}/architecture/design.md#top)`);
  expect(repo.read(`${DOCS}/architecture/design.md`)).toContain("[Web](web-design.md) [Home](../../../../README.md)");
  expect(repo.read("notes/decisions/0001-use-queues.md")).toContain(`../../${DOCS}/architecture/design.md`);
  expect(findings).toEqual([]);
  expect(repo.json("adopt", "--write", "--move").edits).toEqual([]);
  repo.commit();
  expect(repo.json("adopt", "--write", "--move").edits).toEqual([]);
  expect(repo.has(".specweave/increments")).toBe(false);
});

test("--write numbers informal records, mends their links and guards them", () => {
  const repo = project({
    "README.md": "# App\n\n[Cache](docs/decision-cache.md#decision)\n",
    "notes/adr/0003-queues.md": "# Queues\n\n## Status\n\nAccepted\n",
    "notes/adr/use-postgres.md":
      "# Use PostgreSQL\n\nWe decided on it. See [the cache](../../docs/decision-cache.md).\n",
    "notes/adr/glossary.md": "# Glossary\n\nWords.\n",
    "docs/decision-cache.md": "# Cache\n\n## Context\n\nSlow.\n\n## Decision\n\nRedis.\n",
    "docs/decisions.md": "# Log\n\nWe decided this, and we decided that.\n",
    "docs/adr-guardrails.md": "# ADR guardrails\n\nHow to write one.\n",
    "docs/decision-trees.md": "# Decision trees\n\nA model.\n",
  });
  expect(repo.json("adopt", "--write").numbered).toEqual([
    { path: "docs/decision-cache.md", to: "notes/adr/0004-cache.md" },
    { path: "notes/adr/use-postgres.md", to: "notes/adr/0005-use-postgres.md" },
  ]);
  expect(repo.read("README.md")).toContain("(notes/adr/0004-cache.md#decision)");
  expect(repo.read("notes/adr/0005-use-postgres.md")).toContain("(0004-cache.md)");
  expect(repo.json("adopt", "--write").edits).toEqual([]);
  repo.commit();
  expect(repo.replace("notes/adr/0004-cache.md", "Redis", "Memcached").json("check").rules).toContain(
    "decision-sealed",
  );
});

test("the survey classes APIs and requests, measures coverage, and leaves out what init wrote", () => {
  const repo = repository({
    "README.md": "# App\n\nSee `src/pay/`, and [us](https://github.com/example/app).\n",
    "contract.yaml": "openapi: 3.1.0\ninfo:\n  title: Shop\n",
    "events.json": '{ "asyncapi": "3.0.0", "info": {} }\n',
    "package.json": '{ "dependencies": { "swagger": "2.0.1" } }\n',
    "docs/orders.md": "---\ncovers: [src/orders/**]\n---\n# Orders\n\n## GET /orders\n\n### Response\n",
    "docs/feature-requests/dark.md": "# Dark mode\n",
    "src/mail/README.md": "# Mail\n",
    ...Object.fromEntries(["pay", "orders", "mail", "auth"].map((name) => [`src/${name}/a.js`, "run();\n"])),
  });
  const { survey } = repo.json("adopt");
  const classed = survey.documents.filter((each) => each.class !== "other").map((each) => [each.path, each.class]);
  expect(Object.fromEntries(classed)).toEqual({
    "contract.yaml": "api",
    "events.json": "api",
    "docs/orders.md": "api",
    "docs/feature-requests/dark.md": "feature-request",
  });
  expect(survey.coverage).toEqual({ folders: 4, covered: 3, percent: 75, uncovered: ["src/auth"] });
  expect(survey.trackers).toEqual([{ name: "github", paths: ["README.md"], items: 0 }]);
  repo.sw("init", "--ci", "azure", "--agents", "claude,copilot");
  expect(repo.json("adopt").survey).toEqual(survey);
});
