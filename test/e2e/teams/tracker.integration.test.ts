import { execFile } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { increment } from "../../support/fixtures.js";
import { PACKAGE, project } from "../../support/sandbox.js";
import { start } from "../../trackers/github/harness.js";

const SW = `${PACKAGE}/bin/sw`;

test("an increment goes to GitHub, and a tick and a conflict come back", async () => {
  const hub = await start();
  onTestFinished(() => hub.close());
  const at = ".specweave/increments/0001-pay";
  const repo = project(increment("0001-pay")).configure({ sync: { profiles: { main: hub.profile } } });
  // The server runs in this process, which must stay free to answer.
  const sw = (...args: string[]) =>
    new Promise<{ code: unknown; output: string }>((resolve) =>
      execFile(SW, ["tracker", ...args], { cwd: repo.dir, env: { ...repo.env, ...hub.env } }, (failure, out, err) =>
        resolve({ code: failure?.code ?? 0, output: out + err }),
      ),
    );

  expect(await sw("status")).toEqual({ code: 0, output: expect.stringMatching(/create +increment/) });
  expect(hub.writes()).toBe(0);
  expect(JSON.parse((await sw("push", "--json")).output).trackers[0].changes).toMatchObject([{ action: "create" }]);
  const [{ id }] = await hub.items();

  await hub.edit(id, { title: "Pay there", tick: ["T-001", true] });
  repo.write({ [`${at}/spec.md`]: "# Pay here\n" });
  expect(await sw("sync")).toEqual({
    code: 1,
    output: expect.stringMatching(/local: +Pay here\n.*remote: +Pay there/),
  });
  expect(repo.read(`${at}/tasks.md`)).toContain("[x]");
  expect((await sw("sync", "--prefer", "local")).code).toBe(0);
  expect(await hub.items()).toMatchObject([{ title: "Pay here" }]);

  repo.commit();
  const writes = hub.writes();
  expect((await sw("sync")).output).toContain("No changes in 1 increment.");
  expect([hub.writes(), repo.changes()]).toEqual([writes, ""]);
});
