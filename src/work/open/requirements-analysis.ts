import { collect, groupBy, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { roleOf } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { isRetired } from "../../base/project/statuses.js";
import { blocks, codeBlock, list, section, table, text } from "../../base/text/markdown/write.js";
import { splitLines } from "../../base/text/text.js";
import { needsSettings } from "../../documents/needs/settings.js";
import { GAP_CHECKS } from "../../graph/gaps/gaps.js";
import { type Graph, graphOf } from "../../graph/graph.js";
import { readArtifactText } from "../../graph/text.js";
import { stepsFrom, walk } from "../../graph/walk.js";
import { STAGES, type StagedTask, tasksForNeed } from "./need-tasks.js";

/** What is known about some requirements before work on them begins. */
export interface RequirementsAnalysis {
  /** Sections for the spec of the increment. */
  markdown: string;
  /** What is left to do, as tasks in their order. */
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
  const settings = await needsSettings(project);
  const studied = requirements.map((requirement) => {
    const coverage = builtOn(graph, requirement);
    const reported = [requirement, ...coverage].flatMap(({ path, line }) => gapsAt.get(`${path}:${line}`) ?? []);
    const isNeed = settings?.directives.has(requirement.kind) && /\.(?:rst|json)$/i.test(requirement.path);
    const tasks = reported
      .filter(({ rule }) => !isNeed || rule !== "required-link")
      .map(({ message }): StagedTask => ({ stage: "spec", title: message }));
    if (settings && isNeed) tasks.push(...tasksForNeed(settings, graph, requirement, coverage));
    else if (coverage.length + tasks.length === 0)
      tasks.push({ stage: "impl", title: `Implement ${requirement.id}: ${requirement.title}` });
    return { coverage, tasks };
  });
  const coverage = unique(studied.flatMap((each) => each.coverage));
  const tasks = studied.flatMap((each) => each.tasks).sort((a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage));
  const gaps = unique(tasks.map(({ title }) => title));
  const owners = requirements.flatMap((each) => walk(graph, each, "up", ({ edge }) => edge.type === "parent"));
  const scope = unique([...requirements, ...owners.map(({ artifact }) => artifact), ...coverage]);
  const neighbours = scope.flatMap((each) => stepsFrom(graph, each).map(({ artifact }) => artifact));
  const decisions = unique(neighbours).filter(
    ({ kind, closed, status }) => kind === "decision" && !closed && !isRetired(status),
  );
  const quoted = await collect(requirements, async (each) => {
    const { text: words } = await readArtifactText(project, each);
    // The title of a need is often all of the requirement.
    const whole = words.includes(each.title) ? words : `${each.title}\n\n${words}`;
    // In a fence, so that its headings and boxes are not read as the increment's own.
    return [`From ${text(each.id)}, in ${text(each.path)}:`, codeBlock(splitLines(whole.trimEnd()), "text")];
  });
  const missing = tasks.filter(({ stage }) => stage !== "impact" && stage !== "verification");
  const gapRows = unique(missing.map(({ title }) => title)).map((gap) => [text(gap)]);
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
