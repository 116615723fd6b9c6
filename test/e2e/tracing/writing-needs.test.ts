import { expect, test } from "vitest";
import { project } from "../../support/sandbox.js";

const DECIDING = ["--by", "team", "--alternatives", "Cable", "--rationale", "Lighter"];

test("needs and decisions follow the project's scheme, default status and source folder", () => {
  const repo = project({
    "pharaoh.toml": [
      '[pharaoh.id_scheme]\npattern = "{TYPE}-{MODULE}-{NUMBER}"',
      '[pharaoh.decisions]\ndefault_file = "log.rst"\ndefault_status = "accepted"',
    ].join("\n"),
    "docs/conf.py": "",
    "docs/needs.rst": ".. req:: Brake\n   :id: REQ-BRAKE-07\n   :tags: chassis\n",
  });
  const need = (...args) => repo.json("new", "need", ...args);
  expect(need("By wire", "--type", "spec", "--links", "req-brake-7").artifact).toMatchObject({
    id: "SPEC-BRAKE-001",
    path: "docs/needs.rst",
  });
  expect(need("Hold", "--type", "req").artifact.id).toBe("REQ-BRAKE-08");
  expect(need(":id: X", "--type", "req", "--file", "docs/horn.rst").artifact).toMatchObject({
    id: "REQ-HORN-001",
    title: ":id: X",
  });
  expect(need("Out", "--type", "req", "--file", "../out.rst")).toMatchObject({ code: 2, rules: ["usage"] });
  expect(repo.json("adr", "new", "Wire", "--decides", "SPEC-BRAKE-001", ...DECIDING).decision).toMatchObject({
    id: "DEC-BRAKE-001",
    path: "docs/log.rst",
    status: "accepted",
  });
  expect(repo.json("search", "chassis").artifacts).toMatchObject([{ id: "REQ-BRAKE-07" }]);
});

test("a decision is amended, and an edit to it becomes its successor", () => {
  const sealed = (rationale: string, status = "accepted") =>
    `.. decision:: Wire\n   :id: DEC_001\n   :status: ${status}\n   :decides: REQ_001\n   :decided_by: team\n   :alternatives: Cable\n   :rationale: ${rationale}\n   :tags: chassis\n\n   Two channels::\n\n      a, b\n`;
  const repo = project({
    "pharaoh.toml": "",
    "needs.rst": ".. req:: Brake\n   :id: REQ_001\n",
    "decisions.rst": sealed("Lighter"),
  });
  expect(repo.json("adr", "amend", "DEC_001", "Three channels").decision).toMatchObject({
    id: "DEC_002",
    supersedes: [],
  });
  repo.replace("decisions.rst", "Lighter", "Cheaper");
  expect(repo.json("adr", "supersede", "DEC_001", "--from-edit").decision).toMatchObject({
    id: "DEC_003",
    supersedes: ["DEC_001"],
  });
  const text = repo.read("decisions.rst");
  expect(text.startsWith(sealed("Lighter", "superseded"))).toBe(true);
  expect(text).toContain(
    ":rationale: Cheaper\n   :links: DEC_001\n   :tags: chassis\n\n   Supersedes DEC_001.\n\n   Two channels::\n\n      a, b\n",
  );
  expect(repo.sw("show", "DEC_002")).toMatch(/amends .*DEC_001/);
  expect(repo.json("check")).toMatchObject({ code: 0, rules: [] });
});
