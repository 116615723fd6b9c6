import { error, type Finding, formatFixOptions, isError, plural, warning } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import type { ReportedTest } from "./junit.js";
import { type ReportPlaces, readReports, stampReports } from "./reports.js";
import { type TestResults, tieTests } from "./results.js";

export interface TestRun {
  results: TestResults;
  /** Whether there are reports, and they account for the command's outcome. Only then are they put on record. */
  trustworthy: boolean;
  commandFailed: boolean;
  findings: Finding[];
}

/**
 * Runs the tests and reads the reports that they write. `run` gives a finding if they fail.
 * Without it, the reports are taken as they are. Decisions and requirements are looked up in `subjects`.
 */
export async function runTests(
  project: Project,
  places: ReportPlaces,
  run?: () => Promise<Finding | undefined>,
  subjects = project,
): Promise<TestRun> {
  const beforeRun = run && stampReports(places);
  const failure = await run?.();
  const { tests, findings } = readReports(places, beforeRun);
  const results = await tieTests(project, tests ?? [], subjects);
  const failed = tests?.filter(({ result }) => result === "failed") ?? [];
  if (!tests && !findings.some(isError)) findings.push(missingReport(places, run !== undefined));
  if (failure) findings.unshift(failure);
  if (!failure && failed.length > 0 && results.failures.length === 0) findings.push(warnOfOtherFailures(failed));
  // Node's runner, for one, reports nothing but passes for a test that fails after its subtests.
  const unexplained = failure !== undefined && failed.length === 0;
  return {
    results,
    trustworthy: tests !== undefined && !unexplained,
    commandFailed: failure !== undefined,
    findings: [...findings, ...results.failures],
  };
}

export const NO_GLOBS = warning("test-report-missing", "Nothing says where the tests write their JUnit reports.", {
  fix: formatFixOptions(
    ["Add to the configuration", '"tests": { "reports": ["junit.xml"] }'],
    ["Or name them now", "sw verify --report junit.xml"],
  ),
});

function missingReport({ globs }: ReportPlaces, ran: boolean): Finding {
  if (globs.length === 0) return NO_GLOBS;
  const message = `${ran ? "The verify command wrote no report at" : "There is no report at"} ${globs.join(", ")}.`;
  const fix = `Have the tests write JUnit XML there. For example:\n${formatFixOptions(
    ["vitest", "vitest run --reporter=default --reporter=junit --outputFile.junit=junit.xml"],
    ["node", "node --test --test-reporter=junit --test-reporter-destination=junit.xml"],
    ["pytest", "pytest --junitxml=junit.xml"],
  )}`;
  return error("test-report-missing", message, { fix });
}

const warnOfOtherFailures = (failed: ReportedTest[]): Finding =>
  warning("test-failed", `${plural(failed.length, "test")} without an ID failed, such as: ${failed[0]?.name}`);
