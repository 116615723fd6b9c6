import type { Command } from "commander";
import { unique } from "../../base/lib/collections.js";
import { currentProject } from "../../base/project/current.js";
import { roleOf } from "../../base/project/kinds.js";
import { readWarnings } from "../../base/project/project.js";
import { graphOf, summarizeArtifact } from "../../graph/graph.js";
import { filterArtifacts } from "../../reports/listing.js";
import { respond } from "../command.js";
import { artifactRows } from "../replies/graph.js";
import { paragraphs } from "../replies/work.js";
import { dim } from "../style.js";

export function define(command: Command): void {
  command
    .argument("[kind]", "such as increment, decision, epic, requirement or task")
    .option("--status <status>", "only those with this status");
  const examples = ["sw list", "sw list task --status open"];
  respond<{ status?: string }, [string | undefined]>(command, examples, async ({ repo, options }, kind) => {
    const project = await currentProject(repo);
    const graph = await graphOf(project);
    const artifacts = filterArtifacts(graph.artifacts, kind, options.status);
    // Stories and tasks would bury the rest of an overview.
    const shown = kind || options.status ? artifacts : artifacts.filter((each) => roleOf(each) !== "part");
    const parts = unique(artifacts.filter((each) => roleOf(each) === "part").map((each) => each.kind));
    const statuses = (): string =>
      unique(filterArtifacts(graph.artifacts, kind).map(({ status }) => status)).join(", ");
    return {
      data: { artifacts: artifacts.map(summarizeArtifact) },
      findings: readWarnings(project, [graph]),
      brief: true,
      text: paragraphs(
        artifactRows(shown),
        artifacts.length > 0 ? [] : [statuses() ? `None has that status. In use: ${statuses()}.` : "There are none."],
        shown.length < artifacts.length
          ? [dim(`${artifacts.length - shown.length} more lie inside these:  sw list ${parts.join("|")}`)]
          : [],
      ),
    };
  });
}
