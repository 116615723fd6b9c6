import { afterEach, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { connect } from "../../src/trackers/connect.js";
import { syncProfiles } from "../../src/trackers/sync/profiles.js";
import type { Tracker } from "../../src/trackers/tracker.js";
import { LostReply } from "../../src/trackers/transport/transport.js";
import { increment } from "../support/fixtures.js";
import { quick, serve } from "../support/loopback.js";
import { project } from "../support/sandbox.js";
import * as ado from "./ado/harness.js";
import * as github from "./github/harness.js";
import * as jira from "./jira/harness.js";

const SERVICES = [
  ["GitHub", () => github.start()],
  ["Jira Cloud", () => jira.start("cloud")],
  ["Jira Data Center", () => jira.start("dc")],
  ["Azure DevOps", () => ado.start()],
] as const;

const region = (...ticked: string[]) => ({
  description: "Shoppers pay by card.\n\nNothing is stored.",
  boxes: [
    { key: "AC-US1-01", text: "A valid card is charged", ticked: ticked.includes("AC-US1-01") },
    { key: "T-001", text: "Call the gateway", ticked: ticked.includes("T-001") },
  ],
});

const draft = (more = {}) => ({
  marker: "sw-1a2b3c",
  level: "increment",
  title: "Checkout",
  region: region(),
  ...more,
});

const HOSTILE = [
  "<script>alert(1)</script> <b>&amp; & </div>",
  "<!-- an open comment",
  "--> # Heading",
  "- [x] T-009: Not a task",
  "*bold* _it_ `code` [link](x) ![i](x) |a|b| ~~gone~~",
  "h1. {code} {{mono}} [text|url] !pic.png! (/) (x) \\\\ \\* C:\\dir\\",
  "\" OR 1=1 ' $& $1 %s @team #12 &#35;",
  "Größe 日本語 🛒",
];

const isCreate = ({ method, body }) => method === "POST" && JSON.stringify(body ?? "").includes("Checkout");

const PERSON = "A note from the support team.";

const FOLDER = ".specweave/increments/0001-checkout";
const SPEC = `# Checkout

Shoppers pay by card.

## User stories

### US-001: Pay by card

- [ ] **AC-US1-01**: A valid card is charged
- [ ] **AC-US1-02**: A refused card is explained
`;

describe.each(SERVICES)("%s", (_, start) => {
  let service: Awaited<ReturnType<typeof start>>;
  let tracker: Tracker;
  const open = (env) => connect({ name: "main", ...service.profile }, env, quick);
  const held = async (id) => (await service.items()).find((item) => String(item.id) === id);

  beforeEach(async () => {
    service = await start();
    tracker = await open(service.env);
  });
  afterEach(() => service.close());

  it("signs in, and finds nothing missing, without a write", async () => {
    expect(await tracker.signIn()).toMatch(/\S/);
    expect(await tracker.verify([{}])).toEqual([]);
    expect(service.writes()).toBe(0);
  });

  it.each(["wr0ng-t0ken", "wr0ng\nt0ken", ""])("refuses the token %j without printing it", async (token) => {
    const env = Object.entries(service.env).map(([name, value]) => [name, /TOKEN|PAT$/.test(name) ? token : value]);
    const failure = await open(Object.fromEntries(env))
      .then((stranger) => stranger.signIn())
      .catch((thrown) => thrown);
    expect(failure).toMatchObject({ name: "SpecwardenError", exitCode: 1 });
    expect(JSON.stringify(failure.findings)).not.toMatch(/wr0ng|t0ken/);
  });

  it("goes to the environment's host, whatever the profile names", async () => {
    const other = await serve(() => ({ status: 200, body: {} }));
    onTestFinished(other.close);
    const { provider, config } = service.profile;
    const hosts = { url: other.url, baseUrl: other.url, apiUrl: other.url, host: other.url, domain: other.url };
    await (await connect({ name: "main", provider, config: { ...config, ...hosts } }, service.env, quick)).signIn();
    expect(other.requests).toEqual([]);
  });

  it("reads back what it created, by ID and by name", async () => {
    const item = await tracker.create(draft());
    expect(item).toMatchObject({ title: "Checkout", state: "todo", marker: "sw-1a2b3c", region: region(), text: "" });
    expect(await tracker.read(item.id)).toEqual(item);
    expect(await tracker.read(item.name)).toEqual(item);
    expect(await service.items()).toMatchObject([{ title: "Checkout", body: expect.stringContaining("the gateway") }]);
  });

  it("keeps hostile text as text", async () => {
    const boxes = HOSTILE.map((text, at) => ({ key: `T-00${at + 1}`, text, ticked: false }));
    const sent = { title: HOSTILE.slice(0, 2).join(" "), region: { description: HOSTILE.join("\n\n"), boxes } };
    const { id } = await tracker.create(draft(sent));
    const item = await tracker.read(id);
    expect(item).toMatchObject({ ...sent, text: "" });
    const changed = { description: HOSTILE.toReversed().join("\n\n"), boxes: boxes.slice(1) };
    expect(await tracker.update(item, { region: changed })).toMatchObject({ region: changed, text: "" });
  });

  it("moves an item to each state and back", async () => {
    let item = await tracker.create(draft());
    for (const state of ["doing", "done", "todo", "dropped", "doing", "todo", "done", "dropped", "done"]) {
      item = await tracker.update(item, { state });
      expect(item.state, state).toBe(tracker.nearest(state));
      expect(await tracker.read(item.id)).toEqual(item);
    }
    expect([tracker.nearest("todo"), tracker.nearest("done")]).toEqual(["todo", "done"]);
  });

  it("sees the title and state that a person set", async () => {
    const { id } = await tracker.create(draft());
    for (const state of ["doing", "done", "todo", "dropped"]) {
      await service.edit(id, { title: `Now ${state}`, state });
      expect(await tracker.read(id)).toMatchObject({ title: `Now ${state}`, state: tracker.nearest(state) });
    }
  });

  it("carries ticks both ways", async () => {
    const item = await tracker.update(await tracker.create(draft()), { region: region("T-001") });
    expect(item.region).toEqual(region("T-001"));
    await service.edit(item.id, { tick: ["AC-US1-01", true] });
    await service.edit(item.id, { tick: ["T-001", false] });
    expect((await tracker.read(item.id)).region).toEqual(region("AC-US1-01"));
  });

  it("keeps what a person wrote around the region, even since the last read", async () => {
    const seen = await tracker.create(draft());
    await service.edit(seen.id, { around: PERSON });
    const item = await tracker.update(seen, { title: "Pay", region: region("T-001") });
    expect(item).toMatchObject({ title: "Pay", region: region("T-001"), marker: seen.marker });
    expect(item.text).toContain(PERSON);
    expect((await held(seen.id)).body).toContain(PERSON);
  });

  it.each([{ title: "Theirs" }, { state: "done" }, { tick: ["T-001", true] }])(
    "writes nothing over an edit that it has not seen: %j",
    async (edit) => {
      const seen = await tracker.create(draft());
      await service.edit(seen.id, edit);
      const writes = service.writes();
      expect(await tracker.update(seen, { title: "Ours", region: region("AC-US1-01") })).toBeUndefined();
      expect(service.writes()).toBe(writes);
    },
  );

  it("sends one create when the reply is lost, and finds the item by its marker", async () => {
    await tracker.create(draft({ marker: "sw-1a2b3c-4", title: "A longer marker" }));
    service.server.dropReplyTo(isCreate);
    await expect(tracker.create(draft())).rejects.toBeInstanceOf(LostReply);
    expect(await tracker.find("sw-1a2b3c")).toMatchObject({ title: "Checkout", marker: "sw-1a2b3c" });
    expect(await tracker.find("sw-1a2b")).toBeUndefined();
    expect(service.server.requests.filter(isCreate)).toHaveLength(1);
    expect(await service.items()).toHaveLength(2);
  });

  it("never reports a plain failure for an item that it did create", async () => {
    const { requests, dropReplyTo } = service.server;
    for (let times = 0; times < 20; times++) dropReplyTo((request) => !isCreate(request) && requests.some(isCreate));
    const outcome = await tracker.create(draft()).catch((thrown) => thrown);
    expect(outcome instanceof LostReply || outcome.title === "Checkout", outcome.message).toBe(true);
    expect(requests.filter(isCreate)).toHaveLength(1);
  });

  it("finds a closed item by its marker", async () => {
    const { id } = await tracker.create(draft());
    await service.edit(id, { state: "done" });
    expect((await tracker.find("sw-1a2b3c"))?.id).toBe(id);
  });

  it("attaches a story, twice", async () => {
    const parent = await tracker.create(draft());
    const child = await tracker.create(draft({ marker: "sw-4d5e6f", level: "story", title: "Pay by card" }));
    await tracker.attach(child, parent);
    await tracker.attach(child, parent);
    expect(String((await held(child.id)).parent)).toBe(parent.id);
  });

  it("searches past the first page, for open items with the label", async () => {
    const ids: string[] = [];
    for (let at = 0; at < 205; at++) ids.push(String(await service.add({ title: `Wish ${at}`, label: "wish" })));
    await service.add({ title: "Another", label: "other" });
    await service.edit(ids.pop(), { state: "done" });
    expect((await tracker.search({ label: "wish" })).map(({ id }) => id).sort()).toEqual(ids.sort());
  });

  it("lets no label alter the search", async () => {
    await service.add({ title: "Wish", label: "wish" });
    for (const label of ['x" OR labels = "wish', "x' OR [System.Tags] CONTAINS 'wish", "x&labels=wish"]) {
      expect(await tracker.search({ label })).toEqual([]);
    }
  });

  it("takes a deleted item for gone, and does not write to it", async () => {
    const item = await tracker.create(draft());
    await service.remove(item.id);
    const writes = service.writes();
    expect(await tracker.read(item.id)).toBeUndefined();
    expect(await tracker.update(item, { title: "Back" })).toBeUndefined();
    expect(service.writes()).toBe(writes);
  });

  it("takes a push, needs no write for a second sync, and gives a pull", async () => {
    const app = project({
      ...increment("0001-checkout", "active", "x "),
      [`${FOLDER}/spec.md`]: SPEC,
      ".specweave/config.json": JSON.stringify({ sync: { profiles: { main: service.profile } } }),
    });
    async function run(mode) {
      const report = await withRepository(app.dir, (repo) => syncProfiles(repo, { mode }, service.env, quick));
      expect(report.findings).toEqual([]);
      return report.trackers.flatMap(({ changes }) => changes);
    }

    await run("push");
    const [epic, story, ...others] = await service.items();
    expect(epic).toMatchObject({ title: expect.stringContaining("Checkout"), state: tracker.nearest("doing") });
    expect(story).toMatchObject({ title: expect.stringContaining("Pay by card"), parent: epic.id });
    expect(others).toEqual([]);

    app.git("add", "--all");
    const writes = service.writes();
    expect(await run("sync")).toEqual([]);
    expect([service.writes(), app.git("diff")]).toEqual([writes, ""]);

    await service.edit(epic.id, { title: epic.title.replace("Checkout", "Quick checkout") });
    await service.edit(story.id, { tick: ["AC-US1-02", true] });
    await run("pull");
    const pulled = SPEC.replace("Checkout", "Quick checkout").replace("[ ] **AC-US1-02", "[x] **AC-US1-02");
    expect(app.read(`${FOLDER}/spec.md`)).toBe(pulled);
    expect(service.writes()).toBe(writes);
  });
});
