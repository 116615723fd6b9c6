import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { planAssign } from "../../work/owners.js";
import { respond } from "../command.js";
import { incrementAt } from "../increment-replies.js";
import { tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  command.argument("<id>", "the increment").argument("[owner]", "an e-mail address (default: yours)");
  const examples = ["sw assign 7", "sw assign 7 dev@example.com"];
  respond<DryRunOption, [string, string | undefined]>(addDryRun(command), examples, (call, id, owner) =>
    act(
      call,
      (project) => planAssign(project, id, owner),
      async ({ after, result, edits }) => {
        const increment = summarize(await incrementAt(after, result));
        const text = [tick(`${increment.id} ${edits.length > 0 ? "now" : "already"} belongs to ${increment.owner}`)];
        return { data: { increment }, text };
      },
    ),
  );
}
