import { type Finding, isError, SpecwardenError } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { type Performed, perform } from "../guard/perform.js";
import { eventsOf, type LifecycleChange } from "../work/lifecycle/events.js";
import { hookJobs, hooksOf, type Job, runJob, verifyJob } from "../work/lifecycle/jobs.js";
import type { Call } from "./command.js";
import { type Reply, show } from "./output.js";
import { stopProgress } from "./progress.js";
import { dim } from "./style.js";
import { act, type DryRunOption } from "./writing.js";

/** Runs the user's commands on both sides of `act`, so that none of them holds the lock. */
export async function actBetweenCommands<T>(
  { project, verify }: { project: Project; verify: string | undefined },
  call: Call<DryRunOption>,
  action: (project: Project) => Promise<Plan<T>>,
  report: (done: Performed<T>) => Reply | Promise<Reply>,
  happening: (done: Performed<T>) => LifecycleChange,
): Promise<Reply> {
  const { repo, options } = call;
  const { hooks, problems } = await hooksOf(project, repo.root);

  async function dueBefore(planned: Performed<T>): Promise<Job[]> {
    const what = happening(planned);
    const verifies = verify !== undefined && what.closed !== undefined;
    const jobs = hookJobs(repo.root, hooks, "before", await eventsOf(what, planned, project));
    return verifies ? [verifyJob(repo.root, verify), ...jobs] : jobs;
  }

  let before: Job[] = [];
  if (verify !== undefined || hooks.some(({ name }) => name.startsWith("before"))) {
    // A dry run comes first, so that nobody waits for a test suite only to hear of an open task.
    before = await dueBefore(await perform(repo, action, { dryRun: true }));
    if (!options.dryRun) await runAll(before, options.json === true);
  }

  let after: Job[] = [];
  const reply = await act(call, action, async (done) => {
    after = hookJobs(repo.root, hooks, "after", await eventsOf(happening(done), done));
    return report(done);
  });
  const failures = options.dryRun ? [] : await runAll(after, options.json === true);
  // These go first, since a brief reply shows only so many warnings.
  const withFailures = { ...reply, findings: [...failures, ...problems, ...(reply.findings ?? [])] };
  return options.dryRun ? withCommandsListed(withFailures, before, after) : withFailures;
}

/** Throws at the first error, and returns the warnings. */
async function runAll(jobs: Job[], json: boolean): Promise<Finding[]> {
  const warnings: Finding[] = [];
  for (const job of jobs) {
    stopProgress();
    if (!json) show({ text: [dim(`$ ${job.command}`)] }, false);
    const finding = await runJob(job, json);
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
