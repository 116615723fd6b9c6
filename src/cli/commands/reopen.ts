import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { gitContextOf } from "../../work/git-context.js";
import type { ForceFlags } from "../../work/open/request.js";
import { planReopen } from "../../work/reopen.js";
import { respond } from "../command.js";
import { addForceOptions, describeSideEffects, incrementAt, whatNext } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw reopen 7", 'sw reopen 7 --force --reason "Review asked for a change"'];

export function define(command: Command): void {
  addDryRun(addForceOptions(command.argument("<id>", "the completed or abandoned increment")));
  respond<ForceFlags & DryRunOption, [string]>(command, EXAMPLES, (call, id) =>
    act(
      call,
      (project) => planReopen(project, gitContextOf(call.repo), id, call.options),
      async (done) => {
        const increment = await incrementAt(done.after, done.result);
        const text = [tick(done.edits.length > 0 ? `Reopened ${increment.id}` : `${increment.id} is active already`)];
        if (increment.metadata.folded) text.push(dim("  Edit its deltas freely: sw done folds the difference."));
        text.push(...describeSideEffects(done), await whatNext(done.after, increment));
        return { data: { increment: summarize(increment) }, text };
      },
    ),
  );
}
