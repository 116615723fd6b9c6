import { relative, resolve } from "node:path";
import type { Command } from "commander";
import { unique } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import { planWaive } from "../../guard/waive.js";
import { respond } from "../command.js";
import { dim, nextStep, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  addDryRun(command)
    .argument("<rule>", "the rule that refused; it must be under waivers.allow")
    .argument("<path>", "the file or folder that the refusal names")
    .requiredOption("--reason <text>", "why; it goes on the record");
  const examples = [
    'sw waive one-open-increment .specweave/increments/0008-fix-checkout --reason "Checkout is down"',
    'sw waive decision-sealed docs/adr/0007-mail.md --reason "Removes a leaked key"',
  ];
  respond<DryRunOption & { reason: string }, [string, string]>(command, examples, (call, rule, typed) => {
    const { repo, options } = call;
    const paths = unique(
      [resolve(typed), resolve(repo.root, typed)].map((path) => relative(repo.root, path).replaceAll("\\", "/")),
    );
    return act(
      call,
      (project) => planWaive(repo, project, { rule, paths, reason: options.reason }),
      ({ result, edits }) => ({
        data: { waivers: result.map((waiver, at) => ({ ...waiver, path: edits[at]?.path })) },
        text: [
          ...result.flatMap(({ subject }, at) => [tick(`Waived ${rule} for ${subject}`), dim(`  ${edits[at]?.path}`)]),
          nextStep(`git add ${edits.map(({ path }) => shellQuote(path)).join(" ")}`, "and commit it with the change"),
        ],
      }),
    );
  });
}
