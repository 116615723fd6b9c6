import { type Command, Option } from "commander";
import { plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { OVERVIEW } from "../../living/page.js";
import { planSyncWithWarnings } from "../../living/sync.js";
import { type Call, respond } from "../command.js";
import { asFailure, type Reply, show } from "../output.js";
import { stopProgress } from "../progress.js";
import { dim, tick } from "../style.js";
import { actWithHooks } from "../with-hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

interface Options extends DryRunOption {
  check?: boolean;
  watch?: boolean;
}

const UP_TO_DATE = "The living docs are up to date.";

export function define(command: Command): void {
  addDryRun(command)
    .option("--check", "write nothing; show the difference, and exit 1 if the docs are stale")
    .addOption(new Option("--watch", "rebuild after every change, until stopped").conflicts(["check", "dryRun"]));
  respond<Options>(command, ["sw sync", "sw sync --check"], (call) => {
    if (call.options.check) return check(call);
    return call.options.watch ? watch(call) : sync(call);
  });
}

/** A `repeated` sync that changes no page runs no hook, or a hook that writes a log would loop for ever. */
const sync = (call: Call<Options>, allChanged?: Set<string>, repeated = false): Promise<Reply> =>
  actWithHooks(
    call,
    planSyncWithWarnings,
    ({ result: { changed }, after }) => {
      for (const path of changed) allChanged?.add(path);
      const outcome =
        changed.length > 0 ? `Rebuilt the living docs: ${plural(changed.length, "file")} changed.` : UP_TO_DATE;
      const start = call.options.watch ? [] : [`  Start at ${after.config.living.folder}/${OVERVIEW}`];
      return { data: { changed }, brief: true, text: [tick(outcome), ...start] };
    },
    ({ result: { changed } }) => (repeated && changed.length === 0 ? {} : { synced: changed }),
  );

async function check({ repo }: Call<Options>): Promise<Reply> {
  const { checkSync } = await import("../../living/check.js");
  const { changed, findings } = await checkSync(await currentProject(repo));
  return { data: { changed }, findings, text: changed.length > 0 ? [] : [tick(UP_TO_DATE)] };
}

/** With `--json` the one document comes at the end: every file that changed, and the findings of the last rebuild. */
async function watch(call: Call<Options>): Promise<Reply> {
  const { watchSources } = await import("../../living/watch.js");
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  stopProgress();
  const changed = new Set<string>();
  let last: Reply | undefined;
  const rebuild = async (): Promise<void> => {
    const hint = last ? [] : [dim("Watching for changes. Stop with Ctrl+C.")];
    last = await sync(call, changed, last !== undefined).catch(
      (cause): Reply => ({ findings: asFailure(cause).findings }),
    );
    if (!call.options.json) show({ ...last, text: [...(last.text ?? []), ...hint] }, false);
  };
  await watchSources(call.repo, rebuild, stop.signal);
  return { data: { changed: [...changed].sort() }, findings: last?.findings, raw: "" };
}
