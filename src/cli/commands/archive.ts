import type { Command } from "commander";
import { collect } from "../../base/lib/collections.js";
import { summarize } from "../../documents/increments/increments.js";
import { planArchive } from "../../work/archive.js";
import { gitContextOf } from "../../work/git-context.js";
import { respond } from "../command.js";
import { describeSideEffects, incrementAt, whatNext } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  addDryRun(command.argument("[ids...]", "the increments (default: every closed one)"));
  respond<DryRunOption, [string[]]>(command, ["sw archive", "sw archive 3 4"], (call, ids) =>
    act(
      call,
      (project) => planArchive(project, gitContextOf(call.repo), ids),
      async (done) => {
        const { folders, relinked } = done.result;
        const increments = await collect(folders, async (path) => summarize(await incrementAt(done.after, path)));
        const nothing = ids.length > 0 ? "Already archived." : "No closed increment is left to archive.";
        const text = [
          ...(increments.length > 0 ? increments.map(({ id }) => tick(`Archived ${id}`)) : [nothing]),
          ...relinked.map((path) => dim(`  Links mended in ${path}`)),
          ...describeSideEffects(done),
          await whatNext(done.after),
        ];
        return { data: { increments }, text };
      },
    ),
  );
}
