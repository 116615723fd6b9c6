import type { Command } from "commander";
import { isError, plural } from "../../findings.js";
import { currentProject } from "../../model/current.js";
import { gapsIn } from "../../views/gaps.js";
import { respond } from "../command.js";
import { tick } from "../style.js";

export function define(command: Command): void {
  respond(command, ["sw gaps"], async ({ repo }) => {
    const findings = await gapsIn(await currentProject(repo));
    const errors = findings.filter(isError).length;
    const counts = `${plural(errors, "error")} and ${plural(findings.length - errors, "warning")}.`;
    return { findings, text: [findings.length === 0 ? tick("No gaps.") : counts] };
  });
}
