import { expect, it } from "vitest";
import { findIncrement } from "../../../src/documents/increments/increments.js";
import { FRAMEWORKS } from "../../../src/work/test-plan/frameworks.js";
import { planSkeleton } from "../../../src/work/test-plan/skeleton.js";
import { testsAmong } from "../../../src/work/test-plan/untested.js";
import { projectWith } from "../../support/fixtures.js";
import { withCriteria } from "../../support/proof.js";

const WORK = {
  ...withCriteria("0001-import", ["Rows", "Quotes"], "completed"),
  ...withCriteria("0007-export", ["Rows", "Like AC-US1-01"]),
};

async function skeletonFor(files: Record<string, string>, framework?: string) {
  const project = await projectWith({ ...WORK, ...files });
  const { edits, result } = await planSkeleton(project, await findIncrement(project, "7"), {
    paths: Object.keys(files),
    framework,
  });
  return { ...result, files: Object.fromEntries(edits.map(({ path, content }) => [path, content.toString()])) };
}

it.each([
  [{ "package.json": "{}" }, "node:test", "test/0007-export.test.mjs"],
  [
    { "web/package.json": '{ "devDependencies": { "vitest": "4", "typescript": "5" } }' },
    "vitest",
    "web/test/0007-export.test.ts",
  ],
  [
    { "package.json": '{ "devDependencies": { "jest": "30" } }', "src/a/b.spec.jsx": "it()" },
    "jest",
    "src/0007-export.spec.js",
  ],
  [
    { "pyproject.toml": "", "api/tests/unit/test_a.py": "def test_a(): pass" },
    "pytest",
    "api/tests/test_0007_export.py",
  ],
  [{ "go.mod": "module shop" }, "go", "acceptance/0007_export_criteria_test.go"],
  [{ "pom.xml": "junit-jupiter" }, "junit5", "src/test/java/acceptance/Increment0007ExportTest.java"],
])("follows the repository, case %#", async (files, framework, path) => {
  expect(await skeletonFor(files)).toMatchObject({ framework, path });
});

it("asks for a framework where it finds none", async () => {
  await expect(skeletonFor({})).rejects.toThrow(/No test framework/);
});

it.each(Object.keys(FRAMEWORKS))("writes %s tests that are found again, and count as skipped", async (framework) => {
  const { files } = await skeletonFor({}, framework);
  expect((await skeletonFor(files, framework)).files).toEqual({});
  const running = await testsAmong(await projectWith({ ...WORK, ...files }), Object.keys(files));
  expect([...running.values()].flatMap(({ criteria }) => criteria)).toEqual([]);
});

it("leaves a file that is there, and writes only the criteria that it lacks", async () => {
  const { files } = await skeletonFor({ "test/0007-export.test.js": 'test.todo("0007/AC-US1-01")' }, "jest");
  expect(files).toEqual({ "test/0007-export-part2.test.js": 'test.todo("0007/AC-US1-02 Like another criterion");\n' });
});
