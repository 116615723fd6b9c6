import type { Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import { readWarnings } from "../../base/project/project.js";
import { splitLines } from "../../base/text/text.js";
import { correctionsOf, describeChanges } from "../../documents/decisions/corrections/corrections.js";
import { findArtifact, graphOf, summarizeArtifact } from "../../graph/graph.js";
import { readArtifactText } from "../../graph/text.js";
import { findTested, summarizeTested } from "../../reports/tested.js";
import { findBrokenLinks, linksOf, summarizeStep } from "../../reports/trace.js";
import { respond } from "../command.js";
import { artifactCells, headline } from "../replies/graph.js";
import { confirmationLines } from "../replies/proof.js";
import { paragraphs, section } from "../replies/work.js";
import { columns } from "../style.js";

export function define(command: Command): void {
  command.argument("<id>", "an ID, typed loosely, or a path");
  respond<object, [string]>(command, ["sw show ADR-7", "sw show 7/T-002"], async ({ repo }, id) => {
    const project = await currentProject(repo);
    const [graph, artifact] = await Promise.all([graphOf(project), findArtifact(project, id)]);
    const { covers, path } = artifact;
    const { text } = await readArtifactText(project, artifact);
    const links = linksOf(graph, artifact);
    const tested = (await findTested(project, [artifact])).get(artifact);
    const corrections = artifact.kind === "decision" ? await correctionsOf(project, artifact) : [];
    const { sourceIssue } = artifact;
    const summary = {
      sourceIssue,
      ...summarizeArtifact(artifact),
      ...summarizeTested(tested),
      text,
      covers,
      corrections,
      links: links.map(summarizeStep),
    };
    const problems = graph.problems.filter((each) => `${each.path}/`.startsWith(`${path}/`));
    return {
      data: { artifact: summary, artifacts: [summarizeArtifact(artifact)] },
      findings: [...(await findBrokenLinks(project, graph, [artifact])), ...readWarnings(project, [{ problems }])],
      brief: true,
      text: paragraphs(
        headline(artifact),
        text.trim() === "" ? [] : splitLines(text.trimEnd()),
        section("Source issue", sourceIssue ? [sourceIssue.url ?? sourceIssue.name] : []),
        section("Covers", covers),
        section(
          "Corrections",
          corrections.map((each) => `${each.time.slice(0, 10)}  ${describeChanges(each)}: ${each.reason}`),
        ),
        section("Tests", confirmationLines(tested)),
        section("Links", columns(links.map((step) => [step.words, ...artifactCells(step.artifact)]))),
      ),
    };
  });
}
