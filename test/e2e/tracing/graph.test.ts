import { expect, it } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const files = {
  ...increment("0001-store"),
  ...increment("0002-report", "backlog", " ", { dependsOn: ["0001"] }),
  ".specweave/increments/0001-store/spec.md": "# Store\n\nAs ADR-1 says.\n\n- [ ] **AC-001**: Nothing is lost\n",
  "docs/adr/0001-keep.md": record(),
};

it("answers from a decision down to the work that waits", () => {
  const app = project(files);
  const ids = (...args) => app.json(...args).artifacts.map(({ id }) => id);
  expect(ids("list", "decision")).toEqual(["ADR-0001"]);
  expect(ids("search", "ten", "years")).toEqual(["ADR-0001"]);
  expect(ids("trace", "2", "--up")).toEqual(["0001-store", "ADR-0001"]);
  expect(ids("impact", "adr-1")).toContain("0002/T-001");
  expect(app.sw("show", "1")).toMatch(/rests on +ADR-0001.*needed by +0002-report/s);
  expect(app.sw("ready")).toMatch(/0002-report +waits for 0001-store/);
  expect(JSON.parse(app.sw("graph", "2", "--format", "json")).edges).toContainEqual({
    from: "0002-report",
    to: "0001-store",
    type: "depends-on",
  });
});

it("fails on a gap only when enforcing", () => {
  const app = project(files);
  expect(app.json("gaps")).toMatchObject({ code: 0, rules: ["criterion-without-task"] });
  app.write({ ".specweave/config.json": '{ "strictness": "enforcing" }' });
  expect(app.json("gaps").code).toBe(1);
});
