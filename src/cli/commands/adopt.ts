import type { Command } from "commander";
import { type Adopted, adopt, surveyCheckout } from "../../adopt/adopt.js";
import { reportText } from "../../adopt/report.js";
import { badInput } from "../../base/lib/findings.js";
import { MANIFEST } from "../../base/project/paths.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { dim, nextStep, tick } from "../style.js";
import { addDryRun, type DryRunOption, withEdits } from "../writing.js";

interface Options extends DryRunOption {
  write?: boolean;
  move?: boolean;
}

export function define(command: Command): void {
  addDryRun(command)
    .option("--write", "save the report, number informal decision records, and guard all that were found")
    .option("--move", "with --write: file the other documents under .specweave/docs/, and mend links");
  respond(command, ["sw adopt", "sw adopt --write", "sw adopt --write --move --dry-run"], run);
}

async function run({ repo, options }: Call<Options>): Promise<Reply> {
  if (options.move && !options.write)
    throw badInput("usage", "--move needs --write.", {
      fix: "See what it would do:  sw adopt --write --move --dry-run",
    });
  if (!options.write) {
    const survey = await surveyCheckout(repo);
    const next = nextStep("sw adopt --write", "to save this report; nothing was written");
    return { data: { survey }, text: [reportText(survey), "", next] };
  }
  const { result, edits, findings, after } = await adopt(repo, options);
  const text = [
    tick(
      edits.length > 0 ? `The report is in ${result.report}` : `Nothing to change. The report is in ${result.report}`,
    ),
    ...changeLines(result),
    "",
    (await exists(after.files, MANIFEST)) ? nextStep("sw status") : nextStep("sw init", "to install the guard"),
  ];
  return withEdits({ data: { ...result }, findings, text }, edits, options.dryRun);
}

const changeLines = ({ numbered, guarded, moved, relinked, kept }: Adopted): string[] => [
  ...numbered.map(({ path, to }) => tick(`Numbered ${path} → ${to}`)),
  ...guarded.map((folder) => tick(`Added ${folder} to decisions.folders`)),
  ...moved.map(({ path, to }) => tick(`Moved ${path} → ${to}`)),
  ...relinked.map((path) => dim(`  Links mended in ${path}`)),
  ...kept.map(({ path, reason }) => dim(`  Left ${path}: ${reason}`)),
];
