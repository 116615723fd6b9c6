import { collect, groupBy, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { roleOf } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { blocks, codeBlock, list, section, table, text } from "../../base/text/markdown/write.js";
import { splitLines } from "../../base/text/text.js";
import { GAP_CHECKS } from "../../graph/gaps/gaps.js";
import { type Graph, graphOf } from "../../graph/graph.js";
import { readArtifactText } from "../../graph/text.js";
import { stepsFrom, walk } from "../../graph/walk.js";

/** What is known about some requirements before work on them begins. */
export interface RequirementsAnalysis {
  /** Sections for the spec of the increment. */
  markdown: string;
  /** What is missing, each worded as a task. */
  gaps: string[];
}

const artifactTable = (artifacts: Artifact[]): string =>
  table(
    ["Kind", "ID", "Status", "Title"],
    artifacts.map(({ kind, id, status, title }) => [kind, id, status, title].map(text)),
  );

/** What builds on a requirement. Its own parts and decisions do not, nor does the increment that wrote it down. */
const builtOn = (graph: Graph, requirement: Artifact): Artifact[] =>
  walk(graph, requirement, "down", ({ artifact, edge }) => {
    const isOwnPart = edge.type === "parent" && roleOf(artifact) === "part";
    return artifact.kind !== "decision" && !isOwnPart && edge.type !== "changes" && !edge.type.startsWith("supersede");
  }).map(({ artifact }) => artifact);

export async function analyzeRequirements(project: Project, requirements: Artifact[]): Promise<RequirementsAnalysis> {
  const graph = await graphOf(project);
  const found = (await Promise.all(GAP_CHECKS.map((check) => check(project, graph)))).flat();
  const gapsAt = groupBy(found, ({ path, line }) => `${path}:${line}`);
  const studied = requirements.map((requirement) => {
    const coverage = builtOn(graph, requirement);
    const reported = [requirement, ...coverage].flatMap(({ path, line }) => gapsAt.get(`${path}:${line}`) ?? []);
    const unbuilt = coverage.length === 0 && reported.length === 0;
    const gaps = unbuilt
      ? [`Implement ${requirement.id}: ${requirement.title}`]
      : reported.map(({ message }) => message);
    return { requirement, coverage, gaps };
  });
  const coverage = unique(studied.flatMap((each) => each.coverage));
  const gaps = unique(studied.flatMap((each) => each.gaps));
  const owners = requirements.flatMap((each) => walk(graph, each, "up", ({ edge }) => edge.type === "parent"));
  const scope = unique([...requirements, ...owners.map(({ artifact }) => artifact), ...coverage]);
  const neighbours = scope.flatMap((each) => stepsFrom(graph, each).map(({ artifact }) => artifact));
  const decisions = unique(neighbours).filter(({ kind, closed }) => kind === "decision" && !closed);
  const quoted = await collect(requirements, async (each) => {
    const { text: words } = await readArtifactText(project, each);
    // In a fence, so that its headings and boxes are not read as the increment's own.
    return [
      `From ${text(each.id)}, in ${text(each.path)}:`,
      codeBlock(splitLines(words.trimEnd() || each.title), "text"),
    ];
  });
  const gapRows = gaps.map((gap) => [text(gap)]);
  const files = unique([...scope.map(({ path }) => path), ...scope.flatMap(({ covers }) => covers)]);
  const markdown = blocks(
    section(2, "Requirements", quoted.flat()),
    section(2, "Existing coverage", artifactTable(coverage) || "Nothing builds on them yet."),
    section(2, "Gaps", table(["Gap"], gapRows) || "None was found."),
    section(2, "Decisions", artifactTable(decisions) || "None is linked to them."),
    section(2, "Scope", "The requirements above, and these files:", list(files.map(text))),
  );
  return { markdown, gaps };
}
