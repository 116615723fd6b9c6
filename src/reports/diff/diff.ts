import { collect, compareText, unique } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import { coverageOf, matchesAmong } from "../../base/project/covers.js";
import { readDocument } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { readWarnings } from "../../base/project/project.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import {
  type Correction,
  isCorrectionPath,
  readCorrections,
} from "../../documents/decisions/corrections/corrections.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import { decisionsRelatedTo, recordsCovering } from "../../documents/decisions/related.js";
import { loadEvidence, type TestResult } from "../../documents/increments/evidence.js";
import { needsSource } from "../../documents/needs/artifacts.js";
import { isNeedsSource } from "../../documents/needs/places.js";
import { loadConfirmations } from "../../graph/confirmations.js";
import { coverageOfDecisions } from "../../graph/governing.js";
import type { TestResults } from "../../work/verify/results.js";
import { type DecisionChange, diffDecisions } from "./decisions.js";
import { type Exception, findExceptions } from "./exceptions.js";
import { diffIncrements, type IncrementChange } from "./increments.js";
import { type ChangedRequirement, diffRequirements } from "./requirements.js";
import type { Sides } from "./sides.js";

/** A decision in force, and the changed files that it covers. */
export interface Governing {
  id: string;
  title: string;
  path: string;
  files: string[];
  /** The tests that name it. */
  tests: TestResult[];
}

/** What a change means for the specs and decisions. */
export interface Diff extends Pick<Sides, "base" | "tip"> {
  exceptions: Exception[];
  increments: IncrementChange[];
  requirements: ChangedRequirement[];
  decisions: DecisionChange[];
  governing: Governing[];
  /** Whether the results of tests come from reports, or from the evidence that the change holds. */
  resultsFrom: "reports" | "evidence";
  findings: Finding[];
}

const isDecision = ({ kind }: Artifact): boolean => kind === "decision";

/** The sphinx-needs directives of both sides, if the change touches any. */
async function readNeeds({ before, after, paths }: Sides): Promise<{ were: Artifact[]; are: Artifact[] }> {
  if (!paths.some((path) => isNeedsSource(path, after))) return { were: [], are: [] };
  return { were: (await needsSource(before)).artifacts, are: (await needsSource(after)).artifacts };
}

async function newCorrections({ after, paths }: Sides): Promise<Correction[]> {
  const files = await collect(paths.filter(isCorrectionPath), (path) => readDocument(after.files, path));
  return files.flatMap(readCorrections);
}

const isCode = (project: Project, path: string): boolean =>
  !isWithin(HOME, path) && !isWithin(project.config.living.folder, path) && !recordNameOf(project, path);

async function findGoverning({ merged, paths }: Sides, results?: TestResults): Promise<Governing[]> {
  const code = paths.filter((path) => isCode(merged, path));
  if (code.length === 0) return [];
  const records = await decisionsRelatedTo(merged, await recordsCovering(merged, code));
  const needs = (await needsSource(merged)).artifacts.filter((need) => isDecision(need) && need.status === "accepted");
  const decisions = [...coverageOfDecisions(records), ...needs.map((need) => ({ decision: need, sources: [need] }))];
  const confirmations = results?.confirmations ?? (await loadConfirmations(merged)).data?.confirmations ?? [];
  return decisions.flatMap(({ decision: { id, title, path }, sources }) => {
    const globs = sources.flatMap(({ covers }) => coverageOf(covers).globs);
    const files = unique(globs.flatMap((glob) => matchesAmong(glob, code))).sort(compareText);
    const tests = confirmations.find((each) => each.id === id)?.tests ?? [];
    return files.length > 0 ? { id, title, path, files, tests } : [];
  });
}

/** With `results`, those stand in for the tests on record. */
export async function describeChange(sides: Sides, results?: TestResults): Promise<Diff> {
  const { base, tip, after } = sides;
  const { were, are } = await readNeeds(sides);
  const needsWhere = (test: (need: Artifact) => boolean) => ({ were: were.filter(test), are: are.filter(test) });
  const increments = await diffIncrements(sides, results);
  const kept = increments.filter(({ change }) => change !== "removed").map(({ increment }) => increment);
  const evidence = await collect(kept, (increment) => loadEvidence(after, increment));
  return {
    base,
    tip,
    exceptions: await findExceptions(sides),
    increments,
    requirements: await diffRequirements(
      sides,
      needsWhere((need) => !isDecision(need)),
      increments,
    ),
    decisions: await diffDecisions(sides, needsWhere(isDecision), await newCorrections(sides)),
    governing: await findGoverning(sides, results),
    resultsFrom: results ? "reports" : "evidence",
    findings: readWarnings(after, [...kept, ...evidence]),
  };
}
