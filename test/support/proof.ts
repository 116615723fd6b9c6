import { increment } from "./fixtures.js";

/** An increment whose task is done, with a ticked criterion for each text: AC-US1-01, AC-US1-02 and so on. */
export const withCriteria = (id: string, texts: string[], status = "active", metadata = {}) => ({
  ...increment(id, status, "x", metadata),
  [`.specweave/increments/${id}/spec.md`]: `# Increment ${id}\n\n### US-001: Story\n\n${texts
    .map((text, at) => `- [x] **AC-US1-0${at + 1}**: ${text}\n`)
    .join("")}`,
});

const CHILDREN = { passed: "", failed: '<failure message="It broke"/>', skipped: "<skipped/>" };

/** A JUnit report with these tests, by name. */
export const junit = (tests: Record<string, keyof typeof CHILDREN>) =>
  `<testsuite>${Object.entries(tests)
    .map(([name, result]) => `<testcase name="${name}">${CHILDREN[result]}</testcase>`)
    .join("")}</testsuite>`;

/** The evidence.json of `withCriteria`, with one test for each criterion. */
export const evidence = (id: string, ...criteria: [text: string, result: string][]) => ({
  [`.specweave/increments/${id}/evidence.json`]: JSON.stringify({
    criteria: criteria.map(([text, result], at) => ({
      id: `AC-US1-0${at + 1}`,
      text,
      tests: [{ name: `test ${at + 1}`, result }],
    })),
  }),
});
