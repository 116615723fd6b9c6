import { isAbsolute, relative } from "node:path";
import type { Command } from "commander";
import { planRenumber, type Renumbered } from "../../work/renumber/renumber.js";
import { respond } from "../command.js";
import { describeSideEffects } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw renumber", "sw renumber docs/adr/0012-use-queues.md --dry-run"];

function describe({ from, to, updated }: Renumbered): string[] {
  if (to === null) return [`No collision: nothing else has the number of ${from}, so it stays.`];
  return [tick(`Renumbered ${from} → ${to}`), ...updated.map((each) => dim(`  Updated ${each}`))];
}

export function define(command: Command): void {
  const help = "the increments' folders or records' files that are to take new numbers (default: every newcomer)";
  addDryRun(command.argument("[path...]", help));
  respond<DryRunOption, [string[]]>(command, EXAMPLES, (call, typed) => {
    const { repo } = call;
    const here = relative(repo.root, process.cwd()).replaceAll("\\", "/");
    const paths = typed.map((path) => (isAbsolute(path) ? relative(process.cwd(), path) : path));
    return act(
      call,
      (project) => planRenumber(repo, project, paths, here),
      (done) => {
        const { result, edits } = done;
        const text = result.length > 0 ? result.flatMap(describe) : ["No number is used twice."];
        if (edits.length > 0) text.push(...describeSideEffects(done), "Next: git add --all, then commit or continue");
        return { data: { renumbered: result[0] ?? null, all: result }, text };
      },
    );
  });
}
