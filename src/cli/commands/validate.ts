import type { Command } from "commander";
import { type Finding, isError, plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { requirementChanges } from "../../documents/capabilities/changes.js";
import { pendingFolds } from "../../documents/capabilities/folds.js";
import { findIncrement, summarize } from "../../documents/increments/increments.js";
import { projectsOf } from "../../documents/increments/projects/projects.js";
import { storyRoutings } from "../../documents/increments/projects/validate.js";
import { governingDecisions } from "../../graph/governing.js";
import { validateIncrement } from "../../work/validate.js";
import { respond } from "../command.js";
import { foldPreview } from "../replies/deltas.js";
import { governingLines, paragraphs } from "../replies/work.js";
import { tick } from "../style.js";

export function define(command: Command): void {
  command
    .argument("[id]", "the increment; by default, the open one, else the active one, else yours")
    .option("--strict", "fail on warnings too");
  const examples = ["sw validate", "sw validate 7 --strict"];
  respond<{ strict?: boolean }, [string | undefined]>(command, examples, async ({ repo, options }, id) => {
    const project = await currentProject(repo);
    const increment = await findIncrement(project, id);
    const found = await validateIncrement(project, increment, repo);
    const findings = options.strict ? found.map((each): Finding => ({ ...each, severity: "error" })) : found;
    const deltas = requirementChanges(await pendingFolds(project, increment, repo));
    const errors = findings.filter(isError).length;
    const counts = `${plural(errors, "error")} and ${plural(findings.length - errors, "warning")}`;
    const governing = await governingDecisions(repo, project, increment);
    return {
      data: {
        increment: summarize(increment),
        deltas,
        governing,
        routing: storyRoutings(projectsOf(project), increment),
      },
      findings,
      text: paragraphs(governingLines(governing), [
        findings.length === 0 ? tick(`${increment.id} is valid.`) : `${increment.id} has ${counts}.`,
        ...foldPreview(deltas),
      ]),
    };
  });
}
