import fc from "fast-check";
import { expect, test } from "vitest";
import { world } from "./two-sided-world.js";

const choice = fc.nat(99);
const step = (name: string, weight: number, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...args) });
const side = fc.constantFrom("local", "remote");

const steps = fc.array(
  fc.oneof(
    step("retitle", 4, side, choice),
    step("tick", 5, side, choice),
    step("setState", 2, side, choice, fc.constantFrom("todo", "doing", "done")),
    step("writeAround", 2, choice),
    step("addStory", 2),
    step("run", 3, fc.constantFrom("push", "pull", "sync")),
    step("run", 3, fc.constantFrom("push", "sync"), fc.constantFrom("create", "update"), fc.boolean()),
    step("syncInBothClones", 1),
    step("changeClone", 1),
  ),
  { minLength: 30, maxLength: 30 },
);

test.each(["github", "jira", "ado"])("%s: random edits on both sides leave no copy and lose no edit", async (name) => {
  const { start } = await import(`./${name}/harness.ts`);
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const harness = await start();
      try {
        const { actions, expectNothingLost, expectNoCopy, expectSettled } = await world(harness);
        await actions.run("sync", "create");
        for (const [action, ...args] of steps) await actions[action](...args);

        await actions.run("sync");
        await expectNothingLost(await actions.run("sync"));
        await expectSettled();
        await expectNoCopy();
        const writes = harness.writes();
        await actions.run("sync");
        expect(harness.writes()).toBe(writes);
      } finally {
        await harness.close();
      }
    }),
    // Each run is a whole history, so shrinking one would take minutes.
    { numRuns: Number(process.env.RUNS ?? 1), endOnFailure: true },
  );
});
