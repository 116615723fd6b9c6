import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { planPause } from "../../work/start.js";
import { respond } from "../command.js";
import { incrementAt, whatNext } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ['sw pause --reason "Waiting for the payment provider"'];

export function define(command: Command): void {
  command.argument("[id]", "the increment (default: the open one, else the active one, else yours)");
  addDryRun(command.option("--reason <text>", "what it waits for"));
  respond<{ reason?: string } & DryRunOption, [string | undefined]>(command, EXAMPLES, (call, id) =>
    act(
      call,
      (project) => planPause(project, id, call.options.reason),
      async ({ after, result, edits }) => {
        const increment = await incrementAt(after, result);
        const text = [
          tick(edits.length > 0 ? `Paused ${increment.id}` : `${increment.id} is paused already`),
          dim("  It still counts as open. To make room for other work, use sw close."),
          await whatNext(after, increment),
        ];
        return { data: { increment: summarize(increment) }, text };
      },
    ),
  );
}
