import { expect, test } from "vitest";
import { planNewCapability } from "../../../src/documents/capabilities/actions/new.js";
import { capabilityFindings } from "../../../src/documents/capabilities/findings.js";
import { graphOf } from "../../../src/graph/graph.js";
import { livingPages } from "../../../src/living/pages.js";
import { planClose } from "../../../src/work/close/close.js";
import { planDone } from "../../../src/work/close/done.js";
import { acting, failing } from "../../support/acting.js";
import { capability, deltaOf, renaming, requirement, SPEC, section } from "../../support/capabilities.js";
import { increment, projectWith } from "../../support/fixtures.js";
import { rulesBroken } from "../../support/judge.js";

const [A, B] = ["A", "B"].map((name) => requirement(name));
const DELTA = deltaOf("0001-a");
const adding = (boxes = "x") => ({ ...increment("0001-a", "active", boxes), [DELTA]: section("ADDED", B) });
const done = (project, around) => planDone(project, around, "1");

test.each([
  [{}, SPEC],
  [{ "openspec/config.yaml": "" }, "openspec/specs/export/spec.md"],
  [{ "docs/openspec/specs/other/spec.md": capability() }, "docs/openspec/specs/export/spec.md"],
])("a new capability beside %j", async (files, path) => {
  expect((await acting({ ...adding(), ...files }, done)).files[path]).toContain(B);
  const made = await acting(files, (project) => planNewCapability(project, "Export"));
  expect(made.edits.map((edit) => edit.path)).toEqual([path, path.replace("spec.md", "design.md")]);
});

test.each(["utf8", "utf16le"])("a spec in %s keeps its mark and line ends", async (encoding) => {
  const stored = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, encoding);
  const { bytes } = await acting({ ...adding(), [SPEC]: stored(capability(A)) }, done);
  expect(bytes[SPEC]).toEqual(stored(capability(A, B)));
});

test("capabilities that a fold creates take the next numbers, where the others have one", async () => {
  const numbered = { ".specweave/specs/other/spec.md": "# SPEC-0009: Other\n" };
  const { files } = await acting(
    { ...adding(), ...numbered, [deltaOf("0001-a", "import")]: section("ADDED", A) },
    done,
  );
  const titles = [SPEC, SPEC.replace("export", "import")].map((path) => files[path].split("\n")[0]);
  expect(titles).toEqual(["# SPEC-0010: export", "# SPEC-0011: import"]);
});

test("one conflict refuses the other capabilities too", async () => {
  const files = { ...adding(), [deltaOf("0001-a", "import")]: section("MODIFIED", A) };
  expect(await failing(files, done)).toMatchObject({ code: 1, rule: "delta-conflict" });
});

test.each(["move", "cut", "abandon"])("close --%s folds nothing", async (kind) => {
  const closed = await acting(adding("x "), (project, around) =>
    planClose(project, around, "1", { kind, reason: "Late" }),
  );
  expect(closed.files[SPEC]).toBeUndefined();
  expect(Object.keys(closed.files).filter((path) => path.endsWith("export/spec.md"))).toHaveLength(
    kind === "move" ? 2 : 1,
  );
  expect(closed.findings.some(({ rule }) => rule === "delta-unfolded")).toBe(kind === "cut");
});

const STALE = section("MODIFIED", B);

test.each([
  ["a new conflict", "active", {}, { [DELTA]: STALE }, ["delta-conflict"]],
  ["an old conflict", "active", { [DELTA]: STALE }, { [DELTA]: `\n${STALE}` }, []],
  ["a spec that moves on", "active", { [DELTA]: section("MODIFIED", A) }, { [SPEC]: capability(B) }, []],
  ["a folded delta", "completed", {}, { [DELTA]: STALE }, ["delta-edited"]],
  ["an unread line in a delta", "active", {}, { [DELTA]: section("ADDED", "## Requirement: B") }, ["unreadable"]],
  ["an unread line in a spec", "active", {}, { [SPEC]: capability(A, "## Requirement: B") }, ["unreadable"]],
])("the guard on %s", async (_, status, files, changes, rules) => {
  const before = { ...increment("0001-a", status, "x"), [SPEC]: capability(A), ...files };
  expect(await rulesBroken(before, changes)).toEqual(rules);
});

test("a page follows a requirement through a rename, and keeps text as text", async () => {
  const project = await projectWith({
    ...increment("0001-a", "completed", "x", { completed: "2026-03-02" }),
    ...increment("0002-b", "completed", "x", { completed: "2026-03-01" }),
    ...increment("0003-c", "completed", "x", { closure: { kind: "cut", reason: "Late" } }),
    [DELTA]: renaming("A", "B"),
    [deltaOf("0002-b")]: section("ADDED", A),
    [deltaOf("0003-c")]: STALE,
    [SPEC]: capability(requirement("B", "It SHALL <script>.\n\n~~~js\n```\n\nx\n~~~")),
  });
  const { markdown } = (await livingPages(project)).find(({ path }) => path === "capabilities/export.md");
  expect(markdown).toMatch(/Added by \[0002.* · Changed by \[0001[^,]*\n/);
  expect(markdown).toContain("It SHALL &lt;script>.\n\n````js\n```\n\nx\n````\n\n#### Scenario: Usual");
});

test("OpenSpec's files and the design plugin's are in the graph where they lie", async () => {
  const graph = await graphOf(
    await projectWith({
      "openspec/specs/export/spec.md": capability(A).replace("# Export", "# SPEC-0003: Export"),
      "openspec/specs/import/spec.md": `---\nstatus: Draft\nrequires: [SPEC-0003]\n---\n${capability()}`,
      "openspec/changes/faster/specs/export/spec.md": section("MODIFIED", A),
      "openspec/changes/archive/old/specs/export/spec.md": section("ADDED", A),
    }),
  );
  expect(graph.edges.map(({ from, type, to }) => `${from.id} ${type} ${to.id}`)).toEqual([
    "export/a parent export",
    "import requires export",
    "faster changes export/a",
  ]);
});

test.each([[[]], [["openspec"]]])("an OpenSpec change's conflict is a warning with the layouts %j", async (layouts) => {
  const project = await projectWith({
    ".specweave/config.json": JSON.stringify({ layouts }),
    "openspec/specs/export/spec.md": capability(A),
    "openspec/changes/more/proposal.md": "# More\n",
    "openspec/changes/more/specs/export/spec.md": section("MODIFIED", B),
  });
  expect(await capabilityFindings(project)).toContainEqual(expect.objectContaining({ rule: "delta-conflict" }));
});
