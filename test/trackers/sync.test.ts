import { renameSync } from "node:fs";
import { expect, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { error, refusal } from "../../src/base/lib/findings.js";
import { syncTracker } from "../../src/trackers/sync/sync.js";
import { increment } from "../support/fixtures.js";
import { project } from "../support/sandbox.js";
import { memoryTracker } from "./memory.js";

const AT = ".specweave/increments/0001-pay";
const [SPEC, TASKS, LINKS] = ["spec.md", "tasks.md", "tracker.json"].map((name) => `${AT}/${name}`);
const STORY =
  "# Pay\n\nShoppers pay by card, or by invoice.\n\n### US-001: By card\n\n- [ ] **AC-US1-01**: It is charged\n";

function setUp(files = {}, overrides = {}) {
  const repo = project({ ...increment("0001-pay", "active", "  "), [SPEC]: STORY, ...files });
  const memory = memoryTracker(overrides);
  const sync = async (options = {}) => {
    const report = await withRepository(repo.dir, (opened) => syncTracker(opened, memory.tracker, options));
    return { ...report, rules: report.findings.map(({ rule }) => rule) };
  };
  async function expectSettled() {
    repo.commit();
    const before = memory.writes.length;
    expect(await sync()).toMatchObject({ changes: [], findings: [] });
    expect([memory.writes.length, repo.changes()]).toEqual([before, ""]);
  }
  return { repo, sync, expectSettled, ...memory };
}

test("plans without a write, creates once, and takes what the service cut for no edit", async () => {
  const { repo, sync, items, writes, expectSettled } = setUp({ [SPEC]: STORY.replace("Pay", "Pay ".repeat(30)) });
  const plan = await sync({ mode: "status" });
  expect(plan.changes.map(({ action, applied }) => `${action} ${applied}`)).toEqual(["create false", "create false"]);
  expect([writes, repo.changes()]).toEqual([[], ""]);
  await sync();
  expect(items).toMatchObject([{ state: "doing" }, { title: "By card", parent: "1" }]);
  await expectSettled();
});

test("push and pull each leave the other side's changes, and a conflict holds up only its field", async () => {
  const { repo, sync, items, box, expectSettled } = setUp();
  await sync();
  repo.replace(SPEC, "# Pay", "# Pay here").replace(TASKS, "[ ]", "[x]");
  items[0].title = "Pay there";
  box("T-002").ticked = true;
  const pushed = await sync({ mode: "push" });
  expect(pushed.findings).toMatchObject([
    { rule: "tracker-conflict", message: expect.stringMatching(/Pay here\n.*Pay there/) },
  ]);
  expect([items[0].title, box("T-001").ticked, box("T-002").ticked]).toEqual(["Pay there", true, true]);
  expect(repo.read(TASKS)).toContain("[ ]");
  repo.replace(SPEC, "By card", "By any card");
  await sync({ mode: "pull", prefer: "remote" });
  expect(repo.read(TASKS)).not.toContain("[ ]");
  expect([repo.read(SPEC).split("\n")[0], items[1].title]).toEqual(["# Pay there", "By card"]);
  box("AC-US1-01").ticked = true;
  await sync();
  expect(items[1]).toMatchObject({ title: "By any card", state: "done" });
  await expectSettled();
});

test("a close with tasks open is refused until one side gives way; once closed it is left alone", async () => {
  const { repo, sync, items, box } = setUp();
  await sync();
  items[0].state = "done";
  expect((await sync()).rules).toEqual(["increment-unfinished"]);
  expect((await sync({ prefer: "local" })).rules).toEqual([]);
  expect(items[0].state).toBe("doing");
  items[0].state = "done";
  for (const key of ["T-001", "T-002", "AC-US1-01"]) box(key).ticked = true;
  expect((await sync()).rules).toEqual([]);
  expect(repo.read(`${AT}/metadata.json`)).toContain("completed");
  expect((await sync()).increments).toEqual([]);
});

test("an edit that lands between the read and the write is not overwritten", async () => {
  const { repo, sync, tracker, box } = setUp();
  await sync();
  repo.replace(TASKS, "[ ]", "[x]");
  const { update } = tracker;
  tracker.update = (seen, changes) => {
    box("T-002").ticked = true;
    return update(seen, changes);
  };
  await sync();
  expect([box("T-001").ticked, box("T-002").ticked]).toEqual([true, true]);
  await sync();
  expect(repo.read(TASKS)).not.toContain("[ ]");
});

test("a lost reply stays pending while the search lags, and edits made meanwhile count", async () => {
  const { repo, sync, items, faults, expectSettled } = setUp();
  Object.assign(faults, { lagging: true, loseReply: true });
  expect((await sync()).rules).toEqual(["tracker-pending"]);
  expect((await sync()).rules).toEqual(["tracker-pending"]);
  faults.lagging = false;
  items[0].title = "Pay now";
  await sync();
  expect(items).toMatchObject([{ title: "Pay now" }, { parent: "1" }]);
  expect(repo.read(SPEC)).toContain("# Pay now");
  await expectSettled();
});

test.each([{ createAgain: true }, { now: new Date(Date.now() + 25 * 3_600_000) }])(
  "a create that was cut short is sent again only with %o",
  async (options) => {
    const { sync, tracker, items } = setUp();
    const { create } = tracker;
    tracker.create = () => Promise.reject(new Error("Killed"));
    await expect(sync()).rejects.toThrow("Killed");
    tracker.create = create;
    expect((await sync()).rules).toEqual(["tracker-pending"]);
    expect(items.map(({ title }) => title)).toEqual(["By card"]);
    await sync(options);
    expect(items).toMatchObject([{ parent: "2" }, { title: "Pay" }]);
  },
);

test("no copy comes of two runs at once, of a clone without the links, or of a renumbering", async () => {
  const { repo, sync, items, faults } = setUp();
  faults.lagging = true;
  await Promise.all([sync(), sync()]);
  faults.lagging = false;
  repo.remove(LINKS);
  expect((await sync()).rules).toEqual([]);
  renameSync(repo.path(AT), repo.path(".specweave/increments/0002-pay"));
  expect((await sync()).changes).toEqual([]);
  expect(items).toHaveLength(2);
});

test("reports what has gone on either side, a copied folder and a damaged file", async () => {
  const { repo, sync, faults, items } = setUp();
  await sync();
  faults.gone.add("1");
  repo.write({ [SPEC]: "# Pay\n" });
  expect((await sync()).rules).toEqual(["tracker-story-gone", "tracker-item-gone"]);
  repo.write({
    ...increment("0002-copy", "backlog"),
    ".specweave/increments/0002-copy/tracker.json": repo.read(LINKS),
  });
  expect((await sync()).rules).toEqual(["tracker-links", "tracker-links"]);
  repo.remove(".specweave/increments/0002-copy");
  repo.write({ [LINKS]: "{\n<<<<<<< ours\n" });
  expect((await sync()).findings).toMatchObject([{ path: LINKS, line: 2 }]);
  expect(items).toHaveLength(2);
});

test("one failure does not stop the rest, unless the service is down", async () => {
  const { sync, tracker, faults, items } = setUp(increment("0002-ship", "backlog"));
  faults.failing.add("Pay");
  const { signIn } = tracker;
  let calls = 0;
  tracker.signIn = () => (calls++ === 0 ? signIn() : Promise.reject(refusal("tracker-failed", "No answer.")));
  expect((await sync()).rules).toEqual(["tracker-failed", "tracker-stopped"]);
  tracker.signIn = signIn;
  expect((await sync()).rules).toEqual(["tracker-failed"]);
  expect(items).toHaveLength(2);
});

test("creates nothing while the set-up is incomplete", async () => {
  const { sync, items } = setUp({}, { verify: async () => [error("tracker-missing", "No such area.")] });
  expect([(await sync()).rules, items]).toEqual([["tracker-missing"], []]);
});

test("honours the links that SpecWeave left", async () => {
  const { sync, tracker, items, expectSettled } = setUp(increment("0001-pay", "active", " ", { github: { issue: 1 } }));
  await tracker.create({ marker: "other", level: "increment", title: "[FS-001] Increment 0001-pay" });
  const profile = { name: "main", provider: "github", config: { owner: "acme", repo: "shop" } };
  expect((await sync({ profile })).rules).toEqual([]);
  expect(items).toMatchObject([{ state: "doing", region: { boxes: [{ key: "T-001" }] } }]);
  await expectSettled();
});

test("a story that lies in another project hangs from a feature there", async () => {
  const spec = "---\nproject: web\n---\n# Pay\n\n### US-001: Form\n\n### US-002: Charge\n\n**Project**: api\n";
  const { sync, items, expectSettled } = setUp({ [SPEC]: spec }, { homeOf: (name) => name });
  await sync();
  expect(items.map(({ level, project, parent }) => [level, project, parent])).toEqual([
    ["increment", "web", undefined],
    ["feature", "api", "1"],
    ["story", "web", "1"],
    ["story", "api", "2"],
  ]);
  await expectSettled();
});
