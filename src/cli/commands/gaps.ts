import type { Command } from "commander";
import { isError, plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { gapsIn } from "../../graph/gaps/gaps.js";
import { findUntested } from "../../work/test-plan/untested.js";
import { respond } from "../command.js";
import { tick } from "../style.js";

export function define(command: Command): void {
  command.option("--tests", "also list the criteria and scenarios that no test names");
  respond<{ tests?: boolean }>(command, ["sw gaps", "sw gaps --tests"], async ({ repo, options }) => {
    const project = await currentProject(repo);
    const findings = await gapsIn(project, options.tests ? await findUntested(repo, project) : []);
    const errors = findings.filter(isError).length;
    const counts = `${plural(errors, "error")} and ${plural(findings.length - errors, "warning")}.`;
    return { findings, text: [findings.length === 0 ? tick("No gaps.") : counts] };
  });
}
