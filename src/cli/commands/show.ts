import type { Command } from "commander";
import { splitLines } from "../../formats/text.js";
import { currentProject } from "../../model/current.js";
import { findArtifact, graphOf, summarizeArtifact } from "../../model/graph.js";
import { wordsOf } from "../../model/graph-text.js";
import { noticed } from "../../model/project.js";
import { faultsAmong, linksOf, summarizeStep } from "../../views/trace.js";
import { respond } from "../command.js";
import { cells, headline } from "../graph-text.js";
import { columns } from "../style.js";
import { paragraphs, section } from "../work-text.js";

export function define(command: Command): void {
  command.argument("<id>", "an ID, typed loosely, or a path");
  respond<object, [string]>(command, ["sw show ADR-7", "sw show 7/T-002"], async ({ repo }, id) => {
    const project = await currentProject(repo);
    const [graph, artifact] = await Promise.all([graphOf(project), findArtifact(project, id)]);
    const { covers, path } = artifact;
    const { text } = await wordsOf(project, artifact);
    const links = linksOf(graph, artifact);
    const summary = { ...summarizeArtifact(artifact), text, covers, links: links.map(summarizeStep) };
    const problems = graph.problems.filter((each) => `${each.path}/`.startsWith(`${path}/`));
    return {
      data: { artifact: summary, artifacts: [summarizeArtifact(artifact)] },
      findings: [...(await faultsAmong(project, graph, [artifact])), ...noticed(project, [{ problems }])],
      brief: true,
      text: paragraphs(
        headline(artifact),
        text.trim() === "" ? [] : splitLines(text.trimEnd()),
        section("Covers", covers),
        section("Links", columns(links.map((step) => [step.words, ...cells(step.artifact)]))),
      ),
    };
  });
}
