import { expect, test } from "vitest";
import { start as startAdo } from "./ado/harness.js";
import { start as startGitHub } from "./github/harness.js";
import { start as startJira } from "./jira/harness.js";
import { routed, SPEC, story } from "./routed.js";

const multiProject = { projects: { fe: {}, be: { prefix: "BE" }, ops: {} } };
const specWith = (...stories) => `---\nproject: fe\n---\n\n# Pay\n\n${stories.join("")}`;
const STORIES = specWith(story("US-001"), story("US-BE-002"), story("US-003", "**Project**: fe, be"));

async function onGitHub(spec, config = { multiProject }) {
  const hub = await startGitHub();
  const be = { provider: "github", config: { owner: "acme", repo: "other" } };
  return { hub, ...routed([hub], { sync: { profiles: { fe: hub.profile, be } }, ...config }, spec) };
}

test("on GitHub each story goes to its project's repository, linked from the increment's issue", async () => {
  const { hub, sync, created } = await onGitHub(STORIES);
  const expected = [
    "increment github:acme/shop",
    "US-001 github:acme/shop",
    "US-BE-002 github:acme/other",
    "US-003@fe github:acme/shop",
    "US-003@be github:acme/other",
  ];
  expect(created(await sync({ dryRun: true }))).toEqual(expected);
  expect(hub.writes()).toBe(0);
  const first = await sync();
  expect([created(first), first.findings]).toEqual([expected, []]);
  expect((await hub.items())[0].body).toMatch(/Tracked in acme\/other#1 .*Tracked in acme\/other#2/s);

  const writes = hub.writes();
  expect((await sync({ mode: "sync" })).trackers.flatMap(({ changes }) => changes)).toEqual([]);
  expect(hub.writes()).toBe(writes);
});

test("a clone without the links finds every item again", async () => {
  const { sync, created, box } = await onGitHub(STORIES);
  await sync();
  box.remove(SPEC.replace("spec.md", "tracker.json"));
  expect(created(await sync())).toEqual([]);
});

test("a child repository's profile is the one for its address", async () => {
  const umbrella = { childRepos: [{ id: "api", githubUrl: "git@github.com:Acme/other.git" }, { id: "fe" }] };
  const { sync, created } = await onGitHub(specWith(story("US-001", "**Project**: api")), { umbrella });
  expect(created(await sync({ dryRun: true }))).toContain("US-001 github:acme/other");
});

test.each([
  ["a story", specWith(story("US-001", "**Project**: be")), specWith(story("US-001")), "US-001"],
  ["a story", specWith(story("US-001")), specWith(story("US-001", "**Project**: be")), "US-001"],
  ["an increment", specWith(), specWith().replace("fe", "be"), "0001-pay"],
])("the item of %s stays where it is linked, with a warning (%#)", async (_, before, after, name) => {
  const { sync, created, box } = await onGitHub(before);
  await sync();
  box.write({ [SPEC]: after });
  const again = await sync();
  expect(created(again)).toEqual([]);
  expect(again.findings).toMatchObject([{ rule: "tracker-rerouted", message: expect.stringContaining(name) }]);
});

test.each([
  ["bee", "Did you mean be?"],
  ["ops", "Give ops a profile"],
])("the project %s stops the push before any request", async (name, fix) => {
  const { hub, sync } = await onGitHub(specWith(story("US-001", `**Project**: ${name}`)));
  await expect(sync()).rejects.toMatchObject({ findings: [{ line: 7, fix: expect.stringContaining(fix) }] });
  expect(hub.server.requests).toEqual([]);
});

test("a spanning story's title in conflict in one repository is not pushed to the other", async () => {
  const spec = specWith(story("US-001", "**Project**: fe, be"));
  const { hub, sync, box } = await onGitHub(spec);
  await sync();
  await hub.edit(2, { title: "There" });
  box.write({ [SPEC]: spec.replace("Story US-001", "Here") });
  const writes = hub.writes();
  expect((await sync()).findings).toMatchObject([{ rule: "tracker-conflict" }]);
  expect(hub.writes()).toBe(writes);
});

test.each(["cloud", "dc"] as const)("Jira %s follows the same routing", async (variant) => {
  const jira = await startJira(variant);
  const be = { provider: "jira", config: { projectKey: "API" } };
  const { sync } = routed([jira], { multiProject, sync: { profiles: { fe: jira.profile, be } } }, STORIES);
  for (const _ of [1, 2]) expect((await sync()).findings).toEqual([]);
  expect([...jira.jira.issues.values()].map(({ key }) => key)).toEqual([
    "SHOP-1",
    "SHOP-2",
    "API-3",
    "SHOP-4",
    "API-5",
  ]);
  expect((await jira.items()).map(({ parent }) => parent)).toEqual([undefined, ...Array(4).fill("10001")]);
});

test.each(["github", "jira", "ado"])("an increment on %s links to its story on another service", async (name) => {
  const services = { github: await startGitHub(), jira: await startJira(), ado: await startAdo() };
  const other = name === "jira" ? services.ado : services.jira;
  const profiles = { fe: services[name].profile, be: other.profile };
  const { sync } = routed(Object.values(services), { multiProject, sync: { profiles } }, specWith(story("US-BE-001")));
  for (const _ of [1, 2]) expect((await sync()).findings).toEqual([]);
  const links = {
    github: async () => (await services.github.items())[0].body.match(/Tracked in \S+/g),
    jira: async () => [...services.jira.jira.remoteLinks.values()].map(({ url }) => url),
    ado: async () => services.ado.fake.held(101).hyperlinks,
  };
  expect(await links[name]()).toEqual([expect.stringContaining(other.server.url)]);
});
