import type { Command } from "commander";
import type { Signature } from "../../base/git/history/authors.js";
import { isError, plural } from "../../base/lib/findings.js";
import { describeChanges } from "../../documents/decisions/corrections/corrections.js";
import { type Audit, audit } from "../../guard/audit/audit.js";
import { respond } from "../command.js";
import { reportProgress } from "../progress.js";
import { bold, columns, nextStep, tick } from "../style.js";

const stamp = ({ commit, date, author }: Signature): string[] => [commit.slice(0, 10), date.slice(0, 10), author];

const section = (title: string, rows: string[][]): string[] =>
  rows.length > 0 ? [bold(title), ...columns(rows).map((row) => `  ${row}`), ""] : [];

function summary({ commits, findings, adoption }: Audit): string[] {
  const count = (state: string): number => findings.filter((finding) => finding.state === state).length;
  const stand = findings.filter(isError).length;
  const verdict = stand === 0 ? "no breach stands" : `${plural(stand, "breach stands", "breaches stand")}`;
  const revised = count("revised") > 0 ? `, ${count("revised")} revised in review` : "";
  const line = `In ${plural(commits, "commit")}, ${verdict}; ${count("mended")} mended, ${count("waived")} waived${revised}.`;
  if (!adoption) return [stand === 0 ? tick(line) : line];
  return [line, nextStep(`sw audit --since ${adoption.slice(0, 10)}`, "leaves out what came before Specwarden")];
}

export function define(command: Command): void {
  command.option("--since <rev>", "judge only the commits after this one, such as the one that ran sw init");
  respond<{ since?: string }>(command, ["sw audit", "sw audit --since v2.0 --json"], async ({ repo, options }) => {
    const found = await audit(repo, { since: options.since, onProgress: reportProgress });
    const { findings, ...data } = found;
    return {
      data,
      findings,
      text: [
        ...section(
          "Seals",
          found.seals.map((seal) => [seal.id, ...stamp(seal), seal.path]),
        ),
        ...section(
          "Waivers",
          found.waivers.map((each) => [each.rule, ...stamp(each), `${each.subject}: ${each.reason}`]),
        ),
        ...section(
          "Corrections",
          found.corrections.map((each) => [each.id, ...stamp(each), `${describeChanges(each)}: ${each.reason}`]),
        ),
        ...summary(found),
      ],
    };
  });
}
