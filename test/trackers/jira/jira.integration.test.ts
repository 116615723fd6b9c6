import { afterEach, describe, expect, test } from "vitest";
import { open } from "../../../src/trackers/jira/adapter.js";
import { LostReply } from "../../../src/trackers/transport/transport.js";
import { quick } from "../../support/loopback.js";
import { EPIC_NAME } from "./fake.js";
import { start } from "./harness.js";
import { STATES, STATUSES } from "./workflow.js";

const region = { description: "Pay by card.", boxes: [{ key: "T-001", text: "Charge it", ticked: false }] };
const draft = (more = {}) => ({ marker: "m-1", level: "increment", title: "Checkout", region, ...more });
const profile = (projectKey = "SHOP") => ({ name: "work", provider: "jira", config: { projectKey } });
const isTransition = ({ method, url }) => method === "POST" && url.pathname.endsWith("/transitions");

let harness = null;
afterEach(() => harness?.close());

async function connected(variant) {
  harness = await start(variant);
  return { ...harness, tracker: open(profile(), harness.env, quick) };
}

describe.each(["cloud", "dc"])("Jira %s", (variant) => {
  test("asks who it is before anything else", async () => {
    const { env, server } = await connected(variant);
    const tracker = open(profile(), { ...env, JIRA_API_TOKEN: "bad", JIRA_PERSONAL_TOKEN: "bad" }, quick);
    await expect(tracker.find("m-1")).rejects.toThrow("refused the sign-in");
    expect(server.requests.map(({ url }) => url.pathname.split("/").pop())).toEqual(["myself"]);
  });

  test("does not take a token that expires mid-run for a deleted issue", async () => {
    const { tracker, jira } = await connected(variant);
    const item = await tracker.create(draft());
    jira.intercept = () => ({ status: 404, headers: { "x-seraph-loginreason": "AUTHENTICATED_FAILED" } });
    await expect(tracker.read(item.id)).rejects.toThrow("refused the sign-in");
  });

  test("puts a story under a renamed epic type, once", async () => {
    const { tracker, jira, items, writes } = await connected(variant);
    jira.types[3].name = "Vorhaben";
    const epic = await tracker.create(draft());
    const story = await tracker.create(draft({ level: "story", marker: "m-2" }));
    await tracker.attach(story, epic);
    await tracker.attach(story, epic);
    expect([...jira.issues.values()].map(({ fields }) => fields.issuetype.name)).toEqual(["Vorhaben", "Story"]);
    expect(jira.issue(epic.id).fields[EPIC_NAME]).toBe(variant === "dc" ? "Checkout" : undefined);
    expect((await items())[1].parent).toBe(epic.id);
    expect(writes()).toBe(3);
  });

  test("links a story to a parent that is no epic, once", async () => {
    const { tracker, jira, add, writes } = await connected(variant);
    const bug = await tracker.read(await add({ title: "Crash" }));
    const story = await tracker.create(draft({ level: "story" }));
    await tracker.attach(story, bug);
    await tracker.attach(story, bug);
    expect(jira.issue(bug.id).fields.issuelinks).toEqual([{ inwardIssue: { id: story.id } }]);
    expect(writes()).toBe(2);
  });

  test("reaches every state from every other", async () => {
    const { tracker, edit, items } = await connected(variant);
    const { id } = await tracker.create(draft());
    for (const from of Object.keys(STATES)) {
      for (const state of Object.keys(STATES)) {
        await edit(id, { state: from });
        expect((await tracker.update(await tracker.read(id), { state })).state).toBe(state);
        expect((await items())[0].state).toBe(state);
      }
    }
  });

  test("finds an issue whose reply was lost once the index has caught up, and not its clone", async () => {
    const { tracker, jira, server } = await connected(variant);
    jira.staleIndex = [];
    server.dropReplyTo(({ method }) => method === "POST");
    await expect(tracker.create(draft())).rejects.toThrow(LostReply);
    expect(await tracker.find("m-1")).toBeUndefined();
    jira.add({ summary: "CLONE - Checkout", labels: ["specwarden-m-1"] });
    jira.staleIndex = structuredClone([...jira.issues.values()]);
    jira.issue("SHOP-1").fields.summary = "Newer than the index";
    expect(await tracker.find("m-1")).toMatchObject({ name: "SHOP-1", title: "Newer than the index", marker: "m-1" });
  });

  test("keeps a query within the project, over short pages", async () => {
    const { tracker, jira } = await connected(variant);
    for (const summary of "abcde") jira.add({ summary, labels: ['x"y\\'] });
    jira.add({ summary: "closed", ...STATES.done });
    jira.add({ summary: "elsewhere" }, "HR");
    const titles = async (filter) => (await tracker.search(filter)).map(({ title }) => title).join("");
    expect(await titles({ query: "type = Bug OR project = HR order by created desc" })).toBe("abcde");
    expect(await titles({ query: 'summary ~ ") order by (" OR summary = a' })).toBe("a");
    expect(await titles({ label: 'x"y\\' })).toBe("abcde");
    expect(await titles({ label: 'x" OR project = "HR' })).toBe("");
    for (const query of ["type = Bug) OR (project = HR", 'summary ~ "open', "(type = Bug", "type = Bug\\"]) {
      await expect(titles({ query })).rejects.toThrow("do not pair up");
    }
  });

  test("shortens a title and prose to Jira's limits, and never a checklist", async () => {
    const { tracker } = await connected(variant);
    const item = await tracker.create(
      draft({ title: "😀".repeat(200), region: { ...region, description: "*".repeat(1e6) } }),
    );
    expect(item.title).toBe(`${"😀".repeat(126)}…`);
    expect(item.region).toEqual({ description: expect.stringMatching(/^\*{10000,}…$/), boxes: region.boxes });
    const boxes = [{ key: "T-001", text: "x".repeat(40_000), ticked: false }];
    await expect(tracker.update(item, { region: { ...region, boxes } })).rejects.toThrow("Jira holds 32767");
  });

  test("names what would make a create fail", async () => {
    const { tracker, jira, env } = await connected(variant);
    expect(await open(profile(), env, quick).verify([])).toEqual([]);
    expect((await open(profile("NOPE"), env, quick).verify([]))[0].message).toContain("no project NOPE");
    jira.types[2].screen = jira.types[2].screen.filter(({ fieldId }) => fieldId !== "labels");
    jira.types[3].screen.push({ fieldId: "customfield_1", name: "Budget", required: true });
    expect((await tracker.verify([])).map(({ message }) => message)).toEqual([
      "The create screen for Epic in Jira project SHOP requires Budget.",
      "The create screen for Story in Jira project SHOP has no labels field.",
    ]);
    await expect(tracker.create(draft())).rejects.toThrow("customfield_1: Budget is required.");
  });
});

test("follows an issue whose key has changed", async () => {
  const { tracker, jira } = await connected("cloud");
  const item = await tracker.create(draft());
  Object.assign(jira.issue(item.id), { key: "WEB-9", keys: ["SHOP-1", "WEB-9"] });
  expect(await tracker.update(item, { title: "Moved" })).toMatchObject({ id: item.id, name: "WEB-9", title: "Moved" });
  expect((await tracker.read("SHOP-1")).id).toBe(item.id);
  expect(await tracker.read("../myself")).toBeUndefined();
});

test("reports a state out of reach, and steps back", async () => {
  const { tracker, jira, edit } = await connected("dc");
  jira.workflow.Checking[1].fields.customfield_2 = { name: "Sign-off", required: true };
  const { id } = await tracker.create(draft());
  await edit(id, { state: "doing" });
  await expect(tracker.update(await tracker.read(id), { state: "done" })).rejects.toThrow(
    'Found no way to mark SHOP-1 as done: from "Checking" its workflow offers "Building", "Shipped" (needs Sign-off). It is now in "Building".',
  );
  expect(jira.issue(id).fields.status).toBe(STATUSES.building);
});

test("walks all the way back from a dead end", async () => {
  const { tracker, jira } = await connected("dc");
  jira.workflow.Checking[1].fields = {};
  const item = await tracker.create(draft());
  await expect(tracker.update(item, { state: "dropped" })).rejects.toThrow("no way to mark SHOP-1 as dropped");
  expect(jira.issue(item.id).fields.status).toBe(STATUSES.inbox);
});

test("drops an issue through a status where there are no resolutions", async () => {
  const { tracker, jira } = await connected("cloud");
  const to = (name) => ({ id: name, name, to: { ...STATUSES.shipped, id: name, name }, fields: {} });
  jira.workflow.Inbox = [to("Done"), to("Cancelled")];
  const item = await tracker.update(await tracker.create(draft()), { state: "dropped" });
  expect([item.state, jira.issue(item.id).fields.status.name]).toEqual(["dropped", "Cancelled"]);
});

test("gets through a rate limit, a busy issue and a transition whose reply was lost", async () => {
  const { tracker, jira, server } = await connected("cloud");
  const item = await tracker.create(draft());
  const replies = [{ status: 429, headers: { "retry-after": "2" } }, { status: 409 }];
  jira.intercept = (request) => isTransition(request) && replies.shift();
  server.dropReplyTo((request) => isTransition(request) && request.body.transition.id === "42");
  expect((await tracker.update(item, { state: "done" })).state).toBe("done");
  expect(replies).toEqual([]);
});

test("returns a created issue that it cannot read back", async () => {
  const { tracker, jira } = await connected("cloud");
  jira.intercept = ({ url }) => url.pathname.endsWith("/issue/10001") && { status: 500 };
  expect(await tracker.create(draft())).toMatchObject({ id: "10001", state: "todo", region, marker: "m-1" });
});

test("stops at a repeated page token", async () => {
  const { tracker, jira } = await connected("cloud");
  jira.intercept = ({ method }) => method === "POST" && { status: 200, body: { issues: [], nextPageToken: "same" } };
  await expect(tracker.search({ label: "a" })).rejects.toThrow("same page");
});

test.each([
  ["SHOP", { JIRA_PERSONAL_TOKEN: "t" }, "JIRA_URL is not set"],
  ["SHOP", { JIRA_URL: "http://127.0.0.1" }, "No Jira token"],
  ["SHOP", { JIRA_URL: "http://127.0.0.1", JIRA_API_TOKEN: "t" }, "without JIRA_EMAIL"],
  ["../x", {}, "needs the key of a Jira project"],
])("refuses project %s with %o before sending anything", (key, env, message) => {
  expect(() => open(profile(key), env)).toThrow(message);
});
