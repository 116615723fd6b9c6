import fc from "fast-check";
import { expect, test } from "vitest";
import { planImport } from "../../src/trackers/import/import.js";
import { AT, acting } from "../support/acting.js";
import { increment } from "../support/fixtures.js";

const profile = { name: "main", provider: "github", config: { owner: "acme", repo: "shop" } };
const item = (number, more = {}) => ({
  id: `${number}`,
  name: `#${number}`,
  url: `https://git.example.com/acme/shop/issues/${number}`,
  title: "Export reports",
  state: "todo",
  text: "",
  ...more,
});
const importing = (items, files = {}, from = profile) =>
  acting(files, (project, around) => planImport(project, around, { profile: from, place: "github:acme/shop", items }));

test("each open item gets a number of its own, once", async () => {
  const items = [item(10), item(9, { state: "doing" }), item(10), item(3, { state: "done" })];
  const first = await importing(items, increment("0004-search"));
  expect(first.result.imported.map((each) => [each.item, each.increment])).toEqual([
    ["#9", "0005-export-reports"],
    ["#10", "0006-export-reports"],
  ]);
  expect(first.increments.map(({ status }) => status)).toEqual(["active", "backlog", "backlog"]);
  expect((await importing(items, first.files)).edits).toEqual([]);
});

test.each(["_archive", "_abandoned", "_backlog"])("a link on the shelf %s counts", async (shelf) => {
  const { files } = await importing([item(1)]);
  const shelved = Object.entries(files).map(([path, text]) => [path.replace(AT, `${AT}/${shelf}`), text]);
  const inherited = increment(`${shelf}/0002-old`, "completed", "x", {
    github: { issue: 2, issues: [{ userStory: "US-001", number: 3 }] },
    external_ref: "github#acme/blog#6",
  });
  const ours = [item(4, { marker: "sw-1" }), item(5, { region: { description: "", boxes: [] } })];
  const { result } = await importing([item(1), item(2), item(3), ...ours, item(6)], {
    ...Object.fromEntries(shelved),
    ...inherited,
  });
  expect(result.imported.map((each) => each.item)).toEqual(["#6"]);
  expect(result.skipped.map((each) => each.increment)).toEqual([
    "0001-export-reports",
    "0002-old",
    "0002-old",
    null,
    null,
  ]);
});

test.each([
  ["", "0001-item-7", "Item #7"],
  ["404", "0001-item-404", "404"],
  ["🎉", "0001-item", "🎉"],
  ["../../notes.md", "0001-notes-md", "../../notes.md"],
  ["US-001: Pay\nstatus: done", "0001-us-001-pay-status-done", "US-001: Pay status: done"],
])("the title %j", async (title, id, shown) => {
  expect((await importing([item(7, { title })])).increments).toMatchObject([{ id, title: shown, stories: [] }]);
});

test("an item goes to the project that syncs with its profile", async () => {
  const api = { ...profile, name: "api" };
  const config = {
    multiProject: { projects: { web: {}, api: {} } },
    sync: { activeProfile: "web", profiles: { web: profile, api } },
  };
  const { increments } = await importing([item(1)], { ".specweave/config.json": JSON.stringify(config) }, api);
  expect(increments).toMatchObject([{ project: "api" }]);
});

test("remote text never becomes structure", async () => {
  const piece = fc.constantFrom(
    ...["```", "````", "~~~", "---", "<!--", "-->", "\n", "\r", "\u2028", "\u0000", " ", "`", "# ", "### ", "- [ ] "],
    ...["US-001: A", "Story 1: A", "**AC-US1-01**: B", "T-001: C", "project: x", "{{id}}", "../", "==="],
  );
  const text = fc.array(piece, { maxLength: 14 }).map((pieces) => pieces.join(""));
  const open = fc.constantFrom(undefined, "# {{title}}\n\n```\n", "# {{title}}\n\n<!--\n");
  await fc.assert(
    fc.asyncProperty(text, text, open, async (title, body, template) => {
      const files = template ? { ".specweave/templates/increments/spec.md": template } : {};
      const { increments, edits } = await importing([item(1, { title, text: `${body}\n### US-009: Last` })], files);
      const [{ id, fields, problems, specFile }] = increments;
      expect(increments).toMatchObject([{ status: "backlog", stories: [], tasks: [], criteria: [] }]);
      expect(Object.keys(fields)).toEqual(["increment", "title"]);
      expect(problems).toHaveLength(template ? 1 : 0);
      expect(specFile.text).toContain("### US-009: Last");
      expect(id).toMatch(/^0001-[a-z\d-]+$/);
      for (const { path } of edits) expect(path.replace(/\/\w+\.\w+$/, "")).toBe(`${AT}/${id}`);
    }),
    { numRuns: 200 },
  );
});
