import { type Finding, isError, SpecwardenError } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { type Performed, perform } from "../guard/perform.js";
import { eventsOf, type LifecycleChange } from "../work/lifecycle/events.js";
import { hookJobs, hooksOf, type Job } from "../work/lifecycle/jobs.js";
import type { Call } from "./command.js";
import type { Reply } from "./output.js";
import { showAndRun } from "./run-job.js";
import { dim } from "./style.js";
import { prepareVerification } from "./verified-close.js";
import { act, type DryRunOption } from "./writing.js";

/** Runs the user's commands on both sides of `act`, so that none of them holds the lock. */
export async function actBetweenCommands<T>(
  { project, toVerify }: { project: Project; toVerify: LoadedIncrement | undefined },
  call: Call<DryRunOption>,
  action: (project: Project) => Promise<Plan<T>>,
  report: (done: Performed<T>) => Reply | Promise<Reply>,
  happening: (done: Performed<T>) => LifecycleChange,
): Promise<Reply> {
  const { repo, options } = call;
  const { hooks, problems } = await hooksOf(project, repo.root);

  const json = options.json === true;
  const verification = toVerify && (await prepareVerification(call, project, toVerify));

  let before: Job[] = [];
  let verified = action;
  if (verification || hooks.some(({ name }) => name.startsWith("before"))) {
    // A dry run comes first, so that nobody waits for a test suite only to hear of an open task.
    const planned = await perform(repo, verification?.assume(action) ?? action, { dryRun: true });
    before = hookJobs(repo.root, hooks, "before", await eventsOf(happening(planned), planned, project));
    if (verification) verified = await verification.run(action, planned.after);
    if (!options.dryRun) await runAll(before, json);
  }

  let after: Job[] = [];
  const reply = await act(call, verified, async (done) => {
    after = hookJobs(repo.root, hooks, "after", await eventsOf(happening(done), done));
    return report(done);
  });
  const failures = options.dryRun ? [] : await runAll(after, json);
  // These go first, since a brief reply shows only so many warnings.
  const withFailures = { ...reply, findings: [...failures, ...problems, ...(reply.findings ?? [])] };
  return options.dryRun
    ? withCommandsListed(withFailures, verification?.job ? [verification.job, ...before] : before, after)
    : withFailures;
}

/** Throws at the first error, and returns the warnings. */
async function runAll(jobs: Job[], json: boolean): Promise<Finding[]> {
  const warnings: Finding[] = [];
  for (const job of jobs) {
    const finding = await showAndRun(job, json);
    if (finding && isError(finding)) throw new SpecwardenError([finding], 1);
    if (finding) warnings.push(finding);
  }
  return warnings;
}

function withCommandsListed(reply: Reply, before: Job[], after: Job[]): Reply {
  const line = (when: string, { name, command, plugin }: Job): string =>
    `It would ${when} run: ${command}${dim(`  (${name}${plugin ? ` of ${plugin}` : ""})`)}`;
  const commands = [...before, ...after].map(({ name, command, plugin }) => ({
    name,
    command,
    plugin: plugin ?? null,
  }));
  return {
    ...reply,
    data: { ...reply.data, commands },
    text: [...(reply.text ?? []), ...before.map((job) => line("first", job)), ...after.map((job) => line("then", job))],
  };
}
