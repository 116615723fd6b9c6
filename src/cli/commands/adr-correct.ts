import type { Command } from "commander";
import { collect, unique } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import { describeChanges } from "../../documents/decisions/corrections/corrections.js";
import { findDecision } from "../../documents/decisions/decisions.js";
import { findNeed, meansNeed } from "../../documents/needs/actions/find.js";
import { needsDecisions } from "../../documents/needs/decisions.js";
import { planCorrect } from "../../guard/correct.js";
import { respond } from "../command.js";
import { nextStep, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

/** What the guard calls the record that was typed: its path, or a directive's ID. */
async function subjectOf(project: Project, typed: string): Promise<string> {
  if (await meansNeed(project, typed)) return findNeed(await needsDecisions(project), typed, "decision").id;
  return (await findDecision(project, typed)).path;
}

export function defineCorrect(command: Command): void {
  addDryRun(command)
    .argument("[record...]", "a number, an ID or a path (default: every sealed record with an uncommitted edit)")
    .requiredOption("--reason <text>", "what was wrong; it goes on the record");
  const examples = ['sw adr correct 7 --reason "Spelling"', 'sw adr correct --reason "The wiki has moved"'];
  respond<DryRunOption & { reason: string }, [string[]]>(command, examples, (call, records) =>
    act(
      call,
      async (project) => {
        const subjects = await collect(records, (typed) => subjectOf(project, typed));
        return planCorrect(call.repo, { subjects, reason: call.options.reason });
      },
      ({ result }) => ({
        data: { corrections: result },
        text: [
          ...result.map((each) => tick(`Corrected ${each.id}: ${describeChanges(each)}`)),
          nextStep(
            `git add ${unique(result.flatMap(({ file, path }) => [file, path]))
              .map(shellQuote)
              .join(" ")}`,
            "and commit them together",
          ),
        ],
      }),
    ),
  );
}
