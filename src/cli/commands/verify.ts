import { type Command, Option } from "commander";
import { currentAuthor } from "../../base/git/repository.js";
import { collect } from "../../base/lib/collections.js";
import { badInput, type Finding, shellQuote } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import type { Project } from "../../base/project/project.js";
import { levelOf } from "../../base/project/rule-levels.js";
import { combineResults, isProven, qualifiedId, summarizeProof } from "../../documents/increments/evidence.js";
import { handleOf } from "../../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement, summarize } from "../../documents/increments/increments.js";
import { openIncrements } from "../../documents/increments/state.js";
import { claimsCompletion, unprovenErrors } from "../../documents/increments/unproven.js";
import { perform } from "../../guard/perform.js";
import { incrementsToProve } from "../../reports/diff/increments.js";
import { countProven } from "../../reports/diff/phrases.js";
import { openSides } from "../../reports/diff/sides.js";
import { verifyJob } from "../../work/lifecycle/jobs.js";
import { type Recorded, recordConfirmations, recordManualCheck, recordTests } from "../../work/verify/record.js";
import type { TestResults } from "../../work/verify/results.js";
import { NO_GLOBS, runTests } from "../../work/verify/run.js";
import { type Call, repeated, respond } from "../command.js";
import type { Reply } from "../output.js";
import { proofLines, testedLines } from "../replies/proof.js";
import { paragraphs, section } from "../replies/work.js";
import { showAndRun } from "../run-job.js";
import { dim } from "../style.js";
import { act, addDryRun, type DryRunOption, withEdits } from "../writing.js";

interface Options extends DryRunOption {
  report?: string[];
  run: boolean;
  range?: string;
  manual?: string;
  note?: string;
}

const EXAMPLES = [
  "sw verify",
  'sw verify 7 --manual AC-US1-03 --note "Opened the export in Excel"',
  "sw verify --range origin/main..HEAD --no-run --report 'reports/*.xml'",
];

export function define(command: Command): void {
  const manual = new Option("--manual <criterion>", "record a check by a person, and run no test");
  command
    .argument("[id]", "the increment (default: the open one; with none open, those that this branch completes)")
    .option("--report <glob>", "JUnit XML to read, in place of tests.reports; may be repeated", repeated)
    .option("--no-run", "read the reports of a run that has happened")
    .option("--range <BASE..TIP>", "verify the increments that a change completes, as CI should")
    .addOption(manual.conflicts(["report", "range"]))
    .option("--note <text>", "with --manual: what was checked, and how");
  respond<Options, [string | undefined]>(addDryRun(command), EXAMPLES, (call, id) => {
    const { manual, note, range } = call.options;
    if (manual !== undefined) return verifyManually(call, id, manual);
    if (note !== undefined) throw badInput("usage", "--note goes only with --manual.", { fix: EXAMPLES[1] });
    if (id !== undefined && range !== undefined) {
      throw badInput("usage", "An ID and --range exclude each other.", { fix: "Leave one out." });
    }
    return verifyByTests(call, id);
  });
}

async function verifyManually(call: Call<Options>, id: string | undefined, criterion: string): Promise<Reply> {
  const { name, email } = await currentAuthor(call.repo);
  const check = { author: `${name} <${email}>`, note: call.options.note ?? "" };
  // `0007/AC-US1-01` names its increment.
  const [, qualifier, local = criterion] = /^(?!US\d)(.+)\/([^/]+)$/i.exec(criterion) ?? [];
  return act(
    call,
    async (project) => {
      const increment = await findIncrement(project, id ?? qualifier);
      if (qualifier !== undefined && (await findIncrement(project, qualifier)).path !== increment.path) {
        throw badInput("usage", `${criterion} is not a criterion of ${increment.id}.`, { fix: "Name one increment." });
      }
      const recorded = await recordManualCheck(project, increment, { ...check, criterion: local });
      return { edits: recorded.edits, result: recorded };
    },
    ({ result }) => ({ ...describe([result]), text: describeManualCheck(result) }),
  );
}

/** A refused `sw done` records nothing, so a criterion that shows as untested here may well have a passing test. */
function describeManualCheck(recorded: Recorded): string[] {
  const note = dim(
    `No test was run. To bring the other results up to date:  sw verify ${shellQuote(recorded.increment.id)}`,
  );
  return recorded.proof.every(isProven) ? resultLines(recorded) : [...resultLines(recorded), note];
}

const resultLines = ({ increment, proof }: Recorded): string[] =>
  section(`${increment.id}: ${countProven(proof)}`, proofLines(proof));

async function chooseIncrements(
  { repo, options }: Call<Options>,
  project: Project,
  id?: string,
): Promise<LoadedIncrement[]> {
  const isOneMeant = id !== undefined || (options.range === undefined && (await openIncrements(project)).length > 0);
  if (isOneMeant) return [await findIncrement(project, id)];
  const paths = await incrementsToProve(await openSides(repo, options.range));
  return collect(paths, (path) => findIncrement(project, path));
}

async function verifyByTests(call: Call<Options>, id: string | undefined): Promise<Reply> {
  const { repo, options } = call;
  const project = await currentProject(repo);
  const increments = await chooseIncrements(call, project, id);
  const globs = options.report ?? project.config.tests.reports;
  const command = options.run ? project.config.verify : undefined;
  if (globs.length === 0 && command === undefined) throw badInput("usage", NO_GLOBS.message, { fix: NO_GLOBS.fix });
  const job = command === undefined ? undefined : verifyJob(repo.root, command, { closing: false });
  const run = job && !options.dryRun ? () => showAndRun(job, options.json === true) : undefined;
  const places = { root: repo.root, globs, cwd: options.report && process.cwd() };
  const { results, trustworthy, findings } = await runTests(project, places, run);
  const { result: recorded, edits } = await perform(
    repo,
    async (now) => {
      const result = await collect(increments, (increment) => recordTests(now, increment, results));
      const confirmations = await recordConfirmations(now, results.confirmations);
      return { result, edits: trustworthy ? [...result.flatMap((each) => each.edits), ...confirmations] : [] };
    },
    options,
  );

  const unproven =
    trustworthy && project.config.tests.required ? recorded.flatMap((each) => unprovenFindings(project, each)) : [];
  const reply = {
    ...describe(recorded, results, trustworthy),
    findings: [...findings, ...increments.flatMap(results.doubtsAbout), ...unproven],
  };
  return withEdits(
    job && options.dryRun ? withoutRunning(reply, job.command, trustworthy) : reply,
    edits,
    options.dryRun,
  );
}

/** A dry run writes nothing, and tests would. So it shows what the reports on disk say, and fails over none of it. */
function withoutRunning(reply: Reply, command: string, hasReports: boolean): Reply {
  const preview = [`It would first run: ${command}`];
  if (!hasReports) return { data: reply.data, preview };
  const findings = reply.findings?.map((each): Finding => ({ ...each, severity: "warning" }));
  return { ...reply, findings, preview: [...preview, "The reports on disk say:", ...(reply.text ?? [])] };
}

/** Open work is expected to lack proof. Completed work is not, and this is how CI holds it to that. */
function unprovenFindings({ config }: Project, { increment, proof }: Recorded): Finding[] {
  const severity = levelOf(config, "criterion-unproven");
  if (severity === "off" || !claimsCompletion(increment)) return [];
  // A failed test has its own finding.
  const unfailed = proof.filter(({ result }) => result !== "failed");
  return unprovenErrors(increment, unfailed).map((each) => ({ ...each, severity }));
}

function describeIncrement(recorded: Recorded): string[] {
  const { increment, proof } = recorded;
  if (proof.length === 0) return [`${increment.id} has no criteria.`];
  const lines = resultLines(recorded);
  const untested = proof.find((each) => !isProven(each) && each.tests.length === 0);
  if (!untested) return lines;
  const manual = `sw verify ${shellQuote(handleOf(increment))} --manual ${shellQuote(untested.id)} --note "HOW"`;
  return [...lines, dim(`Put ${qualifiedId(increment, untested.id)} in a test's name, or record a check:  ${manual}`)];
}

function describe(recorded: Recorded[], results?: TestResults, written = true): Reply {
  const confirmations = (results?.confirmations ?? []).map(({ id, title, tests }) => ({
    id,
    title,
    result: combineResults(tests),
    tests: tests.map(({ name }) => name),
  }));
  const [only] = recorded.length === 1 ? recorded : [];
  const criteria = recorded.flatMap(({ increment, proof }) =>
    proof.map((each) => ({ ...summarizeProof(each), increment: increment.id })),
  );
  const hasTests = recorded.some(({ proof }) => proof.some(({ tests }) => tests.length > 0));
  const text = paragraphs(
    ...(written || hasTests ? recorded.map(describeIncrement) : []),
    section("Decisions and requirements", testedLines(confirmations)),
    recorded.length === 0 ? ["No increment is open or newly completed, so no criterion was verified."] : [],
    written ? [] : ["Nothing was put on record."],
  );
  return {
    data: { increment: only ? summarize(only.increment) : null, criteria, confirmations },
    text,
    preview: text,
    brief: true,
  };
}
