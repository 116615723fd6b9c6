import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { planResume } from "../../work/start.js";
import { respond } from "../command.js";
import { incrementAt, whatNext } from "../increment-replies.js";
import { tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  addDryRun(command.argument("[id]", "the increment (default: the only paused one)"));
  respond<DryRunOption, [string | undefined]>(command, ["sw resume"], (call, id) =>
    act(
      call,
      (project) => planResume(project, id),
      async ({ after, result, edits }) => {
        const increment = await incrementAt(after, result);
        const said = edits.length > 0 ? `Resumed ${increment.id}` : `${increment.id} is active already`;
        return { data: { increment: summarize(increment) }, text: [tick(said), await whatNext(after, increment)] };
      },
    ),
  );
}
