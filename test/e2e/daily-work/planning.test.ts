import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../../support/sandbox.js";

test("an epic is numbered across branches, and moves with its attachments and links", () => {
  const repo = project();
  repo.git("switch", "--quiet", "--create", "other");
  repo.write({ "docs/epic/Active/(EPIC-004)-Elsewhere.md": "# Elsewhere\n" }).commit();
  repo.git("switch", "--quiet", "main");

  repo.sw("new", "vision", "Reports");
  const { artifact } = repo.json("new", "epic", "Exports: CSV & more", "--parent", "VISION-1");
  expect(artifact).toMatchObject({ id: "EPIC-005", kind: "epic", title: "Exports: CSV & more", status: "Proposed" });
  const folder = "docs/epic/Proposed/(EPIC-005)-Exports-Csv-More";
  repo.write({ [`${folder}/sketch.txt`]: "boxes\n", "README.md": `[Exports](<${artifact.path}>)\n` });
  symlinkSync(repo.path(folder), repo.path("docs/vision/Proposed/(EPIC-005)-Mirror"));
  repo.commit();

  expect(repo.json("mark", "EPIC-5", "active", "--dry-run").artifact.status).toBe("Active");
  expect(repo.changes()).toBe("");
  const marked = repo.json("mark", "EPIC-5", "active").artifact;
  expect(marked.path).toBe(artifact.path.replace("Proposed", "Active"));
  expect(repo.read(`${folder.replace("Proposed", "Active")}/sketch.txt`)).toBe("boxes\n");
  expect(repo.has(folder)).toBe(false);
  expect(repo.read("README.md")).toBe(`[Exports](<${marked.path}>)\n`);
  expect(repo.json("mark", "EPIC-5", "Proposed")).toMatchObject({ code: 1, rules: ["phase-order"] });
});

test("sw new makes the other kinds in their own formats", () => {
  const repo = project();
  for (const kind of ["capability", "decision", "increment"]) {
    expect(repo.json("new", kind, "Export reports").artifact).toMatchObject({ kind, title: "Export reports" });
  }
  expect(repo.json("new", "epik", "X")).toMatchObject({
    code: 2,
    findings: [{ fix: expect.stringContaining("mean epic") }],
  });
});
