import { type Command, Option } from "commander";
import { syncProfiles } from "../../trackers/sync/profiles.js";
import type { SyncOptions } from "../../trackers/sync/work.js";
import type { Timing } from "../../trackers/transport/transport.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { reportProgress, stopProgress } from "../progress.js";
import { trackerText } from "../replies/tracker.js";
import { nextStep } from "../style.js";
import { defineImport } from "../tracker-import.js";
import { addDryRun } from "../writing.js";

type Mode = NonNullable<SyncOptions["mode"]>;
type Options = Pick<SyncOptions, "prefer" | "dryRun" | "createAgain"> & { profile?: string };

const MODES: [mode: Mode, summary: string, examples: string[]][] = [
  ["status", "Check the sign-in and the set-up, and show what differs", ["sw tracker status"]],
  ["push", "Send what changed here, and create the missing items", ["sw tracker push 7 --dry-run"]],
  ["pull", "Bring in the titles, states and ticks that changed there", ["sw tracker pull"]],
  ["sync", "Pull, then push", ["sw tracker sync", "sw tracker sync 7 --prefer remote"]],
];

export function define(command: Command): void {
  command.addHelpText("after", "\nExample:\n  sw tracker status");
  for (const [mode, summary, examples] of MODES) {
    const sub = command
      .command(`${mode} [id...]`)
      .description(summary)
      .option("--profile <name>", "the entry of sync.profiles to use")
      .addOption(new Option("--prefer <side>", "the side that wins a conflict").choices(["local", "remote"]));
    if (mode !== "status") addDryRun(sub);
    if (mode === "push" || mode === "sync") {
      sub.option("--create-again", "create an item whose earlier create is unaccounted for, or that has gone");
    }
    respond(sub, examples, (call: Call<Options>, ids: string[]) => run(call, mode, ids));
  }
  defineImport(command, paceFor);
}

function sayWhyWaiting(message: string): void {
  stopProgress();
  process.stderr.write(`${message}\n`);
}

const paceFor = (json?: boolean): Timing => (json ? {} : { progress: sayWhyWaiting });

async function run({ repo, options }: Call<Options>, mode: Mode, ids: string[]): Promise<Reply> {
  const request = { ...options, mode, ids, progress: reportProgress };
  const { trackers, findings } = await syncProfiles(repo, request, process.env, paceFor(options.json));
  const dryRun = options.dryRun === true;
  const planned = dryRun || mode === "status";
  const text = trackers.flatMap((each, at) => (at > 0 ? [""] : []).concat(trackerText(each, planned)));
  const canGo = trackers.some(({ changes }) => changes.some(({ action }) => !["conflict", "refused"].includes(action)));
  if (dryRun) text.unshift("Dry run. Nothing is written on either side.");
  else if (planned && canGo) text.push("", nextStep("sw tracker sync"));
  return { data: { ...(mode !== "status" && { dryRun }), trackers }, findings, text };
}
