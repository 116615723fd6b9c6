import { expect, it } from "vitest";
import { withCriteria } from "../../support/proof.js";
import { project } from "../../support/sandbox.js";

const LOGIC = "export const run = (a) => (a ? 1 : 2);\n";

it("says what to test first, by risk and by history, and writes nothing", () => {
  const repo = project({
    "src/due.js": LOGIC,
    "src/fines.js": LOGIC,
    "src/payment.js": LOGIC,
    "dist/payment.js": LOGIC,
  });
  repo.write({ "src/fines.js": `${LOGIC}\n` }).commit();
  expect(repo.json("test-strategy").start).toEqual(["src/payment.js", "src/fines.js", "src/due.js"]);
  expect(repo.changes()).toBe("");
});

it("writes pending tests that the runner reports, and that prove nothing", () => {
  const repo = project({ ...withCriteria("0001-export", ['Says "hi" to `$(name)` \\ all']), "package.json": "{}" });
  repo.configure({ verify: "node --test --test-reporter=junit --test-reporter-destination=junit.xml" });
  expect(repo.json("test-plan", "--skeleton").skeleton).toMatchObject({
    framework: "node:test",
    criteria: ["AC-US1-01"],
  });
  expect(repo.json("verify", "--report", "junit.xml")).toMatchObject({ code: 0, criteria: [{ result: "skipped" }] });
});
