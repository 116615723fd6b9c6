import type { Command } from "commander";
import { summarize } from "../../documents/increments/increments.js";
import { gitContextOf } from "../../work/git-context.js";
import { type IncRequest, planInc } from "../../work/open/inc.js";
import { respond } from "../command.js";
import {
  addForceOptions,
  addIncrementOptions,
  describeSideEffects,
  incrementAt,
  whatNext,
} from "../increment-replies.js";
import { dim, tick } from "../style.js";
import { suggest } from "../suggest.js";
import { actWithHooks } from "../with-hooks.js";
import { addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = [
  'sw inc "Export reports" --task "Write the exporter" --task "Document it"',
  'sw inc "Totals are rounded twice" --type bug --domain backend',
  'sw inc "Import orders" --backlog',
  'sw inc "Keep carts" --parent EPIC-003 --from REQ_004 REQ_005',
  'sw inc "Checkout fails" --type hotfix --force --reason "Nobody can pay"',
];

export function define(command: Command): void {
  addIncrementOptions(command.argument("<title>", "what the work is, in a few words"));
  command
    .option("--from <id...>", "requirements to start from: the spec gets their text, and each gap a task")
    .option("--parent <id>", "the vision, initiative, epic or spec that it is part of")
    .option("--depends-on <id...>", "what must be resolved first");
  addDryRun(addForceOptions(command.option("--backlog", "keep it for later; it does not count as open")));
  respond<IncRequest & DryRunOption, [string]>(command, EXAMPLES, (call, title) =>
    actWithHooks(
      call,
      (project) => planInc(project, gitContextOf(call.repo), title, call.options),
      async (done) => {
        const increment = await incrementAt(done.after, done.result);
        const { id, path } = increment;
        const { suggestions, lines } = await suggest(call.repo, done.after, { ...call.options, title });
        const text = [
          tick(call.options.backlog ? `Added ${id} to the backlog` : `Opened ${id}`),
          dim(`  Describe it in ${path}/spec.md`),
          ...describeSideEffects(done),
          ...lines,
          await whatNext(done.after, increment),
        ];
        return { data: { increment: summarize(increment), routing: done.routing, suggestions }, preview: lines, text };
      },
      ({ result }) => (call.options.backlog ? {} : { started: result }),
    ),
  );
}
