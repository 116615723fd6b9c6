import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allIncrements } from "../../../src/documents/increments/increments.js";
import { projectsOf } from "../../../src/documents/increments/projects/projects.js";
import { route } from "../../../src/documents/increments/projects/router.js";
import { storiesByProject } from "../../../src/documents/increments/projects/story-projects.js";
import { projectFindings } from "../../../src/documents/increments/projects/validate.js";
import { planInc } from "../../../src/work/open/inc.js";
import { AT, acting, failing } from "../../support/acting.js";
import { projectWith } from "../../support/fixtures.js";

const configured = (settings) => ({ ".specweave/config.json": JSON.stringify(settings) });
const SHOP = configured({
  multiProject: {
    projects: {
      web: { name: "Storefront", prefix: "fe", keywords: ["cart", "page", "dark mode"], filePatterns: ["apps/web/**"] },
      api: { prefix: "BE", keywords: ["endpoint", "queue"], boards: ["orders", { id: "billing" }] },
    },
  },
});
const projects = projectsOf(await projectWith(SHOP));
const incrementWith = async (spec) =>
  (await allIncrements(await projectWith({ ...SHOP, [`${AT}/0001-a/spec.md`]: spec })))[0];

test("no value under the keys makes the configuration unreadable", () =>
  fc.assert(
    fc.asyncProperty(fc.jsonValue(), async (odd) => {
      const entry = { id: "a", name: odd, prefix: odd, keywords: odd, filePatterns: odd, boards: odd };
      projectsOf(await projectWith(configured({ multiProject: odd, umbrella: { childRepos: odd } })));
      const read = projectsOf(await projectWith(configured({ multiProject: { projects: [entry] }, umbrella: odd })));
      expect(read.map(({ id }) => id)).toEqual(["a"]);
    }),
    { numRuns: 30, seed: 1 },
  ));

test("a child repository and a project with one ID are one", async () => {
  const settings = {
    multiProject: { projects: { web: { keywords: ["cart"] } } },
    umbrella: { childRepos: [{ id: "web", path: "apps/web", prefix: "FE", githubUrl: "../web.git" }] },
  };
  expect(projectsOf(await projectWith(configured(settings)))).toMatchObject([
    { id: "web", keywords: ["cart"], prefix: "FE", path: "apps/web", url: "../web.git" },
  ]);
});

test.each([
  ["Storefront cart page", "", "chosen", "web", 0.9],
  ["Web banner", "Edit `apps/web/a.ts`.", "chosen", "web", 0.8],
  ["Web cart", "", "suggested", "web", 0.7],
  ["Cart page", "apps/web/a.ts", "suggested", "web", 0.7],
  ["Cart in dark-mode", "", "none", null, 0.4],
  ["Webbed cartography", "", "none", null, undefined],
  ["Web and API", "cart page endpoint queue", "suggested", null, 0.9],
])("routes %s", (title, text, outcome, project, score) => {
  const routing = route(projects, { title, text });
  expect([routing.outcome, routing.project, routing.candidates[0]?.score]).toEqual([outcome, project, score]);
});

test.each([
  ["### US-FE-001: A\n**Project**: Storefront\n\n- [ ] **AC-FE-US1-01**: B", []],
  ["---\nproject: api\nboard: orders\n---\n### US-BE-001: A\n### US-FE-001: B\n**Project**: web", []],
  ["### US-FE-001: A\n**Project**: web\n### US-002: B", ["error story-without-project"]],
  ["### US-BE-001: A\n**Project**: api", ["error story-without-board"]],
  ["### US-BE-001: A\n**Project**: api\n**Board**: order", ["error unknown-board"]],
  ["---\nproject: wab\n---\n### US-001: A\n### US-002: B", ["error unknown-project"]],
  ["### US-BE-001: A\n**Project**: web\n\n- [ ] **AC-US1-01**: B", ["error id-prefix", "warning id-prefix"]],
  ["### US-001: A\n**Project**: web, api\n**Board**: billing", []],
])("validates %j", async (spec, expected) => {
  const findings = projectFindings(projects, await incrementWith(spec));
  expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual(expected);
});

test("a story that spans projects has a child in each", async () => {
  const grouped = storiesByProject(
    projects,
    await incrementWith("### US-001: A\n**Project**: web, API\n**Board**: billing"),
  );
  expect(Object.fromEntries(grouped)).toMatchObject({
    web: [{ id: "US-001@web", board: undefined }],
    api: [{ id: "US-001@api", board: "billing" }],
  });
});

describe("a new increment", () => {
  const inc = (title, options) => (project, around) => planInc(project, around, title, options);

  test("takes its project from its board, and shows the prefixed form", async () => {
    const { increments } = await acting(SHOP, inc("Refunds", { board: "Billing" }));
    expect(increments[0]).toMatchObject({ project: "api", board: "billing", stories: [] });
    expect(increments[0].specFile.text).toMatch(
      /US-BE-001.*\n\*\*Project\*\*: api\n\*\*Board\*\*: billing\n.*AC-BE-US1-01/s,
    );
  });

  test("is not given a project that is only suggested", async () => {
    const { increments, findings } = await acting(SHOP, inc("Web cart", {}));
    expect(increments[0].project).toBeUndefined();
    expect(findings[0].fix).toContain("web scores 0.7");
  });

  test.each([
    [{ project: "wab" }, "Did you mean web?"],
    [{ project: "api", board: "order" }, "Did you mean orders?"],
    [{ project: "web", board: "orders" }, "Leave the board out"],
    [{ project: "," }, "The projects are"],
  ])("is refused with %j", async (options, fix) => {
    const { code, findings } = await failing(SHOP, inc("Refunds", options));
    expect([code, findings[0].fix]).toEqual([2, expect.stringContaining(fix)]);
  });
});
