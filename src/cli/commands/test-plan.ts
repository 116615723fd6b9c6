import { type Command, Option } from "commander";
import { listFiles } from "../../base/git/files.js";
import { plural } from "../../base/lib/findings.js";
import { summarize } from "../../documents/increments/increments.js";
import { numberOf } from "../../documents/increments/trailers.js";
import { KINDS } from "../../work/test-plan/levels.js";
import { type Planned, planTests, type TestPlanRequest } from "../../work/test-plan/plan.js";
import { MIX_HEAD, mixRows, stackText } from "../../work/test-plan/report.js";
import { respond } from "../command.js";
import { columns, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw test-plan", "sw test-plan 7 --kind spa --dry-run"];
const MOST_GAPS = 10;

export function define(command: Command): void {
  const kind = new Option("--kind <kind>", "the kind of product, in place of the detected one; tests.md remembers it");
  command
    .argument("[id]", "the increment; by default, the only open one")
    .addOption(kind.choices([...Object.keys(KINDS), "auto"]));
  respond<Pick<TestPlanRequest, "kind"> & DryRunOption, [string | undefined]>(
    addDryRun(command),
    EXAMPLES,
    (call, id) =>
      act(
        call,
        async (project) => planTests(project, { id, kind: call.options.kind, paths: await listFiles(call.repo) }),
        ({ result, edits }) => {
          const { path, cases, added } = result;
          const said =
            edits.length > 0
              ? `Wrote ${path}: ${plural(cases.length, "case")}, ${added.length} new`
              : `${path} is up to date`;
          const preview = overview(result);
          return {
            data: { ...result, increment: summarize(result.increment) },
            text: [tick(said), ...preview],
            preview,
          };
        },
      ),
  );
}

function overview({ increment, stack, mix, gaps, cases }: Planned): string[] {
  const lines = ["", `Stack: ${stackText(stack)}`, ...columns([MIX_HEAD, ...mixRows(mix)]).map((row) => `  ${row}`)];
  const obsolete = cases.filter((each) => each.obsolete).map(({ id }) => id);
  if (obsolete.length > 0) lines.push("", `Kept, though the criterion is gone: ${obsolete.join(", ")}`);
  if (gaps.length === 0) return lines;
  const more = gaps.length > MOST_GAPS ? ` and ${gaps.length - MOST_GAPS} more` : "";
  return lines.concat(
    "",
    `No test names ${gaps.slice(0, MOST_GAPS).join(", ")}${more}.`,
    `To link one, put ${numberOf(increment)}/${gaps[0]} in its title or in a comment.`,
  );
}
