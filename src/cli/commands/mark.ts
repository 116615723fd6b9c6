import type { Command } from "commander";
import { planMark } from "../../work/artifacts/mark.js";
import { gitContextOf } from "../../work/git-context.js";
import { respond } from "../command.js";
import { reportMarked } from "../replies/artifacts.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw mark EPIC-003 Active", "sw mark VISION-001 Superseded --by VISION-002"];

export function define(command: Command): void {
  addDryRun(command)
    .argument("<id>", "a planning artifact, a decision or a capability")
    .argument("<status>", "one of its kind's phases, in any case")
    .option("--by <id>", "with Superseded: what takes its place");
  respond<DryRunOption & { by?: string }, [string, string]>(command, EXAMPLES, (call, id, status) =>
    act(call, (project) => planMark(project, gitContextOf(call.repo), { ...call.options, id, status }), reportMarked),
  );
}
