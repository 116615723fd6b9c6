import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { planRename } from "../../work/rename.js";
import { respond } from "../command.js";
import { describeSideEffects, incrementAt } from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ['sw rename 7 "Export invoices"', 'sw rename 7 "Export invoices as CSV" --slug invoice-export'];

export function define(command: Command): void {
  addDryRun(command)
    .argument("<id>", "the increment")
    .argument("<title>", "its new title")
    .option("--slug <slug>", "the folder's name after the number (default: from the title)");
  respond<DryRunOption & { slug?: string }, [string, string]>(command, EXAMPLES, (call, id, title) =>
    act(
      call,
      (project) => planRename(call.repo, project, { id, title, slug: call.options.slug }),
      async (done) => {
        const { from, to, updated } = done.result;
        const increment = await incrementAt(done.after, to);
        const text = [
          tick(from === to ? `${increment.id} is titled "${increment.title}"` : `Renamed ${from} → ${to}`),
          ...updated.map((each) => dim(`  Updated ${each}`)),
          ...describeSideEffects(done),
        ];
        return { data: { increment: summarize(increment), updated }, text };
      },
    ),
  );
}
