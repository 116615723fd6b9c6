import { type Command, Option } from "commander";
import { currentProject } from "../../base/project/current.js";
import { roleOf } from "../../base/project/kinds.js";
import { asDot, asMermaid, connectedArtifacts, diagramOf } from "../../graph/diagram.js";
import { findArtifact, graphOf } from "../../graph/graph.js";
import { findBrokenLinks } from "../../reports/trace.js";
import { respond } from "../command.js";

interface Options {
  format: "mermaid" | "dot" | "json";
  parts: boolean;
}

export function define(command: Command): void {
  command
    .argument("[id]", "draw only what lies above and below this")
    .addOption(new Option("--format <format>", "what to print").choices(["mermaid", "dot", "json"]).default("mermaid"))
    .option("--no-parts", "leave out stories, criteria, tasks and requirements");
  const examples = ["sw graph epic-3", "sw graph --no-parts --format dot | dot -Tsvg > graph.svg"];
  respond<Options, [string | undefined]>(command, examples, async ({ repo, options }, id) => {
    const project = await currentProject(repo);
    const graph = await graphOf(project);
    const centre = id === undefined ? undefined : await findArtifact(project, id);
    const artifacts = (centre ? connectedArtifacts(graph, centre) : graph.artifacts).filter(
      (each) => options.parts || each === centre || roleOf(each) !== "part",
    );
    const data = diagramOf(graph, artifacts);
    const findings = await findBrokenLinks(project, graph, artifacts);
    const asJson = (): string => JSON.stringify({ ok: true, findings, ...data }, null, 2);
    return { data, findings, raw: { mermaid: asMermaid, dot: asDot, json: asJson }[options.format](data) };
  });
}
