import { expect, test } from "vitest";
import { findIncrement } from "../../src/documents/increments/increments.js";
import { validateIncrement } from "../../src/work/validate.js";
import { projectWith } from "../support/fixtures.js";

const SPEC = "### US-001: A story\n\n- [ ] **AC-US1-01**: It works\n";
const TASKS = "### T-001: Do it\n**User Story**: US1\n**Satisfies ACs**: AC-US1-01\n";

async function validate(changes, folder = "0001-a") {
  const files = Object.entries({
    "spec.md": SPEC,
    "tasks.md": TASKS,
    "metadata.json": '{"status":"active"}',
    ...changes,
  })
    .filter(([, text]) => text !== undefined)
    .map(([name, text]) => [`.specweave/increments/${folder}/${name}`, text]);
  const project = await projectWith(Object.fromEntries(files));
  const findings = await validateIncrement(project, await findIncrement(project, "1"));
  return findings.map(
    ({ severity, rule, path, line }) => `${severity} ${rule} ${path.split("/").at(-1)}:${line ?? ""}`,
  );
}

test.each([
  [{}, []],
  [{ "metadata.json": undefined }, ["error increment-shape metadata.json:"]],
  [{ "metadata.json": "{\n,}" }, ["error increment-shape metadata.json:2"]],
  [{ "tasks.md": undefined }, ["error increment-shape tasks.md:", "warning criterion-without-task spec.md:3"]],
  [{ "tasks.md": "", "spec.md": "" }, ["warning no-tasks tasks.md:"]],
  [{ "spec.md": `${SPEC}- [ ] **AC-US1-02**: More\n` }, ["warning criterion-without-task spec.md:4"]],
  [
    {
      "tasks.md": `${TASKS}### T-002: B\n**AC**: AC-US1-07\n### T-003: C\n**User Story**: US-002\n**AC**: AC-US1-07\n`,
    },
    ["error unknown-story tasks.md:6", "error unknown-criterion tasks.md:4"],
  ],
  [{ "plan.md": "# Plan\n```\n" }, ["warning unreadable plan.md:2"]],
  [{ "spec.md": `---\na: [\n---\n${SPEC}` }, [expect.stringContaining("warning unreadable spec.md")]],
])("case %#: %j", async (changes, expected) => {
  expect(await validate(changes)).toEqual(expected);
});

test("a folder named by its number only", async () => {
  expect(await validate({}, "0001")).toEqual(["error increment-shape 0001:"]);
});

test.each(["As a [user type]", "Owner: TBD", "{{PROJECT}}", "[NEEDS CLARIFICATION: which format?]", "TODO: fill in"])(
  "%s is a placeholder",
  async (text) => {
    expect(await validate({ "plan.md": `# Plan\n${text}\n` })).toEqual(["warning placeholder plan.md:2"]);
  },
);

test.each(["<!-- TODO -->", "`{{name}}`", "```\nTBD\n```", "A todo list", "See [title](a.md) and [Goals of 2026]"])(
  "%j is none",
  async (text) => {
    expect(await validate({ "plan.md": text })).toEqual([]);
  },
);
