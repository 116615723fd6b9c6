import { error, type Finding, isError, SpecwardenError } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { levelOf } from "../base/project/rule-levels.js";
import { loadProof } from "../documents/increments/evidence.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { claimsCompletion, unprovenErrors } from "../documents/increments/unproven.js";
import { type Job, verifyJob } from "../work/lifecycle/jobs.js";
import { andThen } from "../work/steps.js";
import { recordConfirmations, recordTests } from "../work/verify/record.js";
import { stampReports } from "../work/verify/reports.js";
import { runTests, type TestRun } from "../work/verify/run.js";
import type { Call } from "./command.js";
import { showAndRun } from "./run-job.js";
import type { DryRunOption } from "./writing.js";

type Action<T> = (project: Project) => Promise<Plan<T>>;

/** What comes before `sw done` and `sw next`: the verify command, and the evidence that its reports give. */
interface Verification {
  job: Job | undefined;
  /** For a dry run: the action as it would go if each criterion's test passed. */
  assume<T>(action: Action<T>): Action<T>;
  /**
   * Throws if the tests fail. Otherwise it gives the action with the evidence recorded first. The two make one plan,
   * so the summary shows the evidence, the rules judge it, and a refusal writes neither.
   * `after` is the project as the dry run left it, where a test can name a requirement that the increment adds.
   */
  run<T>(action: Action<T>, after: Project): Promise<Action<T>>;
}

export async function prepareVerification(
  { repo, options }: Call<DryRunOption>,
  project: Project,
  increment: LoadedIncrement,
): Promise<Verification> {
  const { verify, tests } = project.config;
  const job = verify === undefined ? undefined : verifyJob(repo.root, verify, { closing: true });
  const runCommand = job && (() => showAndRun(job, options.json === true));
  const places = { root: repo.root, globs: tests.reports };
  // With no reports to read, the evidence on record decides.
  const readsReports = job
    ? tests.reports.length > 0
    : stampReports(places).size > 0 && !(await isStale(project, increment));

  function assume<T>(action: Action<T>): Action<T> {
    if (!readsReports) return action;
    return async (now) => {
      const { edits } = await recordTests(now, increment, { testsOf: () => [{ name: "Not run", result: "passed" }] });
      return andThen(now, { edits, result: undefined }, action);
    };
  }

  async function run<T>(action: Action<T>, after: Project): Promise<Action<T>> {
    if (job && options.dryRun) return assume(action);
    if (!readsReports) {
      const failure = await runCommand?.();
      if (failure) throw new SpecwardenError([failure], 1);
      return action;
    }
    const testRun = await runTests(project, places, runCommand, after);
    await refuseIfFailed(project, increment, testRun);
    return async (now) => andThen(now, await planEvidence(now, increment, testRun), action);
  }

  return { job, assume, run };
}

/** Without a run, a report on disk may be the very one that the stale evidence came from. */
const isStale = async (project: Project, increment: LoadedIncrement): Promise<boolean> =>
  (await loadProof(project, increment))?.some(({ staleText }) => staleText !== undefined) ?? false;

/** Only the verify command can stop a closing, unless `tests.required` is set. */
async function refuseIfFailed(project: Project, increment: LoadedIncrement, run: TestRun): Promise<void> {
  const { required } = project.config.tests;
  const { results, trustworthy, findings, commandFailed } = run;
  const { proof } = await recordTests(project, increment, results);
  const unproven = required && trustworthy ? unprovenErrors(increment, proof) : [];
  // The rule refuses work that becomes completed. Work that its last tick has completed already is refused here.
  const escapesRule =
    unproven.length > 0 && claimsCompletion(increment) && levelOf(project.config, "criterion-unproven") === "error";
  if (!commandFailed && !escapesRule && !(required && findings.some(isError))) return;
  const message = `${increment.id} cannot be proven without the reports of its tests.`;
  const unknown = required && !trustworthy && !commandFailed ? [error("criterion-unproven", message)] : [];
  throw new SpecwardenError([...findings, ...unproven, ...unknown], 1);
}

async function planEvidence(project: Project, increment: LoadedIncrement, run: TestRun): Promise<Plan<undefined>> {
  const { results, trustworthy } = run;
  const findings = [...run.findings, ...results.doubtsAbout(increment)].map(
    (each): Finding => ({ ...each, severity: "warning" }),
  );
  if (!trustworthy) return { edits: [], result: undefined, findings };
  const { edits } = await recordTests(project, increment, results);
  const confirmations = await recordConfirmations(project, results.confirmations);
  return { edits: [...edits, ...confirmations], result: undefined, findings };
}
