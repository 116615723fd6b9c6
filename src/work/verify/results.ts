import { cached, compareText, groupBy, unique } from "../../base/lib/collections.js";
import { error, type Finding, plural, warning } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { combineResults, qualifiedId, type TestResult } from "../../documents/increments/evidence.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { mapIncrements } from "../../documents/increments/map-increments.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import { type Confirmation, canBeConfirmed, fingerprint } from "../../graph/confirmations.js";
import { coarseGraphOf } from "../../graph/graph.js";
import { criteriaNamed } from "../test-plan/names.js";
import type { ReportedTest } from "./junit.js";
import { type Mentions, mentionFinder, toCandidate } from "./mentions.js";

/** A run's tests, tied to what they name. */
export interface TestResults {
  testsOf(increment: LoadedIncrement, criterion: string): TestResult[];
  confirmations: Confirmation[];
  /** An error for each failed test that names something. */
  failures: Finding[];
  /** Warnings of tests that seem to be meant for an increment, and could not be tied to it. */
  doubtsAbout(increment: LoadedIncrement): Finding[];
}

type NamingTest = ReportedTest & Mentions;

/** In a fixed order. Tests of one name, as a retry leaves them, count as one. */
function summarizeTests(tests: ReportedTest[]): TestResult[] {
  return [...groupBy(tests, ({ name }) => name)]
    .map(([name, runs]) => ({ name, result: combineResults(runs) as TestResult["result"] }))
    .sort((a, b) => compareText(a.name, b.name));
}

/** `subjects` is where decisions and requirements are looked up. */
export async function tieTests(project: Project, reported: ReportedTest[], subjects = project): Promise<TestResults> {
  const candidates = await mapIncrements(project, toCandidate);
  const { artifacts } = await coarseGraphOf(subjects);
  const findMentions = mentionFinder(candidates, artifacts.filter(canBeConfirmed));
  const tests = reported.map((test): NamingTest => ({ ...test, ...findMentions(test.labels) }));

  const byCriterion = new Map<string, ReportedTest[]>();
  const byArtifact = new Map<Artifact, ReportedTest[]>();
  for (const test of tests) {
    for (const { increment, id } of test.criteria) cached(byCriterion, `${increment.path}/${id}`, () => []).push(test);
    for (const artifact of test.artifacts) cached(byArtifact, artifact, () => []).push(test);
  }
  return {
    testsOf: (increment, id) => summarizeTests(byCriterion.get(`${increment.path}/${id}`) ?? []),
    confirmations: [...byArtifact]
      .map(([artifact, named]) => ({
        id: artifact.id,
        title: artifact.title,
        words: fingerprint(artifact),
        tests: summarizeTests(named),
      }))
      .sort((a, b) => compareText(a.id, b.id)),
    failures: withoutRepeats(tests.flatMap(describeFailure)),
    doubtsAbout: (increment) =>
      withoutRepeats(
        tests.flatMap((test) => [...warnOfAmbiguity(test, increment), ...warnOfUnknownCriteria(test, increment)]),
      ),
  };
}

const withoutRepeats = (findings: Finding[]): Finding[] => [
  ...new Map(findings.map((finding) => [finding.message, finding])).values(),
];

function describeFailure({ name, result, message, criteria, artifacts, ambiguous }: NamingTest): Finding[] {
  if (result !== "failed") return [];
  const failed = [`its test failed: ${name}`, message].filter(Boolean).join("\n");
  const ids = unique([
    ...criteria.map(({ increment, id }) => qualifiedId(increment, id)),
    ...ambiguous.flatMap((each) => each.criteria[0]?.id ?? each.artifacts[0]?.id ?? []),
  ]);
  return [
    ...ids.map((id) => error("test-failed", `${id} is not met: ${failed}`)),
    ...unique(artifacts).map(({ id, kind, title, path, line }) =>
      error("test-failed", `The ${kind} ${id} (${title}) is broken: ${failed}`, {
        path,
        line,
        fix: `Bring the code in line with it. If it no longer holds, ${kind === "decision" ? "supersede" : "change"} it first.`,
      }),
    ),
  ];
}

function warnOfAmbiguity({ name, ambiguous }: NamingTest, increment: LoadedIncrement): Finding[] {
  return ambiguous.flatMap(({ criteria, artifacts }) => {
    const [artifact] = artifacts;
    if (artifact) {
      const paths = artifacts.map(({ path }) => path).join(", ");
      const message = `${artifact.id} could be any of ${paths}, so this test confirms none: ${name}`;
      return warning("test-ambiguous", message, { fix: "Give each of them an ID of its own." });
    }
    const own = criteria.find((each) => each.increment.path === increment.path);
    if (!own) return [];
    const sharesNumber = criteria.some((each) => each !== own && each.increment.number === increment.number);
    const full = sharesNumber ? `${increment.id}/${own.id}` : qualifiedId(increment, own.id);
    const message = `${plural(criteria.length, "increment")} have ${own.id}, so this test counts for none: ${name}`;
    return warning("test-ambiguous", message, { fix: `If it means the one of ${increment.id}, write ${full}.` });
  });
}

function warnOfUnknownCriteria({ name, labels, criteria }: NamingTest, increment: LoadedIncrement): Finding[] {
  // It may be meant for another increment with this number.
  if (criteria.some((each) => each.increment.path !== increment.path)) return [];
  const known = new Set(increment.criteria.map(({ id }) => idKey(id)));
  const isOwn = (qualifier = ""): boolean => Number.parseInt(qualifier, 10) === increment.number;
  const isUnknown = labels.flatMap(criteriaNamed).some((each) => isOwn(each.increment) && !known.has(each.key));
  const message = `This test names a criterion that ${increment.id} lacks: ${name}`;
  const fix = "Correct the ID, or add the criterion to the spec.";
  return isUnknown ? [warning("unknown-criterion", message, { path: increment.specFile?.path, fix })] : [];
}
