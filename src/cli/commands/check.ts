import { type Command, Option } from "commander";
import { type Finding, isError, plural } from "../../base/lib/findings.js";
import type { Scope } from "../../base/lib/types.js";
import { check } from "../../guard/check.js";
import { githubAnnotations, sarifLog } from "../../guard/ci/reports.js";
import { respond } from "../command.js";
import { tick } from "../style.js";

const FORMATS = { github: githubAnnotations, sarif: sarifLog };

interface Options {
  staged?: boolean;
  range?: string | true;
  all?: boolean;
  format?: keyof typeof FORMATS;
}

function scopeOf({ staged, range, all }: Options): Scope {
  if (range !== undefined) return { kind: "range", range: range === true ? undefined : range };
  if (staged) return { kind: "staged" };
  return { kind: all ? "all" : "worktree" };
}

const LOOKED_AT = { worktree: "the working tree", staged: "the index", range: "these commits", all: "the whole tree" };

function summaryLine(findings: Finding[], { kind }: Scope): string {
  const errors = findings.filter(isError).length;
  const warnings = findings.length - errors;
  if (errors > 0) return `${plural(errors, "error")} and ${plural(warnings, "warning")} in ${LOOKED_AT[kind]}.`;
  return tick(`No rule is broken in ${LOOKED_AT[kind]}${warnings > 0 ? ` (${plural(warnings, "warning")})` : ""}.`);
}

export function define(command: Command): void {
  command
    .addOption(new Option("--staged", "judge the index, as the commit hook does").conflicts(["range", "all"]))
    .addOption(
      new Option("--range [BASE..TIP]", "judge what merging TIP would make of BASE; in CI it finds its own").conflicts(
        "all",
      ),
    )
    .option("--all", "judge the whole tree, with nothing excused")
    .addOption(new Option("--format <format>", "print for a CI service").choices(Object.keys(FORMATS)));
  const examples = ["sw check", "sw check --range origin/main..HEAD", "sw check --all --format sarif"];
  respond<Options>(command, examples, async ({ repo, options }) => {
    const scope = scopeOf(options);
    const findings = await check(repo, scope);
    return { findings, text: [summaryLine(findings, scope)], raw: options.format && FORMATS[options.format](findings) };
  });
}
