import type { Command } from "commander";
import { NEW_KINDS, planNewArtifact } from "../../work/artifacts/new.js";
import { respond } from "../command.js";
import { reportCreated } from "../replies/artifacts.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = [
  'sw new vision "Reports without a spreadsheet"',
  'sw new epic "Exports" --parent VISION-001',
  'sw new capability "Report export"',
];

export function define(command: Command): void {
  addDryRun(command)
    .argument("<kind>", NEW_KINDS.join(", "))
    .argument("<title>", "what it is, in a few words")
    .option("--parent <id>", "the vision, initiative or epic that it belongs to");
  respond<DryRunOption & { parent?: string }, [string, string]>(command, EXAMPLES, (call, kind, title) =>
    act(call, (project) => planNewArtifact(call.repo, project, { ...call.options, kind, title }), reportCreated),
  );
}
