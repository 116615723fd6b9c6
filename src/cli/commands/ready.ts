import type { Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import { graphOf, summarizeArtifact } from "../../graph/graph.js";
import { openWork, type Work } from "../../reports/ready.js";
import { findBrokenLinks } from "../../reports/trace.js";
import { respond } from "../command.js";
import { artifactCells, truncate } from "../replies/graph.js";
import { paragraphs, section } from "../replies/work.js";
import { columns } from "../style.js";

const WEIGHTS = ["low", "medium", "high", "critical"];

const summarize = ({ artifact, priority, unblocks, blockedBy, missing }: Work): object => ({
  ...summarizeArtifact(artifact),
  priority,
  unblocks: unblocks.map(({ id }) => id),
  blockedBy: [...blockedBy.map(({ id }) => id), ...missing],
});

const waitsFor = ({ blockedBy, missing }: Work): string =>
  [...blockedBy.map(({ id, status }) => `${id} (${status})`), ...missing.map((id) => `${id} (not there)`)].join(", ");

export function define(command: Command): void {
  respond(command, ["sw ready"], async ({ repo }) => {
    const project = await currentProject(repo);
    const graph = await graphOf(project);
    const { ready, blocked } = openWork(graph);
    const waiting = blocked.map(({ artifact }) => artifact);
    return {
      data: { artifacts: ready.map(summarize), blocked: blocked.map(summarize) },
      findings: await findBrokenLinks(project, graph, waiting),
      brief: true,
      text: paragraphs(
        section(
          "Ready",
          columns(ready.map((each) => [WEIGHTS[each.priority - 1] ?? "", ...artifactCells(each.artifact)])),
        ),
        ready.length > 0 ? [] : [blocked.length > 0 ? "Nothing is ready." : "No work is open or planned."],
        section("Blocked", columns(blocked.map((each) => [truncate(each.artifact.id), `waits for ${waitsFor(each)}`]))),
      ),
    };
  });
}
