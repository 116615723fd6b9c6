import type { Command } from "commander";
import { planDone } from "../../actions/done.js";
import { surroundingsOf } from "../../actions/surroundings.js";
import { summarize } from "../../model/increments.js";
import { respond } from "../command.js";
import { foldPreview, foldSummary } from "../delta-text.js";
import { incrementAt, sideEffects, whatNext } from "../lifecycle.js";
import { dim, tick } from "../style.js";
import { actWithHooks } from "../with-hooks.js";
import { type Writes, writing } from "../writing.js";

export function define(command: Command): void {
  command.argument("[id]", "the increment (default: the only open one)");
  writing(command.option("--archive", "also move it to the archive"));
  respond<{ archive?: boolean } & Writes, [string | undefined]>(
    command,
    ["sw done", "sw done 7 --archive"],
    (call, id) =>
      actWithHooks(
        call,
        (project) => planDone(project, surroundingsOf(call.repo), id, call.options.archive),
        async (done) => {
          const increment = await incrementAt(done.after, done.result);
          const deltas = done.folded ?? [];
          const text = [
            tick(`Completed ${call.options.archive ? "and archived " : ""}${increment.id}`),
            dim(`  Summary: ${increment.path}/COMPLETION-SUMMARY.md`),
            ...foldSummary(deltas),
            ...sideEffects(done),
            await whatNext(done.after),
          ];
          return { data: { increment: summarize(increment), deltas }, text, preview: foldPreview(deltas), brief: true };
        },
        ({ result }) => ({ closed: result }),
        { verified: true },
      ),
  );
}
