import { isAbsolute, relative } from "node:path";
import type { Command } from "commander";
import { planRenumber } from "../../work/renumber/renumber.js";
import { respond } from "../command.js";
import { describeSideEffects } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw renumber .specweave/increments/0007-export", "sw renumber docs/adr/0012-use-queues.md --dry-run"];

export function define(command: Command): void {
  addDryRun(command.argument("<path>", "the increment's folder or the record's file that is to take a new number"));
  respond<DryRunOption, [string]>(command, EXAMPLES, (call, path) => {
    const { repo } = call;
    const here = relative(repo.root, process.cwd()).replaceAll("\\", "/");
    return act(
      call,
      (project) => planRenumber(repo, project, isAbsolute(path) ? relative(process.cwd(), path) : path, here),
      (done) => {
        const { from, to, updated } = done.result;
        const data = { renumbered: done.result };
        if (to === null) return { data, text: [`No collision: nothing else has the number of ${from}, so it stays.`] };
        const text = [
          tick(`Renumbered ${from} → ${to}`),
          ...updated.map((each) => dim(`  Updated ${each}`)),
          ...describeSideEffects(done),
          "Next: git add --all, then commit or continue",
        ];
        return { data, text };
      },
    );
  });
}
