import type { Command } from "commander";
import { runChecks } from "../../setup/doctor/doctor.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { doctorTable, summarizeOutcome } from "../replies/doctor.js";
import { withSteps } from "../replies/hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

interface Options extends DryRunOption {
  fix?: boolean;
}

export function define(command: Command): void {
  addDryRun(command.option("--fix", "repair what is safe to repair"));
  respond(command, ["sw doctor", "sw doctor --fix --dry-run"], doctor);
}

async function doctor({ repo, options: { fix, dryRun } }: Call<Options>): Promise<Reply> {
  const mode = fix ? "fix" : "look";
  const outcomes = await runChecks(repo, dryRun ? "dry-run" : mode);
  const findings = outcomes.flatMap(({ problems, repair }) => [
    // Every command reports an interrupted write already.
    ...problems.filter(({ rule }) => rule !== "interrupted"),
    ...(repair?.findings ?? []),
  ]);
  const table = doctorTable(outcomes, !fix && !dryRun);
  const edits = outcomes.flatMap(({ repair }) => repair?.edits ?? []);
  const steps = outcomes.flatMap(({ repair }) => repair?.steps ?? []);
  const data = { checks: outcomes.map(summarizeOutcome) };
  const reply = withSteps(repo, { data, findings, brief: true, text: table }, edits, steps, dryRun);
  return dryRun ? { ...reply, text: [...table, "", ...(reply.text ?? [])] } : reply;
}
