import type { Command } from "commander";
import { pathFrom } from "../../base/lib/paths.js";
import { perform } from "../../guard/perform.js";
import { packageVersion } from "../../package.js";
import { hooksMissing } from "../../setup/hooks/status.js";
import { planHookUpdate } from "../../setup/hooks/update.js";
import { applySteps } from "../../setup/steps.js";
import { planUpdate } from "../../setup/update.js";
import type { FileUpdate } from "../../setup/update-file.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { withSteps } from "../replies/hooks.js";
import { columns, dim, tick } from "../style.js";
import { addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  respond(addDryRun(command), ["sw update --dry-run", "sw update"], update);
}

const REMARKS: Partial<Record<FileUpdate["status"], string>> = {
  merged: " (your changes are kept)",
  deleted: " (left out; `sw init` brings it back)",
  unmanaged: " (yours, so left alone)",
};

async function update({ repo, options: { dryRun } }: Call<DryRunOption>): Promise<Reply> {
  const { edits, findings, result } = repo.bare
    ? { edits: [], findings: [], result: [] }
    : await perform(repo, (project) => planUpdate(repo, project), { dryRun, opening: "any" });
  const { steps, backup } = await planHookUpdate(repo);
  if (!dryRun) await applySteps(repo, steps);
  const missing = await hooksMissing(repo);
  const version = packageVersion();
  const hooks = { updated: steps.length > 0, backup: backup && pathFrom(repo.root, backup) };
  const text = [
    tick(`${edits.length + steps.length > 0 ? "Updated to" : "Nothing to update for"} Specwarden ${version}`),
    ...columns(
      result
        .filter(({ status }) => status !== "current")
        .map(({ path, status }) => [dim(`  ${status}`), path + (REMARKS[status] ?? "")]),
    ),
    ...(hooks.backup ? [`The hooks were rewritten. Their earlier text is in ${hooks.backup}.`] : []),
    ...(edits.length > 0 ? ["", "Review the changes and commit them."] : []),
  ];
  const reply = {
    data: { version, files: result, hooks },
    findings: missing ? [...findings, missing] : findings,
    text,
  };
  return withSteps(repo, reply, edits, steps, dryRun);
}
