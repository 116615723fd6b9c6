import { listFiles } from "../../base/git/files.js";
import type { Repository } from "../../base/git/repository.js";
import { cached, groupBy, unique } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import { type Coverage, coverageOf } from "../../base/project/covers.js";
import { readDocument } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import { once, type Project } from "../../base/project/project.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { listField } from "../../base/text/front-matter.js";
import { allCapabilities } from "../../documents/capabilities/capabilities.js";
import { allIncrements, type LoadedIncrement } from "../../documents/increments/increments.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import { incrementFinder, numberOf } from "../../documents/increments/trailers.js";
import { readApplicability } from "../../graph/applicability.js";
import { graphOf } from "../../graph/graph.js";
import { mentionFinder, toCandidate } from "../verify/mentions.js";
import { criteriaNamed, incrementsNamed, mayHoldTests, nameFinder, testsIn } from "./names.js";
import { withoutSkippedTests } from "./skipped.js";

/** What one test file names. */
interface Named {
  criteria: { increment: LoadedIncrement; key: string }[];
  /** Bare criteria that more than one increment has, with nothing to tell which is meant. */
  ambiguous: string[];
  scenarios: Set<string>;
}

const testReader = once(async (project: Project): Promise<(path: string, text: string) => Named> => {
  const [increments, capabilities, find] = await Promise.all([
    allIncrements(project),
    allCapabilities(project),
    incrementFinder(project),
  ]);
  const byPath = new Map(increments.map((each) => [each.path, each]));
  const owners = groupBy(
    increments.flatMap((increment) =>
      unique(increment.criteria.map(({ id }) => idKey(id))).map((key) => ({ increment, key })),
    ),
    ({ key }) => key,
  );
  const called = (name: string): LoadedIncrement[] => find(name).flatMap(({ path }) => byPath.get(path) ?? []);
  const coverages = new Map<LoadedIncrement, Coverage>();
  const covering = increments.filter(({ fields, metadata }) => fields.covers ?? metadata.covers);
  const coverage = (each: LoadedIncrement): Coverage =>
    cached(coverages, each, () => coverageOf([...listField(each.fields.covers), ...listField(each.metadata.covers)]));
  const scenariosIn = nameFinder(
    unique(
      capabilities.flatMap(({ requirements }) =>
        requirements.flatMap(({ scenarios }) => scenarios.map(({ name }) => name)),
      ),
    ),
  );
  // Other tools' criteria have IDs of many shapes, which are found as in a report.
  const theirs = increments.filter(({ layout }) => layout !== "specweave");
  const findTheirs = mentionFinder(theirs.map(toCandidate), []);

  return (path, text) => {
    const named: Named = { criteria: [], ambiguous: [], scenarios: scenariosIn(text) };
    for (const line of theirs.length > 0 ? text.split("\n") : []) {
      for (const { increment, id } of findTheirs([line]).criteria) {
        const loaded = byPath.get(increment.path);
        if (loaded) named.criteria.push({ increment: loaded, key: idKey(id) });
      }
    }
    const mentions = criteriaNamed(text);
    if (mentions.length === 0) return named;
    const context = unique([
      ...unique(incrementsNamed(`${path}\n${text}`)).flatMap(called),
      ...covering.filter((each) => coverage(each).globFor(path)),
    ]);
    for (const { key, increment: qualifier } of mentions) {
      const [only, second] = owners.get(key) ?? [];
      const unqualified = only && !second ? [only.increment] : context;
      const meant = qualifier ? called(qualifier) : unqualified;
      for (const increment of meant) named.criteria.push({ increment, key });
      if (meant.length === 0 && !qualifier) named.ambiguous.push(key);
    }
    return named;
  };
});

/** What each test among these files names. */
export async function testsAmong(
  project: Project,
  paths: string[],
  { withSkipped = false } = {},
): Promise<Map<string, Named>> {
  const tests = new Map<string, Named>();
  for (const path of paths.filter((each) => mayHoldTests(each) && !isWithin(HOME, each) && !project.ignores(each))) {
    const document = await readDocument(project.files, path);
    const text = document && testsIn(path, document.text);
    if (text === undefined || text.includes("\0")) continue;
    tests.set(path, (await testReader(project))(path, withSkipped ? text : withoutSkippedTests(text)));
  }
  return tests;
}

/** The criteria and scenarios that no test names. */
export async function findUntested(repo: Repository, project: Project): Promise<Finding[]> {
  const tests = await testsAmong(project, await listFiles(repo));
  return [...(await untestedCriteria(project, tests)), ...(await untestedScenarios(project, tests))];
}

async function untestedCriteria(project: Project, tests: Map<string, Named>): Promise<Finding[]> {
  const tested = new Set(
    [...tests.values()].flatMap(({ criteria }) => criteria.map(({ increment, key }) => `${increment.path}/${key}`)),
  );
  const unclear = new Map([...tests].flatMap(([path, { ambiguous }]) => ambiguous.map((key) => [key, path])));
  const increments = (await allIncrements(project)).filter(({ status }) => status !== "abandoned");
  return increments.flatMap((increment) =>
    increment.criteria
      .filter(({ id }) => !tested.has(`${increment.path}/${idKey(id)}`))
      .map(({ id, line }) => {
        const full = `${numberOf(increment)}/${id}`;
        const near = unclear.get(idKey(id));
        const fix = near
          ? `${near} says ${id}, which several increments have. If it means this one, write ${full}.`
          : `Put ${full} in the title of its test, or in a comment. A skipped test does not count.`;
        return warning("criterion-without-test", `No test names ${full}.`, {
          path: increment.specFile?.path,
          line,
          fix,
        });
      }),
  );
}

async function untestedScenarios(project: Project, tests: Map<string, Named>): Promise<Finding[]> {
  const tested = new Set([...tests.values()].flatMap(({ scenarios }) => [...scenarios]));
  const graph = await graphOf(project);
  const { retired } = await readApplicability(project, graph);
  const gone = new Set(
    graph.artifacts.filter((each) => each.kind === "capability" && retired(each)).map(({ path }) => path),
  );
  const fix = "Use the scenario's name as the title of its test.";
  return (await allCapabilities(project))
    .filter(({ path }) => !gone.has(path))
    .flatMap(({ path, requirements }) =>
      requirements.flatMap(({ id, scenarios }) =>
        scenarios
          .filter(({ name }) => !tested.has(name))
          .map(({ name, line }) =>
            warning("scenario-without-test", `No test names the scenario "${name}" of ${id}.`, { path, line, fix }),
          ),
      ),
    );
}
