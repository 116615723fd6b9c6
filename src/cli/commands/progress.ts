import type { Command } from "commander";
import { collect } from "../../base/lib/collections.js";
import { currentProject } from "../../base/project/current.js";
import { readWarnings } from "../../base/project/project.js";
import { findIncrement, loadIncrement, summarize } from "../../documents/increments/increments.js";
import { statusOf, stepFor, summarizeCriterion, summarizeTask } from "../../work/status.js";
import { respond } from "../command.js";
import { criterionRows, incrementCard, paragraphs, section, stepLines, taskRows } from "../replies/work.js";
import { columns } from "../style.js";

export function define(command: Command): void {
  command.argument("[id]", "the increment; by default, those that are open");
  respond<object, [string | undefined]>(command, ["sw progress", "sw progress 7"], async ({ repo }, id) => {
    const project = await currentProject(repo);
    const named = id === undefined ? undefined : await findIncrement(project, id);
    const { increments: shown, next } = named
      ? { increments: [named], next: await stepFor(project, named) }
      : await statusOf(project, false);
    const increments = await collect(shown, (each) => loadIncrement(project, each));
    const details = increments.map((each) => ({
      increment: each.id,
      stories: each.stories.map(({ id, title, line }) => ({ id, title, line })),
      criteria: each.criteria.map(summarizeCriterion),
      tasks: each.tasks.map(summarizeTask),
    }));
    const blocks = increments.flatMap((each) => [
      incrementCard(summarize(each)),
      section("Stories", columns(each.stories.map(({ id, title }) => [id, title]))),
      section("Criteria", criterionRows(each.criteria.map(summarizeCriterion))),
      section("Tasks", taskRows(each.tasks)),
    ]);
    return {
      data: { increments: increments.map(summarize), details, next: next ?? null },
      findings: readWarnings(project, increments),
      brief: true,
      text: paragraphs(blocks.length > 0 ? paragraphs(...blocks) : ["Nothing is open."], stepLines(next)),
    };
  });
}
