import { currentProject } from "../base/project/current.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import type { Performed } from "../guard/perform.js";
import type { LifecycleChange } from "../work/lifecycle/events.js";
import type { Call } from "./command.js";
import type { Reply } from "./output.js";
import { act, type DryRunOption } from "./writing.js";

/** Like `act`, with the user's commands for what is `happening`: `verify` and the lifecycle hooks. */
export async function actWithHooks<T>(
  call: Call<DryRunOption>,
  action: (project: Project) => Promise<Plan<T>>,
  report: (done: Performed<T>) => Reply | Promise<Reply>,
  happening: (done: Performed<T>) => LifecycleChange,
  { verified = false } = {},
): Promise<Reply> {
  const project = await currentProject(call.repo);
  const { lifecycle, plugins } = project.config;
  const verify = verified ? project.config.verify : undefined;
  if (verify === undefined && lifecycle.length + plugins.length === 0) return act(call, action, report);
  return (await import("./user-commands.js")).actBetweenCommands({ project, verify }, call, action, report, happening);
}
