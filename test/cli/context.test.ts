import { expect, test } from "vitest";
import { jsonText } from "../../src/base/text/json-edit.js";
import { withinBudget } from "../../src/cli/replies/context.js";
import type { Context } from "../../src/reports/context.js";

const context = {
  next: [{ command: "sw task done T-001", reason: "when it is finished" }],
  increment: [{ id: "0001-export", title: "Export \x1b[2J", status: "active", tasks: { done: 0, total: 1 } }],
  task: [{ id: "T-001", title: "Write it", path: "tasks.md", line: 3 }],
  criteria: [{ id: "AC-01", text: "Rows are quoted", met: false }],
  governing: [{ id: "ADR-0001", title: "Use CSV", path: "a.md", reason: "covers src/**" }],
  notes: ["😀".repeat(5000), "More"],
  planning: [],
  alsoOpen: [],
  findings: [],
  decisions: Array.from({ length: 40 }, (_, at) => ({ id: `ADR-${at + 2}`, title: "Other", path: "b.md" })),
} as unknown as Context;

test("no budget is exceeded, and what is left out is said", () => {
  for (let budget = 5; budget < 900; budget += 7) {
    const { raw = "" } = withinBudget(context, budget, false);
    expect(raw.length + 1).toBeLessThanOrEqual(budget * 4);
    expect(raw.includes("Left out")).toBe(!raw.includes("ADR-41"));
    expect(raw).not.toContain("\x1b");
    const { data, findings } = withinBudget(context, budget + 100, true);
    expect(jsonText({ ok: true, findings, ...data }).length).toBeLessThanOrEqual((budget + 100) * 4);
  }
});

test("the least important goes first", () => {
  const { raw } = withinBudget(context, 110, false);
  expect(raw).toMatch(/T-001.*AC-01.*ADR-0001.*Next:.*Left out: 2 lines of notes, 40 other decisions/s);
  expect(() => withinBudget(context, 2, false)).toThrow("too small");
});
