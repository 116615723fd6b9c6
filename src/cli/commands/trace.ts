import type { Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import { findArtifact, graphOf, summarizeArtifact } from "../../graph/graph.js";
import { findBrokenLinks, summarizeStep, traceOf } from "../../reports/trace.js";
import { respond } from "../command.js";
import { headline, tree } from "../replies/graph.js";
import { paragraphs, section } from "../replies/work.js";

export function define(command: Command): void {
  command
    .argument("<id>", "an ID, typed loosely, or a path")
    .option("--up", "only what it rests on")
    .option("--down", "only what rests on it");
  const examples = ["sw trace 7/AC-US1-01", "sw trace epic-3 --down"];
  respond<{ up?: boolean; down?: boolean }, [string]>(command, examples, async ({ repo, options }, id) => {
    const project = await currentProject(repo);
    const [graph, artifact] = await Promise.all([graphOf(project), findArtifact(project, id)]);
    const trace = traceOf(graph, artifact);
    const both = options.up === options.down;
    const up = both || options.up ? trace.up : [];
    const down = both || options.down ? trace.down : [];
    const related = both ? trace.related : [];
    const steps = [...up, ...down, ...related];
    return {
      data: { artifact: summarizeArtifact(artifact), artifacts: steps.map(summarizeStep) },
      findings: await findBrokenLinks(project, graph, [artifact, ...steps.map((step) => step.artifact)]),
      brief: true,
      text: paragraphs(
        headline(artifact),
        section("Up", tree(up)),
        section("Down", tree(down)),
        section("Related", tree(related)),
        steps.length > 0 ? [] : ["No link leads on from it."],
      ),
    };
  });
}
