import { expect, test } from "vitest";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const FOLDER = ".specweave/increments/0001-export";
const PLAN = `${FOLDER}/tests.md`;

test("sw test-plan writes the plan, then follows the tests and keeps what people wrote", () => {
  const repo = project({
    ...increment("0001-export"),
    [`${FOLDER}/spec.md`]: "# Export\n\n- [ ] AC-001: The page shows a total\n",
    "package.json": '{ "dependencies": { "react": "19" } }',
  });
  expect(repo.json("test-plan", "--dry-run")).toMatchObject({ code: 0, stack: { kind: "spa" }, gaps: ["AC-001"] });
  expect(repo.changes()).toBe("");

  expect(repo.sw("test-plan")).toContain("1 case, 1 new");
  expect(repo.read(PLAN)).toMatch(/\| component +\| 0 +\| 0% +\| 40% +\|/);

  repo.replace(PLAN, "**Priority**: P2", "**Priority**: P0").write({ "src/Total.test.tsx": "// AC-001\n" });
  expect(repo.json("test-plan", "1").gaps).toEqual([]);
  expect(repo.read(PLAN)).toContain("- **Priority**: P0\n- **Found**: `src/Total.test.tsx`");
  expect(repo.json("test-plan").edits).toEqual([]);
  expect(repo.json("test-plan", "--kind", "desktop").code).toBe(2);
});
