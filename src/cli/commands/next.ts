import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { nextPhases } from "../../work/close/next-phases.js";
import { gitContextOf } from "../../work/git-context.js";
import { findIncrementToComplete, type NextRequest, planNext } from "../../work/next.js";
import { respond } from "../command.js";
import { addIncrementOptions, describeSideEffects, incrementAt, whatNext } from "../increment-replies.js";
import { foldPreview, foldSummary } from "../replies/deltas.js";
import { stepLines } from "../replies/work.js";
import { tick } from "../style.js";
import { actWithHooks } from "../with-hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw next", 'sw next "Import orders" --task "Parse the file"'];

export function define(command: Command): void {
  command
    .argument("[title]", "a new increment, or one in the backlog (default: the first in the backlog)")
    .option("--from <id>", "the increment to complete (default: the open one, else the active one, else yours)")
    .option("--archive", "also move the completed increment to the archive");
  addDryRun(addIncrementOptions(command));
  respond<NextRequest & DryRunOption, [string | undefined]>(command, EXAMPLES, (call, title) =>
    actWithHooks(
      call,
      (project) => planNext(project, gitContextOf(call.repo), title, call.options),
      async (done) => {
        const { after, result } = done;
        const completed = result.completed ? await incrementAt(after, result.completed) : null;
        const started = result.started ? await incrementAt(after, result.started) : null;
        const deltas = done.folded ?? [];
        const phases = completed ? await nextPhases(after, completed) : [];
        const text = [
          ...(completed ? [tick(`Completed ${completed.id}`)] : []),
          ...foldSummary(deltas),
          ...describeSideEffects(done),
          started ? tick(`Started ${started.id}`) : "The backlog is empty, so nothing was started.",
          ...phases.flatMap(stepLines),
          await whatNext(after, started ?? undefined),
        ];
        return {
          data: {
            increment: started && summarize(started),
            completed: completed && summarize(completed),
            deltas,
            phases,
            routing: done.routing,
          },
          preview: foldPreview(deltas),
          text,
          brief: true,
        };
      },
      ({ result }) => ({ closed: result.completed, started: result.started }),
      (project) => findIncrementToComplete(project, call.options),
    ),
  );
}
