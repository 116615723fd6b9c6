import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { perform } from "../../../src/guard/perform.js";
import { planImport } from "../../../src/trackers/import/import.js";
import { searchForImport } from "../../../src/trackers/import/search.js";
import { gitContextOf } from "../../../src/work/git-context.js";
import { quick } from "../../support/loopback.js";
import { routed, SPEC, story } from "../routed.js";
import { field, start } from "./harness.js";

async function setUp(settings, spec, more = {}) {
  const ado = await start();
  const main = { provider: "ado", config: { ...ado.profile.config, ...settings } };
  const placed = () => [...ado.fake.items.values()].map(({ fields }) => fields["System.AreaPath"]);
  return { ado, placed, ...routed([ado], { sync: { profiles: { main } }, ...more }, spec) };
}

const PER_TEAM = { project: undefined, projects: ["Billing", "Shop", "Shop Mobile"] };
const ROLES = "---\nprojects: { primary: Shop, secondary: [Billing, mobile] }\n---\n\n# Pay\n\n";

test.each([
  [{ strategy: "area-path-based" }, "board: frontend", "**Board**: Platform/Back End"],
  [{ areaPaths: ["Frontend", "Platform\\Back End"] }, "team: Frontend", "**Board**: back-end"],
  [{ strategy: "team-based" }, "team: Frontend Team", "**Team**: Backend"],
  [{ teams: ["Frontend Team", "Backend"] }, "board: frontend", "**Board**: backend"],
])("under %j, %j and %j choose the areas", async (settings, front, own) => {
  const spec = `---\n${front}\n---\n\n# Pay\n\n${story("US-001")}${story("US-002", own)}`;
  const { sync, placed, created, ado } = await setUp(settings, spec);
  const areas = ["Shop\\Frontend", "Shop\\Frontend", "Shop\\Platform\\Back End"];
  expect(created(await sync({ dryRun: true }))).toEqual(
    ["increment", "US-001", "US-002"].map((id, at) => `${id} ${areas[at]}`),
  );
  expect(ado.writes()).toBe(0);
  for (const _ of [1, 2]) expect((await sync()).findings).toEqual([]);
  expect(placed()).toEqual(areas);
});

test("where a project's boards choose the areas, its increment goes to the root", async () => {
  const multiProject = { projects: { store: { boards: ["frontend"] }, other: {} } };
  const spec = `# Pay\n\n${story("US-001", "**Project**: store", "**Board**: frontend")}`;
  const { sync, placed } = await setUp({ areaPaths: ["Frontend"] }, spec, { multiProject });
  await sync();
  expect(placed()).toEqual(["Shop", "Shop\\Frontend"]);
});

test("the primary project gets the epic, and each secondary one a related feature", async () => {
  const { sync, ado } = await setUp(PER_TEAM, ROLES + story("US-001", "**Project**: mobile"));
  for (const _ of [1, 2]) expect((await sync()).findings).toEqual([]);
  const held = [...ado.fake.items.values()].map(({ fields, links }) => [
    `${fields["System.WorkItemType"]} in ${fields["System.TeamProject"]}`,
    ...links.map(({ rel, id }) => `${rel.split(".").at(-1)} ${id}`).sort(),
  ]);
  expect(held).toEqual([
    ["Epic in Shop", "Related 102", "Related 103"],
    ["Feature in Billing", "Related 101"],
    ["Feature in Shop Mobile", "Hierarchy-Forward 104", "Related 101"],
    ["User Story in Shop Mobile", "Hierarchy-Reverse 103"],
  ]);
});

test("a title in conflict is pushed to no linked item, until it is settled", async () => {
  const { sync, ado, box } = await setUp(PER_TEAM, ROLES);
  const titles = async () => (await ado.items()).map(({ title }) => title);
  await sync();
  await ado.edit("101", { title: "There" });
  box.write({ [SPEC]: ROLES.replace("# Pay", "# Here") });
  expect((await sync({ mode: "sync" })).findings).toMatchObject([{ rule: "tracker-conflict" }]);
  expect(await titles()).toEqual(["There", "Pay", "Pay"]);
  await sync({ mode: "sync", prefer: "local" });
  expect(await titles()).toEqual(["Here", "Here", "Here"]);
});

test.each([
  [PER_TEAM, `# Pay\n\n${story("US-001", "**Project**: Shop")}${story("US-002", "**Project**: nowhere")}`],
  [PER_TEAM, ROLES.replace("mobile", "nowhere")],
  [{ teams: ["Backend"] }, `# Pay\n\n${story("US-001", "**Board**: nowhere")}`],
])("a name that routes nowhere stops the push before any request (%#)", async (settings, spec) => {
  const { sync, ado } = await setUp(settings, spec);
  await expect(sync()).rejects.toMatchObject({
    findings: [{ rule: "tracker-route", path: SPEC, message: expect.stringContaining('"nowhere"') }],
  });
  expect(ado.server.requests).toEqual([]);
});

test("where only the service knows the areas, nothing of the increment is created", async () => {
  const { sync, ado } = await setUp(
    { strategy: "area-path-based" },
    `# Pay\n\n${story("US-001", "**Board**: nowhere")}`,
  );
  expect((await sync()).findings).toMatchObject([{ rule: "tracker-route", severity: "error" }]);
  expect(ado.writes()).toBe(0);
});

test("an item stays when the spec names another area, with a warning that a person's move does not draw", async () => {
  const specFor = (board) => `# Pay\n\n${story("US-001", `**Board**: ${board}`)}`;
  const { sync, ado, box, placed } = await setUp({ strategy: "area-path-based" }, specFor("frontend"));
  await sync();
  ado.fake.patched(ado.fake.held(102), [field("AreaPath", "Shop")]);
  expect((await sync()).findings).toEqual([]);
  box.write({ [SPEC]: specFor("platform") });
  expect((await sync()).findings).toMatchObject([{ rule: "tracker-rerouted", severity: "warning" }]);
  expect(placed()).toEqual(["Shop", "Shop"]);
});

test("an epic is imported with its open stories as one increment, and the next push copies none", async () => {
  const { sync, ado, box, env } = await setUp({}, "# Pay\n");
  const add = (type, title, parent?) => {
    const up = { rel: "System.LinkTypes.Hierarchy-Reverse", url: `/_apis/wit/workItems/${parent}` };
    const link = parent ? [{ op: "add", path: "/relations/-", value: up }] : [];
    return ado.fake.create("Shop", type, [field("Title", title), field("Description", "### US-009: No\n"), ...link]).id;
  };
  const epic = add("Epic", "Refunds");
  const feature = add("Feature", "By *card*", epic);
  add("User Story", "In part", feature);
  await ado.edit(add("User Story", "Shipped", epic), { state: "done" });

  const { result } = await withRepository(box.dir, async (repo) => {
    const found = await searchForImport(repo, {}, env, quick);
    return perform(repo, (now) => planImport(now, gitContextOf(repo), found));
  });
  expect(result.imported).toMatchObject([
    { title: "Refunds", stories: [{ title: "By *card*" }, { title: "In part" }] },
  ]);
  expect((await sync({ ids: ["2"] })).findings).toEqual([]);
  expect((await ado.items()).map(({ title }) => title)).toEqual(["Refunds", "By *card*", "In part", "Shipped"]);
});
