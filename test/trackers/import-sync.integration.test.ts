import { expect, onTestFinished, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { perform } from "../../src/guard/perform.js";
import { planImport } from "../../src/trackers/import/import.js";
import { searchForImport } from "../../src/trackers/import/search.js";
import { syncProfiles } from "../../src/trackers/sync/profiles.js";
import { gitContextOf } from "../../src/work/git-context.js";
import { quick } from "../support/loopback.js";
import { project } from "../support/sandbox.js";

test.each(["github", "jira", "ado"])("%s: a sync after an import adds the region and nothing else", async (name) => {
  const harness = await (await import(`./${name}/harness.ts`)).start();
  onTestFinished(() => harness.close());
  // The active profile is another, in which an imported increment must not get an item.
  const sync = { activeProfile: "usual", profiles: { usual: harness.profile, support: harness.profile } };
  const { dir } = project({ ".specweave/config.json": JSON.stringify({ sync }) });
  const started = await harness.add({ title: "US-001: <b>Pay</b> `now` #", label: "ready" });
  await harness.edit(started, { state: "doing", around: "Customers keep asking" });
  await harness.add({ title: "404", label: "ready" });
  await harness.add({ title: "Not yet" });
  const before = await harness.items();

  const importing = () =>
    withRepository(dir, async (repo) => {
      const found = await searchForImport(repo, { label: "ready", profile: "support" }, harness.env, quick);
      return (await perform(repo, (project) => planImport(project, gitContextOf(repo), found))).result;
    });
  const syncing = () => withRepository(dir, (repo) => syncProfiles(repo, { mode: "sync" }, harness.env, quick));

  expect((await importing()).imported).toHaveLength(2);
  const region = { action: "push", field: "description" };
  expect(await syncing()).toMatchObject({
    findings: [],
    trackers: [{ profile: "support", changes: [region, region] }],
  });
  const after = await harness.items();
  expect(after).toMatchObject(before.map(({ id, title, state }) => ({ id, title, state })));
  expect(after.find(({ id }) => id === started).body).toContain("Customers keep asking");

  const writes = harness.writes();
  expect((await importing()).imported).toEqual([]);
  expect((await syncing()).trackers[0].changes).toEqual([]);
  expect(harness.writes()).toBe(writes);
});
