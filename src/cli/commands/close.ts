import type { Command } from "commander";
import { plural } from "../../base/lib/findings.js";
import type { Increment } from "../../base/lib/types.js";
import { summarize } from "../../documents/increments/increments.js";
import { type CloseFlags, closureFrom, planClose, requireClosure } from "../../work/close/close.js";
import { gitContextOf } from "../../work/git-context.js";
import { respond } from "../command.js";
import { describeSideEffects, incrementAt, whatNext } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { actWithHooks } from "../with-hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = [
  'sw close --move --reason "The rest waits for the new API"',
  'sw close 7 --abandon --reason "Not needed"',
];

const describeMove = ({ id, tasks, criteria }: Increment): string =>
  `Moved ${plural(tasks.total, "task")} and ${plural(criteria.total, "criterion", "criteria")} to ${id}, in the backlog`;

const describeCounts = ({ tasks: { done, total, skipped } }: Increment): string =>
  `${done} of ${plural(total, "task")} done${skipped > 0 ? `, ${skipped} skipped` : ""}`;

export function define(command: Command): void {
  command
    .argument("[id]", "the increment (default: the open one, else the active one, else yours)")
    .option("--move", "complete it, and move the open tasks to a new increment in the backlog")
    .option("--cut", "complete it, and mark the open tasks as skipped")
    .option("--abandon", "give it up, and leave the open tasks as they are")
    .option("--reason <text>", "why; it goes on the record");
  respond<CloseFlags & DryRunOption, [string | undefined]>(addDryRun(command), EXAMPLES, async (call, id) => {
    const given = closureFrom(call.options);
    const asks = !(given.kind && given.reason) && !call.options.json && process.stdin.isTTY && process.stdout.isTTY;
    const asked = asks ? await (await import("../close-menu.js")).askHowToClose(call.repo, id, given) : given;
    const closure = requireClosure(asked, id);
    return actWithHooks(
      call,
      (project) => planClose(project, gitContextOf(call.repo), id, closure),
      async (done) => {
        const increment = summarize(await incrementAt(done.after, done.result.closed));
        const movedTo = done.result.movedTo ? summarize(await incrementAt(done.after, done.result.movedTo)) : null;
        const text = [
          tick(`${closure.kind === "abandon" ? "Abandoned" : "Closed"} ${increment.id}`),
          dim(`  ${movedTo ? describeMove(movedTo) : describeCounts(increment)}`),
          ...describeSideEffects(done),
          await whatNext(done.after),
        ];
        return { data: { increment, movedTo }, text, brief: true };
      },
      ({ result }) => ({ closed: result.closed, closure }),
    );
  });
}
