import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../../src/base/text/markdown/outline.js";
import { readSections } from "../../src/base/text/markdown/sections.js";
import { addTasksFromCriteria } from "../../src/documents/increments/actions/tasks.js";
import { planInc } from "../../src/work/open/inc.js";
import { TYPES } from "../../src/work/open/request.js";
import { AT, acting, failing } from "../support/acting.js";

const DOMAINS = ["frontend", "backend", "mobile", "infra", "data"];
const OWN = ".specweave/templates/increments";
const SPEC = `${AT}/0001-work/spec.md`;
const TASKS = `${AT}/0001-work/tasks.md`;
const inc = (request) => (project, around) => planInc(project, around, "Work", request);
const configured = (sections) => ({ ".specweave/config.json": JSON.stringify({ sections }, null, 2) });
const headings = (text) => readSections(text).map(({ name }) => name);

test.each(TYPES)("a fresh %s with every domain holds only headings and comments", async (type) => {
  const { files, increments } = await acting({}, inc({ type, domain: DOMAINS }));
  expect(increments[0]).toMatchObject({ tasks: [], criteria: [], stories: [], problems: [] });
  expect(outline(files[SPEC]).visible.filter((line) => line.trim() && !line.startsWith("#"))).toEqual([]);
  const names = headings(files[SPEC]);
  expect(names).toEqual([...new Set(names)]);
  expect(names).toEqual(expect.arrayContaining(["Accessibility", "API contract", "Rollback", "Backfill"]));
  expect(names.at(-1)).toMatch(/User stories|Acceptance criteria/);
});

test("each type has a spec of its own", async () => {
  const specs = await Promise.all(TYPES.map(async (type) => (await acting({}, inc({ type }))).files[SPEC]));
  expect(new Set(specs).size).toBe(TYPES.length);
});

test("the user's spec.md serves every type that has none of the user's own", async () => {
  const own = { [`${OWN}/spec.md`]: "## Ours\n", [`${OWN}/bug/spec.md`]: "## Our bug\n" };
  expect(headings((await acting(own, inc({ type: "hotfix" }))).files[SPEC])).toEqual(["Ours"]);
  expect(headings((await acting(own, inc({ type: "bug" }))).files[SPEC])).toEqual(["Our bug"]);
});

test("a domain of the user's takes the spec's line ends, and is listed when a name is unknown", async () => {
  const own = { [`${OWN}/spec.md`]: "# T\r\n", [`${OWN}/domains/Games.md`]: "## Levels of {{title}}\n" };
  expect((await acting(own, inc({ domain: ["GAMES,games"] }))).files[SPEC]).toMatch(
    /# T\r\n\r\n## Levels of Work\r\n$/,
  );
  const { code, findings } = await failing(own, inc({ domain: ["bakend"] }));
  expect(code).toBe(2);
  expect(findings[0].fix).toBe(`Did you mean backend? The domains are ${DOMAINS.join(", ")}, games.`);
});

test("never outranks always and a domain, in the spec and the plan", async () => {
  const sections = {
    always: ["security", "Backfill", "Testing"],
    never: ["out-of-scope", "risks", "backfill", "Rollout"],
  };
  const { files, findings } = await acting(configured(sections), inc({ domain: ["infra"] }));
  expect(headings(files[SPEC])).toEqual([
    "Problem",
    "Environments",
    "Rollback",
    "Monitoring",
    "Security",
    "User stories",
  ]);
  expect(headings(files[`${AT}/0001-work/plan.md`])).toEqual(["Approach", "Decisions", "Testing"]);
  expect(findings).toEqual([]);
});

test("an unknown section warns, with its place and the near name", async () => {
  const { findings } = await acting(configured({ always: ["Securty"], never: ["Root cause"] }), inc({}));
  expect(findings).toMatchObject([{ rule: "unknown-section", line: 3, fix: 'Did you mean "Security"?' }]);
});

const fromCriteria = (request) => (project) => addTasksFromCriteria(project, { title: "", ...request });
const withSpec = (spec, tasks = "") => ({
  [SPEC]: spec,
  [TASKS]: tasks,
  [`${AT}/0001-work/metadata.json`]: '{"status":"active"}',
});

test("only the criteria without a task get one, and --story narrows them", async () => {
  const files = withSpec(
    "### US-001: A\n- [ ] AC-US1-01: One\n- [x] AC-US1-02: Two\n### US-002: B\n- [ ] AC-US2-01: Three\n",
    "### T-001: Old\n**Satisfies ACs**: AC-US1-01\n",
  );
  const all = await acting(files, fromCriteria({}));
  expect(all.increments[0].tasks.slice(1)).toMatchObject([
    { id: "T-002", title: "Two", stories: ["US-001"], criteria: ["AC-US1-02"] },
    { id: "T-003", title: "Three", stories: ["US-002"], criteria: ["AC-US2-01"] },
  ]);
  expect(all.files[SPEC]).toContain("[ ] AC-US1-02");
  expect((await acting(files, fromCriteria({ story: "US-002" }))).result.tasks).toEqual(["T-002"]);
  expect((await failing(files, fromCriteria({ title: "Text" }))).code).toBe(2);
  expect((await acting(withSpec("# T\n"), fromCriteria({}))).findings).toMatchObject([{ rule: "no-criteria" }]);
});

test("whatever the criteria say, each gets one open task and a second run adds nothing", () => {
  const words = ["rows", "✅", "[x]", "done", "<b>", "`a`", "|", "T-009", "**Status**: done", "#", "(skipped)"];
  const text = fc.array(fc.constantFrom(...words), { maxLength: 4 }).map((each) => each.join(" "));
  const form = fc.constantFrom("", "- [ ] Old\n", "### T-001: Old\n");
  return fc.assert(
    fc.asyncProperty(fc.array(text, { minLength: 1, maxLength: 4 }), form, async (texts, tasks) => {
      const spec = texts.map((each, at) => `- [ ] **AC-00${at + 1}**: ${each}\n`).join("");
      const first = await acting(withSpec(spec, tasks), fromCriteria({}));
      const [increment] = first.increments;
      expect(increment.criteria.map((each) => each.tasks.length)).toEqual(texts.map(() => 1));
      expect(increment.tasks.filter(({ status }) => status !== "open")).toEqual([]);
      expect((await acting(first.files, fromCriteria({}))).edits).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test("a plugin's templates and domains outrank ours, and the user's outrank those", async () => {
  const plugin = {
    ".specweave/config.json": '{ "plugins": { "use": ["./kit"] } }',
    "kit/specwarden-plugin.json": '{ "templates": "t", "domains": { "games": "games.md" } }',
    "kit/games.md": "## Levels of {{title}}\n",
    "kit/t/increments/bug/spec.md": "## Theirs\n",
  };
  const bug = inc({ type: "bug", domain: ["games"] });
  expect(headings((await acting(plugin, bug)).files[SPEC])).toEqual(["Theirs", "Levels of Work"]);
  const own = { ...plugin, [`${OWN}/spec.md`]: "## Ours\n", [`${OWN}/domains/games.md`]: "## Bosses\n" };
  expect(headings((await acting(own, bug)).files[SPEC])).toEqual(["Ours", "Bosses"]);
});
