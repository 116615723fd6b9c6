import type { Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import { oneLine } from "../../base/text/text.js";
import { findArtifact, graphOf, summarizeArtifact } from "../../graph/graph.js";
import { findTested, summarizeTested } from "../../reports/tested.js";
import { findBrokenLinks, summarizeStep, traceOf } from "../../reports/trace.js";
import { respond } from "../command.js";
import { headline, tree } from "../replies/graph.js";
import { confirmationLines } from "../replies/proof.js";
import { paragraphs, section } from "../replies/work.js";
import { columns } from "../style.js";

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
    const shown = [artifact, ...steps.map((step) => step.artifact)];
    const tested = await findTested(project, shown);
    const tests = [...tested].flatMap(([{ id }, each]) => confirmationLines(each).map((line) => [oneLine(id), line]));
    return {
      data: {
        artifact: { ...summarizeArtifact(artifact), ...summarizeTested(tested.get(artifact)) },
        artifacts: steps.map((step) => ({ ...summarizeStep(step), ...summarizeTested(tested.get(step.artifact)) })),
      },
      findings: await findBrokenLinks(project, graph, shown),
      brief: true,
      text: paragraphs(
        headline(artifact),
        section("Up", tree(up)),
        section("Down", tree(down)),
        section("Related", tree(related)),
        section("Tests", columns(tests)),
        steps.length + tests.length > 0 ? [] : ["No link leads on from it."],
      ),
    };
  });
}
