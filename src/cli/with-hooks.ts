import { currentProject } from "../base/project/current.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import type { Performed } from "../guard/perform.js";
import type { LifecycleChange } from "../work/lifecycle/events.js";
import type { Call } from "./command.js";
import type { Reply } from "./output.js";
import { act, type DryRunOption } from "./writing.js";

/** Like `act`, with the lifecycle hooks for what is `happening`. The increment that it `completes` is verified first. */
export async function actWithHooks<T>(
  call: Call<DryRunOption>,
  action: (project: Project) => Promise<Plan<T>>,
  report: (done: Performed<T>) => Reply | Promise<Reply>,
  happening: (done: Performed<T>) => LifecycleChange,
  completes?: (project: Project) => Promise<LoadedIncrement | undefined>,
): Promise<Reply> {
  const project = await currentProject(call.repo);
  const { lifecycle, plugins, verify, tests } = project.config;
  const verifies = completes && (verify !== undefined || tests.reports.length > 0);
  if (!verifies && lifecycle.length + plugins.length === 0) return act(call, action, report);
  const toVerify = verifies ? await completes(project) : undefined;
  const { actBetweenCommands } = await import("./user-commands.js");
  return actBetweenCommands({ project, toVerify }, call, action, report, happening);
}
