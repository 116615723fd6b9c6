import { type Command, Option } from "commander";
import { type Finding, SpecwardenError } from "../../base/lib/findings.js";
import { describeChange } from "../../reports/diff/diff.js";
import { diffAsMarkdown, diffAsNotes } from "../../reports/diff/markdown.js";
import { openSides, type Sides } from "../../reports/diff/sides.js";
import type { TestRun } from "../../work/verify/run.js";
import { repeated, respond } from "../command.js";
import { diffData, diffText } from "../replies/diff.js";

const FORMATS = { text: undefined, markdown: diffAsMarkdown, notes: diffAsNotes };

interface Options {
  format: keyof typeof FORMATS;
  report?: string[];
}

const EXAMPLES = ["sw diff", "sw diff origin/main..HEAD --format markdown", "sw diff v1.2.0..v1.3.0 --format notes"];

/** Reads reports as they are. Nothing is run. */
async function readResults(root: string, { after }: Sides, globs: string[]): Promise<TestRun> {
  const { runTests } = await import("../../work/verify/run.js");
  const read = await runTests(after, { root, globs, cwd: process.cwd() });
  // Falling back on the evidence would pass a claim off as a result.
  if (!read.trustworthy) throw new SpecwardenError(read.findings, 2);
  return read;
}

export function define(command: Command): void {
  const format = new Option("--format <format>", "text; markdown for a pull request; notes for a release");
  command
    .argument("[range]", "BASE..TIP (default: the trunk against the working tree)")
    .addOption(format.choices(Object.keys(FORMATS)).default("text"))
    .option(
      "--report <glob>",
      "take the tests' results from JUnit XML, not from the evidence; may be repeated",
      repeated,
    );
  respond<Options, [string | undefined]>(command, EXAMPLES, async ({ repo, options }, range) => {
    const sides = await openSides(repo, range);
    const read = options.report && (await readResults(repo.root, sides, options.report));
    const diff = await describeChange(sides, read?.results);
    const findings = [...(read?.findings ?? []), ...diff.findings].map(
      (each): Finding => ({ ...each, severity: "warning" }),
    );
    const markdown = FORMATS[options.format]?.(diff);
    return { data: { ...diffData(diff), markdown }, findings, brief: true, text: diffText(diff), raw: markdown };
  });
}
