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

test("--move files documents, mends links and names those in sealed records", () => {
  const repo = project(files);
  const { moved, findings } = repo.json("adopt", "--write", "--move");
  expect(moved.map(({ path }) => path)).toEqual(["api/design.md", "web/design.md"]);
  expect(repo.read("README.md")).toContain(`[API](${DOCS}/architecture/design.md#top)`);
  expect(repo.read(`${DOCS}/architecture/design.md`)).toContain("[Web](web-design.md) [Home](../../../../README.md)");
  expect(repo.read("notes/decisions/0001-use-queues.md")).toBe(record);
  expect(findings).toMatchObject([{ message: expect.stringContaining("../../api/design.md") }]);
  expect(repo.json("adopt", "--write", "--move").edits).toEqual([]);
  repo.commit();
  expect(repo.json("adopt", "--write", "--move").edits).toEqual([]);
  expect(repo.has(".specweave/increments")).toBe(false);
});
