import { type Finding, refusal, warning } from "../../base/lib/findings.js";
import { readDocument, rewrite } from "../../base/project/documents.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { create } from "../../base/snapshot/edits.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { tidyMarkdown } from "../../base/text/markdown/tidy.js";
import { text } from "../../base/text/markdown/write.js";
import { type LinePatch, patchLines } from "../../base/text/text.js";
import { findIncrement, type LoadedIncrement } from "../../documents/increments/increments.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import { numberOf } from "../../documents/increments/trailers.js";
import { caseTitle, newCases } from "./cases.js";
import { caseLines, isGenerated, type NewCase, refreshCase, refreshSummary, summaryLines } from "./edit.js";
import { readTestPlan, type WrittenCase, type WrittenPlan } from "./read.js";
import {
  type ExistingTests,
  existingTests,
  foundText,
  mixOf,
  stackOf,
  summaryText,
  type TestCase,
  type TestPlan,
  testsNaming,
} from "./report.js";
import type { StackKind } from "./stack.js";

export interface TestPlanRequest {
  id?: string;
  kind?: StackKind | "auto";
  /** The files of the repository, among which the tests are looked for. */
  paths: string[];
}

export interface Planned extends TestPlan {
  increment: LoadedIncrement;
  path: string;
  added: string[];
}

export async function planTests(project: Project, request: TestPlanRequest): Promise<Plan<Planned>> {
  const increment = await findIncrement(project, request.id);
  const path = `${increment.path}/tests.md`;
  const file = await readDocument(project.files, path);
  const before = file?.text.trim() ? file.text : tidyMarkdown(`# Test plan: ${text(increment.title)}\n`);
  const doc = outline(before);
  const written = readTestPlan(doc);
  const [problem] = written.problems;
  if (problem) throw refusal("test-plan-unreadable", problem.message, { path, line: problem.line, fix: problem.fix });

  const stack = await stackOf(project, request.kind ?? written.summary?.kind);
  const tests = await existingTests(project, increment, request.paths);
  const criteria = new Map(increment.criteria.map((each) => [idKey(each.id), each]));
  const planned = new Set(written.cases.flatMap((each) => each.criteria.map(idKey)));
  const unplanned = [...criteria].flatMap(([key, each]) => (planned.has(key) ? [] : each));
  const added = newCases(increment, unplanned, { first: written.last + 1, kind: stack.kind, tests });

  const toTestCase = (each: Omit<WrittenCase, "at" | "end">): TestCase => ({
    id: each.id,
    criteria: each.criteria,
    level: each.level ?? null,
    priority: each.priority ?? null,
    tests: testsNaming(tests, each.criteria),
    obsolete: each.criteria.length > 0 && !each.criteria.some((id) => criteria.has(idKey(id))),
  });
  const plan: TestPlan = {
    stack,
    cases: [...written.cases, ...added.map((each) => ({ ...each, criteria: [each.criterion] }))].map(toTestCase),
    gaps: [...criteria].flatMap(([key, { id }]) => (tests.naming.has(key) ? [] : id)),
    mix: mixOf(tests, stack.kind),
  };

  const summary = {
    body: summaryText(plan),
    last: written.last + added.length,
    kind: stack.source === "chosen" ? stack.kind : undefined,
  };
  const { patches = [], moved = 0 } = written.summary ? refreshSummary(doc, written.summary, summary) : {};
  const refreshed = written.cases.flatMap((each) => {
    const criterion = criteria.get(idKey(each.criteria[0] ?? ""));
    return refreshCase(doc, each, { title: criterion && caseTitle(criterion), found: foundText(toTestCase(each)) });
  });
  const after = patchLines(before, patches.concat(refreshed, additions(doc, written, added, summaryLines(summary))));

  const findings = warningsOn(increment, tests, plan.gaps);
  if (moved > 0) {
    const fix = "Delete those that are out of date, and write notes outside the markers.";
    const message = "The generated summary had been edited. The lines that differ are now below it.";
    findings.push(warning("test-plan-edited", message, { path, fix }));
  }
  return {
    edits: after === file?.text ? [] : [file ? rewrite(file, after) : create(path, after)],
    result: { ...plan, increment, path, added: added.map(({ id }) => id) },
    findings,
  };
}

/** New cases follow the last generated one. The first of them, and a missing summary, go at the end of the file. */
function additions(doc: Outline, written: WrittenPlan, added: NewCase[], summary: string[]): LinePatch[] {
  const afterText = (end: number, insert: string[]): LinePatch => {
    let at = end;
    while (at > 0 && doc.lines[at - 1]?.trim() === "") at--;
    return { at, remove: 0, insert };
  };
  const cases = added.flatMap((each) => ["", ...caseLines(each)]);
  const ending = written.summary ? [] : [""].concat(summary);
  const last = written.cases.findLast((each) => isGenerated(doc, each));
  if (last) return [afterText(last.end, cases), afterText(doc.lines.length, ending)];
  return [afterText(doc.lines.length, cases.length > 0 ? ending.concat("", "## Cases", cases) : ending)];
}

function warningsOn(increment: LoadedIncrement, tests: ExistingTests, gaps: string[]): Finding[] {
  const path = `${increment.path}/spec.md`;
  // A criterion that the spec's reader could not see gets no case, so say why.
  const findings = increment.problems
    .filter((each) => each.path === path)
    .map((each): Finding => ({ ...each, severity: "warning" }));
  if (increment.criteria.length === 0) {
    const fix = "Add one, as in `- [ ] **AC-US1-01**: An expired link is refused`, and run this again.";
    findings.push(warning("no-criteria", "The spec has no criteria to plan tests for.", { path, fix }));
  }
  for (const id of gaps) {
    const test = tests.ambiguous.get(idKey(id));
    const fix = `If it means this one, write ${numberOf(increment)}/${id}.`;
    const message = `This test says ${id}, which several increments have.`;
    if (test) findings.push(warning("criterion-without-test", message, { path: test, fix }));
  }
  return findings;
}
