import type { Command } from "commander";
import { shellQuote } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { readWarnings } from "../../base/project/project.js";
import { handleOf } from "../../documents/increments/folders.js";
import { findIncrement, summarize } from "../../documents/increments/increments.js";
import { dependencyWarnings } from "../../documents/increments/tasks/order.js";
import { type GoverningDecision, governingDecisions } from "../../graph/governing.js";
import { type Briefing, briefingFor } from "../../work/next-task.js";
import { stepFor } from "../../work/status.js";
import { respond } from "../command.js";
import { criterionRows, governingLines, indented, paragraphs, section, stepLines } from "../replies/work.js";
import { bold, columns, dim } from "../style.js";

const MOST_DECISIONS = 12;

export function define(command: Command): void {
  command.argument("[id]", "the increment; by default, the open one, else the active one, else yours");
  respond<object, [string | undefined]>(command, ["sw do", "sw do 7 --json"], async ({ repo }, id) => {
    const project = await currentProject(repo);
    const increment = await findIncrement(project, id);
    const governing = await governingDecisions(repo, project, increment);
    const task = await briefingFor(project, increment, governing);
    const within = id === undefined ? "" : ` --in ${shellQuote(handleOf(increment))}`;
    const next =
      task && (increment.status === "active" || increment.status === "review")
        ? { command: `sw task done ${shellQuote(task.id)}${within}`, reason: "when it is finished" }
        : await stepFor(project, increment);
    return {
      data: { task: task ?? null, governing, increment: summarize(increment), next: next ?? null },
      findings: [...dependencyWarnings(increment), ...readWarnings(project, [increment])],
      brief: true,
      text: paragraphs(
        task ? describe(task, governing) : paragraphs([`${increment.id} has no open task.`], governingLines(governing)),
        stepLines(next),
      ),
    };
  });
}

function describe(
  { id, title, path, line, notes, stories, criteria, decisions }: Briefing,
  governing: GoverningDecision[],
): string[] {
  const linesOf = (text: string): string[] => (text === "" ? [] : text.split("\n"));
  const others = decisions.slice(governing.length);
  const shown = others.slice(0, MOST_DECISIONS).map((each) => [each.id, `${each.title}  ${dim(each.path)}`]);
  const more = others.length - shown.length;
  return paragraphs(
    [bold(`${id}  ${title}`), dim(`${path}:${line}`)],
    indented(linesOf(notes)),
    ...stories.map((story) => [bold(`Story ${story.id}  ${story.title}`), ...indented(linesOf(story.notes))]),
    section("Criteria", criterionRows(criteria)),
    governingLines(governing),
    section(governing.length > 0 ? "Other decisions in force" : "Decisions in force", [
      ...columns(shown),
      ...(more > 0 ? [`and ${more} more:  sw adr list`] : []),
    ]),
  );
}
