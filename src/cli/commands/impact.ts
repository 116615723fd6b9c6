import type { Command } from "commander";
import { plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { findArtifact, graphOf, summarizeArtifact } from "../../graph/graph.js";
import { walk } from "../../graph/walk.js";
import { findBrokenLinks, summarizeStep, wideImpact } from "../../reports/trace.js";
import { respond } from "../command.js";
import { headline, tree } from "../replies/graph.js";
import { paragraphs } from "../replies/work.js";

export function define(command: Command): void {
  command.argument("<id>", "an ID, typed loosely, or a path");
  respond<object, [string]>(command, ["sw impact ADR-7"], async ({ repo }, id) => {
    const project = await currentProject(repo);
    const [graph, artifact] = await Promise.all([graphOf(project), findArtifact(project, id)]);
    const reached = walk(graph, artifact, "down");
    const faults = await findBrokenLinks(project, graph, [artifact, ...reached.map((step) => step.artifact)]);
    const direct = reached.filter(({ depth }) => depth === 1).length;
    const total = `A change to it reaches ${plural(reached.length, "artifact")}, ${direct} directly.`;
    return {
      data: { artifact: summarizeArtifact(artifact), artifacts: reached.map(summarizeStep) },
      findings: [...wideImpact(artifact, reached), ...faults],
      brief: true,
      text: paragraphs(headline(artifact), tree(reached), [reached.length > 0 ? total : "Nothing depends on it."]),
    };
  });
}
