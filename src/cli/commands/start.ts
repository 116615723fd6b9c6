import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { gitContextOf } from "../../work/git-context.js";
import type { ForceFlags } from "../../work/open/request.js";
import { planStart } from "../../work/start.js";
import { respond } from "../command.js";
import { addForceOptions, describeSideEffects, incrementAt, whatNext } from "../increment-replies.js";
import { tick } from "../style.js";
import { actWithHooks } from "../with-hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw start 7", 'sw start 7 --force --reason "The release waits for it"'];

export function define(command: Command): void {
  addDryRun(addForceOptions(command.argument("[id]", "the increment (default: the only one in the backlog)")));
  respond<ForceFlags & DryRunOption, [string | undefined]>(command, EXAMPLES, (call, id) =>
    actWithHooks(
      call,
      (project) => planStart(project, gitContextOf(call.repo), id, call.options),
      async (done) => {
        const increment = await incrementAt(done.after, done.result);
        const said = done.edits.length > 0 ? `Started ${increment.id}` : `${increment.id} is active already`;
        const text = [tick(said), ...describeSideEffects(done), await whatNext(done.after, increment)];
        return { data: { increment: summarize(increment) }, text };
      },
      ({ result, edits }) => (edits.length > 0 ? { started: result } : {}),
    ),
  );
}
