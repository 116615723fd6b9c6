import type { Command } from "commander";
import { findIncrement, type LoadedIncrement, summarize } from "../../documents/increments/increments.js";
import { layoutOf } from "../../documents/increments/layouts/table.js";
import { planDone } from "../../work/close/done.js";
import { nextPhases } from "../../work/close/next-phases.js";
import { gitContextOf } from "../../work/git-context.js";
import { respond } from "../command.js";
import { describeDeferredDocs, describeSideEffects, incrementAt, whatNext } from "../increment-replies.js";
import { foldPreview, foldSummary } from "../replies/deltas.js";
import { stepLines } from "../replies/work.js";
import { dim, tick } from "../style.js";
import { actWithHooks } from "../with-hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  command.argument("[id]", "the increment (default: the open one, else the active one, else yours)");
  addDryRun(command.option("--archive", "also move it to the archive"));
  respond<{ archive?: boolean } & DryRunOption, [string | undefined]>(
    command,
    ["sw done", "sw done 7 --archive"],
    (call, id) =>
      actWithHooks(
        call,
        (project) => planDone(project, gitContextOf(call.repo), id, call.options.archive),
        async (done) => {
          const increment = await incrementAt(done.after, done.result);
          const deltas = done.folded ?? [];
          const phases = await nextPhases(done.after, increment);
          const text = [
            ...outcomeLines(increment),
            ...foldSummary(deltas),
            ...describeSideEffects(done),
            ...(await describeDeferredDocs(done)),
            ...phases.flatMap(stepLines),
            await whatNext(done.after),
          ];
          return {
            data: { increment: summarize(increment), deltas, phases },
            text,
            preview: foldPreview(deltas),
            brief: true,
          };
        },
        ({ result }) => ({ closed: result }),
        (project) => findIncrement(project, id),
      ),
  );
}

function outcomeLines(increment: LoadedIncrement): string[] {
  const { id, slug, path, shelf } = increment;
  const layout = layoutOf(increment);
  if (layout?.closedBy === "boxes") return [tick(`${id} is complete: no task is left open`)];
  if (layout) return [tick(`Completed and archived ${slug}`), dim(`  Moved to ${path}/`)];
  return [
    tick(`Completed ${shelf === "_archive" ? "and archived " : ""}${id}`),
    dim(`  Summary: ${path}/COMPLETION-SUMMARY.md`),
  ];
}
