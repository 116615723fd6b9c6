import { expect, test } from "vitest";
import { allNeeds } from "../../../src/documents/needs/needs.js";
import { gapsIn } from "../../../src/graph/gaps/gaps.js";
import { graphOf } from "../../../src/graph/graph.js";
import { projectWith } from "../../support/fixtures.js";
import { DECISIONS, decision, NEEDS } from "../../support/needs.js";

const req = (id: string) => `.. req:: A\n   :id: ${id}\n`;
const ids = async (files) => (await allNeeds(await projectWith(files))).needs.map(({ id }) => id);
const edges = async (files) =>
  (await graphOf(await projectWith(files))).edges.map(({ from, type, to }) => `${from.id} ${type} ${to.id}`);
const BUILT = {
  "docs/_build/needs/needs.json": JSON.stringify({
    current_version: "2",
    versions: { 2: { needs: { R_1: { type: "req" }, S_1: { type: "spec", links: ["R_1"] } } }, 3: { needs: {} } },
  }),
};

test("without settings no source is read and no folder is walked", async () => {
  const project = await projectWith({ "src/a.rst": req("R_1") });
  const listed = [];
  const files = { read: () => expect.unreachable(), list: (path) => listed.push(path) && project.files.list(path) };
  expect((await allNeeds({ ...project, files })).needs).toEqual([]);
  expect(listed).not.toContain("src");
});

test("the walk leaves out packages, builds and what is ignored", async () => {
  const skipped = ["node_modules/x", "docs/_build", "vendor"].map((folder) => [`${folder}/a.rst`, req("NO")]);
  const files = { ...Object.fromEntries(skipped), ".specweave/config.json": '{"ignore":["vendor"]}' };
  expect(await ids({ ...files, "docs/ubproject.toml": "", "a/b.rst": req("R_1") })).toEqual(["R_1"]);
});

test("ubproject.toml names the directives and the links", async () => {
  const files = {
    "ubproject.toml": '[[needs.types]]\ndirective = "wish"\n[needs.extra_links.refines]\nincoming = "refined by"\n',
    "a.rst": `${req("NO")}\n.. wish:: A\n   :id: W_1\n\n.. wish:: B\n   :id: W_2\n   :refines: W_1.part[a == b]\n`,
  };
  expect(await ids(files)).toEqual(["W_1", "W_2"]);
  expect(await edges(files)).toEqual(["W_2 refines W_1"]);
});

test("a req that links to its spec is still upstream of it", async () => {
  const text = `${req("R_1")}   :links: S_1\n\n.. spec:: B\n   :id: S_1\n`;
  expect(await edges({ "ubproject.toml": "", "a.rst": text })).toEqual(["R_1 leads-to S_1"]);
});

test("a build stands in until there are sources", async () => {
  expect(await edges({ "ubproject.toml": "", ...BUILT })).toEqual(["S_1 links R_1"]);
  expect(await ids({ "ubproject.toml": "", ...BUILT, [DECISIONS]: decision() })).toEqual(["DEC_001", "R_1", "S_1"]);
  expect(await ids({ "ubproject.toml": "", ...BUILT, "a.rst": req("R_2") })).toEqual(["R_2"]);
});

test("what cannot be read is reported with its place", async () => {
  const files = { "ubproject.toml": "\n[needs\n", "pharaoh.toml": '[pharaoh]\n\nrequired_links = ["req"]' };
  const { problems } = await allNeeds(await projectWith({ ...files, "a.rst": ".. req:: A\n" }));
  expect(problems.map(({ path, line }) => `${path}:${line}`)).toEqual([
    "ubproject.toml:2",
    "pharaoh.toml:3",
    "a.rst:1",
  ]);
});

test.each([
  ["advisory", "warning"],
  ["enforcing", "error"],
])("with %s strictness every gap is a %s", async (strictness, severity) => {
  const toml = `[pharaoh]\nstrictness = "${strictness}"\n${NEEDS["pharaoh.toml"]}`;
  const files = { ...NEEDS, "pharaoh.toml": toml, [DECISIONS]: decision("DEC_001", { decides: "REQ_404" }) };
  expect((await gapsIn(await projectWith(files))).map((gap) => [gap.severity, gap.message]).sort()).toEqual([
    [severity, expect.stringContaining("REQ_404")],
    [severity, expect.stringContaining("REQ_002 is linked to no spec")],
  ]);
});
