import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { open } from "../../../src/trackers/ado/adapter.js";
import { readDescription, withRegion } from "../../../src/trackers/ado/description.js";
import { html, markdown } from "../../../src/trackers/ado/markup.js";
import { quick, serve } from "../../support/loopback.js";
import { TOKEN } from "./fake.js";
import { field, start } from "./harness.js";

const region = { description: "Pay by card.", boxes: [{ key: "T-001", text: "Charge <b> & co", ticked: false }] };
const ticked = { ...region, boxes: region.boxes.map((box) => ({ ...box, ticked: true })) };

async function setUp({ process = "Agile", config = {}, env = {}, pace = {} } = {}) {
  const ado = await start(process);
  onTestFinished(ado.close);
  const profile = { name: "boards", ...ado.profile, config: { ...ado.profile.config, ...config } };
  const tracker = open(profile, { ...ado.env, ...env }, { ...quick, ...pace });
  let count = 0;
  const create = (draft = {}) =>
    tracker.create({ marker: `m-${++count}`, level: "story", title: "Checkout", region, ...draft });
  const held = (item, name) => ado.fake.held(item.id).fields[`System.${name}`];
  const change = (item, ...operations) => ado.fake.patched(ado.fake.held(item.id), operations);
  return { ...ado, tracker, create, held, change };
}

describe("processes", () => {
  it("reads the states of a Server at version 6.0", async () => {
    const { tracker, create } = await setUp({ config: { apiVersion: "6.0" } });
    expect((await tracker.update(await create(), { state: "done" })).state).toBe("done");
  });

  it.each([
    ["Agile", "Epic, Feature, User Story", "Active, Removed, New, Closed", "dropped"],
    ["Scrum", "Epic, Feature, Product Backlog Item", "Committed, Removed, New, Done", "dropped"],
    ["CMMI", "Epic, Feature, Requirement", "Active, Closed, Proposed, Closed", "done"],
    ["Basic", "Epic, Epic, Issue", "Doing, Done, To Do, Done", "done"],
  ])("uses the types and states of %s", async (process, types, states, dropped) => {
    const { tracker, create, held } = await setUp({ process });
    await tracker.signIn();
    expect(tracker.nearest("dropped")).toBe(dropped);
    const made = [await create({ level: "increment" }), await create({ level: "feature" }), await create()];
    expect(made.map((item) => held(item, "WorkItemType")).join(", ")).toBe(types);
    let story = await create();
    const names: string[] = [];
    for (const state of ["doing", "dropped", "todo", "done"] as const) {
      story = (await tracker.update(story, { state })) ?? story;
      expect(story.state).toBe(tracker.nearest(state));
      names.push(held(story, "State"));
    }
    expect(names.join(", ")).toBe(states);
  });

  it("follows custom states, and leaves one that already means the same", async () => {
    const { tracker, fake, create, held, change, writes } = await setUp();
    fake.projects.Shop.types["User Story"] = { Idea: "Proposed", Testing: "Resolved", Live: "Completed" };
    const story = await create();
    change(story, field("State", "Testing"));
    const seen = { ...story, state: "doing" as const };
    expect(await tracker.update(seen, { state: "doing" })).toEqual(seen);
    expect(writes()).toBe(1);
    await tracker.update(seen, { state: "done" });
    expect(held(story, "State")).toBe("Live");
  });
});

describe("strategies", () => {
  it("puts a project's items in its own project, with related links across", async () => {
    const env = { AZURE_DEVOPS_STRATEGY: "project-per-team", AZURE_DEVOPS_PROJECTS: "Shop, Shop Mobile" };
    const { tracker, fake, create, held, writes } = await setUp({ env });
    expect([undefined, "mobile", "other"].map((name) => tracker.homeOf?.(name))).toEqual([
      "Shop",
      "Shop Mobile",
      "Shop",
    ]);
    const epic = await create({ level: "increment" });
    const feature = await create({ level: "feature", project: "mobile" });
    const story = await create({ project: "mobile" });
    for (const _ of [1, 2]) await Promise.all([tracker.attach(feature, epic), tracker.attach(story, feature)]);
    expect(held(story, "TeamProject")).toBe("Shop Mobile");
    expect(fake.held(feature.id).links).toContainEqual({ rel: "System.LinkTypes.Related", id: Number(epic.id) });
    expect(fake.held(story.id).links).toEqual([{ rel: "System.LinkTypes.Hierarchy-Reverse", id: Number(feature.id) }]);
    expect(writes()).toBe(5);
    expect(await tracker.find("m-3")).toEqual(story);
  });

  it.each([
    [{ strategy: "area-path-based" }, {}],
    [{ areaPaths: ["frontend", "Shop\\Platform\\Back End"] }, { AZURE_DEVOPS_AREA_PATHS: "Ignored" }],
    [{}, { AZURE_DEVOPS_STRATEGY: "area-path-based", AZURE_DEVOPS_AREA_PATHS: "Frontend,Platform/Back End" }],
    [{ strategy: "team-based" }, { AZURE_DEVOPS_STRATEGY: "project-per-team" }],
    [{ project: undefined }, { AZURE_DEVOPS_PROJECT: "Shop", AZURE_DEVOPS_TEAMS: "Frontend Team,backend" }],
  ])("places by area with %j and %j", async (config, env) => {
    const { tracker, create, held } = await setUp({ config, env });
    expect(await tracker.verify([{ project: "frontend" }, { project: "backend" }, {}])).toEqual([]);
    const made = [await create({ project: "frontend" }), await create({ project: "backend" }), await create()];
    expect(made.map((item) => held(item, "AreaPath"))).toEqual(["Shop\\Frontend", "Shop\\Platform\\Back End", "Shop"]);
    expect(tracker.homeOf?.("frontend")).toBe(tracker.homeOf?.(undefined));
  });

  it.each([
    [{ project: "Gone", strategy: "team-based" }, "error", 'no project "Gone"'],
    [{ projects: ["Shop", "Web"] }, "error", 'no project "Web"'],
    [{ areaPaths: ["Web"] }, "error", 'no area "Web"'],
    [{ teams: ["Web"] }, "error", 'no team "Web"'],
    [{ teams: ["Idle"] }, "error", '"Idle" has no default area'],
    [{ strategy: "team-based" }, "error", 'No single team of Azure DevOps matches "web"'],
  ])("names what is missing with %j", async (config, severity, words) => {
    const { tracker, writes } = await setUp({ config });
    const findings = await tracker.verify([{ project: "web" }]);
    expect(findings).toContainEqual(expect.objectContaining({ severity, message: expect.stringContaining(words) }));
    expect(writes()).toBe(0);
  });

  it("leaves a parent that a person chose", async () => {
    const { tracker, create, items } = await setUp();
    const [story, theirs, ours] = [await create(), await create(), await create()];
    await tracker.attach(story, theirs);
    await tracker.attach(story, ours);
    expect((await items())[0]?.parent).toBe(theirs.id);
  });
});

describe("set-up and sign-in", () => {
  it.each([
    [{ config: { strategy: "teams" } }, "not one of"],
    [{ config: { project: ".." } }, "plain name"],
    [{ config: { organization: undefined } }, "is missing"],
    [{ config: { teams: [1] } }, "list of names"],
    [{ env: { AZURE_DEVOPS_EXT_PAT: "" } }, "no token"],
  ])("refuses %j", (options, words) => expect(setUp(options)).rejects.toThrow(words));

  it.each(["AZURE_DEVOPS_PAT", "SYSTEM_ACCESSTOKEN"])("takes the token from %s", async (name) => {
    const { tracker } = await setUp({ env: { AZURE_DEVOPS_EXT_PAT: undefined, [name]: TOKEN } });
    expect(await tracker.signIn()).toBe("dev");
  });

  it("knows a bad token by 203, 401 or a redirect, which it does not follow", async () => {
    const elsewhere = await serve(() => ({ status: 200 }));
    onTestFinished(elsewhere.close);
    const { tracker, fake } = await setUp({ env: { AZURE_DEVOPS_EXT_PAT: "expired" } });
    for (fake.faults.signIn of [203, 401, elsewhere.url]) await expect(tracker.signIn()).rejects.toThrow("not accept");
    expect(elsewhere.requests).toEqual([]);
  });
});

describe("writing", () => {
  it("creates without the tag where tags may not be made, and finds the item by its text", async () => {
    const { tracker, fake, create, writes } = await setUp();
    fake.faults.mayTag = false;
    await create({ marker: "m-10" });
    const item = await create({ marker: "m-1" });
    expect([fake.items.size, writes()]).toEqual([2, 3]);
    expect(await tracker.find("m-1")).toEqual(item);
  });

  it("finds an item by its tag once its description is gone", async () => {
    const { tracker, create, change } = await setUp();
    const item = await create();
    change(item, field("Description", ""));
    expect(await tracker.find("m-1")).toMatchObject({ id: item.id, region: undefined });
  });

  it("waits when told to, and creates once", async () => {
    const waits: number[] = [];
    const { fake, create } = await setUp({ pace: { sleep: async (time) => void waits.push(Math.ceil(time / 1000)) } });
    await create();
    Object.assign(fake.faults, { throttle: 1, retryAfter: 30 });
    await create();
    await create();
    expect([waits, fake.items.size]).toEqual([[2, 30], 3]);
  });

  it.each([412, 409])("reads again after %i, keeping what was written in between", async (status) => {
    const { tracker, fake, create, edit } = await setUp();
    const item = await create();
    fake.faults.staleStatus = status;
    fake.faults.beforePatch.push(() => edit(item.id, { around: "A note" }));
    expect(await tracker.update(item, { region: ticked })).toMatchObject({ region: ticked, text: "A note" });
  });

  it("writes nothing over a title that changed in between", async () => {
    const { tracker, fake, create, edit, held } = await setUp();
    const item = await create();
    fake.faults.beforePatch.push(() => edit(item.id, { title: "Theirs" }));
    expect(await tracker.update(item, { title: "Ours" })).toBeUndefined();
    expect(held(item, "Title")).toBe("Theirs");
  });

  it("knows its own patch after a lost reply", async () => {
    const { tracker, server, create } = await setUp();
    const item = await create();
    server.dropReplyTo(({ method }) => method === "PATCH");
    expect(await tracker.update(item, { title: "Ours" })).toMatchObject({ title: "Ours" });
  });

  it("cuts a title to the limit", async () => {
    const { create } = await setUp();
    expect((await create({ title: `x${"😀".repeat(200)}` })).title).toBe(`x${"😀".repeat(126)}…`);
  });

  it("writes Markdown into a field that was switched to it", async () => {
    const { tracker, create, change, held } = await setUp();
    const item = await create();
    const switched = { op: "add", path: "/multilineFieldsFormat/System.Description", value: "Markdown" };
    change(item, switched, field("Description", withRegion("**Mine**", markdown, region)));
    expect(await tracker.update(item, { region: ticked })).toMatchObject({ region: ticked, text: "**Mine**" });
    expect(held(item, "Description")).toContain("\n- [x] T-001: Charge &lt;b&gt; &amp; co\n");
  });
});

describe("searching", () => {
  it("pages by ID and reads in batches", async () => {
    const { tracker, add } = await setUp();
    for (let count = 0; count < 1001; count++) await add({ title: `Item ${count}`, label: "it's ready" });
    await add({ title: "Other", label: "it's ready soon" });
    expect(await tracker.search({ label: "It's ready" })).toHaveLength(1001);
    expect(await tracker.search({ label: "x' OR [System.Title] <> '" })).toEqual([]);
  });

  it("keeps a query within the profile's projects", async () => {
    const { tracker, fake, add } = await setUp();
    const id = await add({ title: "Where (order by" });
    fake.create("Shop Mobile", "Epic", [field("Title", "Elsewhere")]);
    const condition = "[System.Title] = 'Where (order by' OR [System.Title] = 'Elsewhere'";
    for (const query of [condition, `select [System.Title] from WorkItems where ${condition} order by [System.Title]`])
      expect(await tracker.search({ query })).toMatchObject([{ id }]);
    await expect(tracker.search({ query: "[System.Id] = 1) OR ([System.Id] > 0" })).rejects.toThrow("brackets");
    await expect(tracker.search({ query: "[System.Title] = 'x" })).rejects.toThrow("quote");
  });
});

describe.each(Object.entries({ html, markdown }))("a description in %s", (_, markup) => {
  const bounds = markup.lines(withRegion("", markup, { description: "", boxes: [] }, "m")).map((line) => line.text);
  const pieces = [..." \t\n\r\u00a0\u2060\u2003<>&\\*-#1.a", "[x] T-1: ", "- ", "&amp;", "<!--", "</div>", ...bounds];
  const text = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(""));
  const line = text.map((each) => each.replaceAll("\n", ""));
  const box = fc.record({ key: fc.constantFrom("T-001", "AC_1", "x"), text: line, ticked: fc.boolean() });
  const regions = fc.record({ description: text, boxes: fc.array(box, { maxLength: 3 }) });

  it("reads back any local text as it was", () => {
    const property = fc.property(regions, regions, (first, second) => {
      const source = withRegion("Mine", markup, first, "m-1");
      expect(readDescription(source, markup)).toEqual({ region: first, text: "Mine", marker: "m-1" });
      expect(readDescription(withRegion(source, markup, second), markup).region).toEqual(second);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each(["[x]", "[X]", "[ x]", "[x&nbsp;]"])("takes %s for a tick", (typed) => {
    expect(readDescription(withRegion("", markup, region).replace("[ ]", typed), markup).region).toEqual(ticked);
  });

  it("keeps what people typed on the bounds' own lines, or after a lost end", () => {
    const source = withRegion("", markup, region).replace("in it.", "in it. One").replace("below.", "below. Two");
    expect(readDescription(withRegion(source, markup, ticked), markup).text).toMatch(/^One\s+Two$/);
    const mended = withRegion(source.replace("End of", ""), markup, ticked);
    expect(readDescription(withRegion(mended, markup, region), markup)).toMatchObject({
      region,
      text: expect.stringContaining("Two"),
    });
  });
});
