import { delimiter } from "node:path";
import { error, type Finding, formatFixOptions, warning } from "../../base/lib/findings.js";
import type { Hook, HookName } from "../../base/project/config/lifecycle-schema.js";
import type { Plugin } from "../../base/project/plugins/manifest.js";
import { pluginsOf } from "../../base/project/plugins/plugins.js";
import type { Project } from "../../base/project/project.js";
import type { LifecycleEvent } from "./events.js";
import { type Failure, type Run, runCommand } from "./run-command.js";

/** The roots of the repositories whose hooks led to this process. */
const CALLERS = "SPECWARDEN_LIFECYCLE";

export interface SourcedHook extends Hook {
  plugin?: Plugin;
}

/** A command that is due. */
export interface Job extends Omit<Run, "capture"> {
  name: HookName | "verify";
  plugin?: string;
  toFinding(failure: Failure): Finding;
}

/** The configuration's hooks, then each plugin's. None if a hook started this command, which would recurse. */
export async function hooksOf(project: Project, root: string): Promise<{ hooks: SourcedHook[]; problems: Finding[] }> {
  const callers = `${delimiter}${process.env[CALLERS]}${delimiter}`;
  if (callers.includes(`${delimiter}${root}${delimiter}`)) return { hooks: [], problems: [] };
  const { plugins, problems } = await pluginsOf(project);
  const added = plugins.flatMap((plugin) => plugin.hooks.map((hook) => ({ ...hook, plugin })));
  return { hooks: [...project.config.lifecycle, ...added], problems };
}

export const verifyJob = (root: string, command: string, { closing }: { closing: boolean }): Job => ({
  name: "verify",
  command,
  cwd: root,
  toFinding({ how, output }) {
    const message = [`The verify command ${how}${closing ? ", so nothing was closed" : ""}.`, ...output].join("\n");
    const fix = formatFixOptions(["Mend what it reports, until this passes", command]);
    return error(closing ? "increment-unfinished" : "verify-failed", message, { fix });
  },
});

export function hookJobs(
  root: string,
  hooks: SourcedHook[],
  when: "before" | "after",
  events: LifecycleEvent[],
): Job[] {
  const callers = [process.env[CALLERS], root].filter(Boolean).join(delimiter);
  return events.flatMap(({ moment, details }) =>
    hooks
      .filter(({ name }) => name === `${when}${moment}`)
      .map((hook) => ({
        ...hook,
        plugin: hook.plugin?.source,
        cwd: root,
        input: `${JSON.stringify({ event: hook.name, root, ...details })}\n`,
        env: { ...process.env, [CALLERS]: callers, SPECWARDEN_PLUGIN_DIR: hook.plugin?.folder },
        toFinding: (failure) => hookFailure(hook, when, failure),
      })),
  );
}

function hookFailure(
  { name, command, plugin }: SourcedHook,
  when: string,
  { how, output, timedOut }: Failure,
): Finding {
  const outcome = when === "before" ? ", so nothing was changed." : ". What came before it is done and stays.";
  const message = [`The ${name} command${plugin ? ` of ${plugin.source}` : ""} ${how}${outcome}`, ...output].join("\n");
  const where = plugin ? "the plugin's manifest" : "the configuration";
  const fix = timedOut
    ? formatFixOptions([`Raise lifecycle.timeout in ${where}, or speed this up`, command])
    : formatFixOptions([`Mend what it reports, or change lifecycle.${name} in ${where}`, command]);
  return (when === "before" ? error : warning)("lifecycle-failed", message, { fix });
}

/** Undefined if it succeeds. */
export async function runJob(job: Job, capture: boolean): Promise<Finding | undefined> {
  const failure = await runCommand({ ...job, capture });
  return failure && job.toFinding(failure);
}
