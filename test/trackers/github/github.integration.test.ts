import { expect, onTestFinished, test } from "vitest";
import { open } from "../../../src/trackers/github/adapter.js";
import { LostReply } from "../../../src/trackers/transport/transport.js";
import { quick } from "../../support/loopback.js";
import { start } from "./harness.js";

const region = { description: "Pay by card.", boxes: [{ key: "T-001", text: "Add the form", ticked: false }] };
const draft = (marker, title = "Checkout") => ({ marker, level: "increment" as const, title, region });

async function github(variant?) {
  const hub = await start(variant);
  onTestFinished(hub.close);
  const connect = (env = {}, config = {}) =>
    open(
      { name: "hub", provider: "github", config: { ...hub.profile.config, ...config } },
      { ...hub.env, ...env },
      quick,
    );
  return { hub, connect, tracker: connect() };
}

test("a web edit's tick and text are read, and the text outlives an update byte for byte", async () => {
  const { hub, tracker } = await github();
  const made = await tracker.create(draft("m-1"));
  await hub.edit(made.id, { tick: ["T-001", true], around: "Ask *legal*.\n- [ ] theirs" });
  expect(await tracker.update(made, { title: "Stale" })).toBeUndefined();
  const seen = await tracker.read("#1");
  expect(seen).toMatchObject({ id: "1", marker: "m-1", text: "Ask *legal*.\n- [ ] theirs" });
  expect(seen.region).toEqual({ ...region, boxes: [{ ...region.boxes[0], ticked: true }] });
  await tracker.update(seen, { region: seen.region, state: "doing" });
  expect(hub.writes()).toBe(1);
  await tracker.update(seen, { region });
  expect((await hub.stored(1)).body).toMatch(/-->\r\n\r\nAsk \*legal\*\.\r\n- \[ \] theirs$/);
});

test("a closed issue goes from done to dropped, though a reason alone is ignored", async () => {
  const { hub, tracker } = await github();
  let item = await tracker.create(draft("m-1", "😀".repeat(200)));
  expect(item.title).toBe(`${"😀".repeat(127)}…`);
  for (const state of ["done", "dropped", "done", "todo"] as const) {
    item = await tracker.update(item, { state });
    expect([item.state, (await hub.items())[0].state]).toEqual([state, state]);
  }
});

test.each([undefined, "enterprise"])("a child is attached once, even after a lost reply (%s)", async (variant) => {
  const { hub, tracker } = await github(variant);
  const [parent, child] = [await tracker.create(draft("m-1")), await tracker.create(draft("m-2"))];
  hub.server.dropReplyTo(({ method }) => method !== "GET");
  await tracker.attach(child, parent);
  const writes = hub.writes();
  await tracker.attach(child, parent);
  expect(hub.writes()).toBe(writes);
  expect((await hub.items())[1].parent).toBe("1");
  expect((await hub.stored(2)).body.includes("Part of #1")).toBe(variant === "enterprise");
  expect(await tracker.read("2")).toEqual(child);
});

test("a child that has another parent keeps it, and is linked in text", async () => {
  const { hub, tracker } = await github();
  const [theirs, ours, child] = await Promise.all(["a", "b", "c"].map((marker) => tracker.create(draft(marker))));
  await tracker.attach(child, theirs);
  await tracker.attach(child, ours);
  expect((await hub.items())[2]).toMatchObject({ parent: "1", body: expect.stringContaining("Part of #2") });
});

test("markers are listed once, over all pages and states, and again only after a lost create", async () => {
  const { hub, tracker, connect } = await github();
  for (const marker of ["a", "b", "c", "a", "e"]) await tracker.create(draft(marker));
  await hub.edit("2", { state: "done" });
  hub.settings.pageSize = 2;
  const later = connect();
  const lists = () => hub.server.requests.filter(({ url }) => url.searchParams.has("per_page")).length;
  const found = [];
  for (const marker of ["a", "b", "e", "x", "y"]) found.push((await later.find(marker))?.id);
  expect([found, lists()]).toEqual([["1", "2", "5", undefined, undefined], 3]);
  hub.server.dropReplyTo(({ method }) => method === "POST");
  await expect(later.create(draft("x"))).rejects.toBeInstanceOf(LostReply);
  expect([(await later.find("x"))?.id, lists()]).toEqual(["6", 4]);
});

test("a transferred issue is followed, and a deleted or unknown one is absent", async () => {
  const { hub, tracker } = await github();
  await hub.add({ title: "Gone" });
  await hub.remove("1");
  await tracker.create(draft("m-1"));
  await hub.transfer("2");
  const item = await tracker.update(await tracker.read("2"), { title: "Moved" });
  expect(item).toMatchObject({ id: "2", name: "acme/other#1", title: "Moved" });
  for (const id of ["1", "99", "../../other/issues/1"]) expect(await tracker.read(id)).toBeUndefined();
});

test("a label or a query stays in the repository", async () => {
  const { hub, tracker } = await github();
  const odd = 'a,b" repo:acme/other &state=all';
  for (const label of ["plan", odd, "plan", "plan"]) await hub.add({ title: "Refund", label });
  await hub.add({ title: "Refund", label: "plan", repo: "other" });
  await hub.edit("3", { state: "done" });
  hub.settings.pageSize = 1;
  const names = async (filter) => (await tracker.search(filter)).map(({ name }) => name);
  expect(await names({ label: "plan" })).toEqual(["#1", "#4"]);
  expect(await names({ label: odd })).toEqual(["#2"]);
  expect(await names({ query: "Refund" })).toEqual(["#1", "#2", "#4"]);
  expect(await names({ query: "Refund", label: "plan" })).toEqual(["#1", "#4"]);
  await expect(names({ query: "x OR (REPO:acme/other)" })).rejects.toThrow("searches acme/shop only");
});

test("the token and the repository are checked", async () => {
  const { hub, tracker, connect } = await github();
  expect([await tracker.signIn(), await tracker.verify([])]).toEqual(["acme", []]);
  await expect(connect({ GH_TOKEN: "stale" }).signIn()).rejects.toThrow("Bad credentials");
  expect(() => connect({ GITHUB_TOKEN: "" })).toThrow("no GitHub token");
  for (const repo of ["..", "shop/../other", "shop?x", 7, undefined]) {
    expect(() => connect({}, { repo })).toThrow("sync.profiles.hub.config.repo");
  }
  expect((await connect({}, { repo: "nope" }).verify([]))[0].message).toContain("no repository acme/nope");
  for (const [repository, words] of [
    [{ archived: true }, "archived"],
    [{ has_issues: false }, "switched off"],
    [{ full_name: "acme/store" }, "moved to acme/store"],
    [{ permissions: { pull: true, push: false } }, "no write access"],
  ]) {
    hub.settings.repository = repository;
    expect((await tracker.verify([]))[0].message).toContain(words);
  }
});

test("an Enterprise token is not taken for the public host", () => {
  const profile = { name: "hub", provider: "github" as const, config: { owner: "acme", repo: "shop" } };
  expect(() => open(profile, { GH_ENTERPRISE_TOKEN: "inside" })).toThrow("no GitHub token");
});

test("an Actions token signs in, though it cannot read /user", async () => {
  expect(await (await github("actions")).tracker.signIn()).toContain("Actions token");
});
