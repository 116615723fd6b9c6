import { cached } from "../../base/lib/collections.js";
import { error, type Finding, shellQuote, warning } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import { linkType, roleOf } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { levelOf } from "../../base/project/rule-levels.js";
import type { Graph } from "../graph.js";
import type { LooseLink } from "../links.js";
import { below, stepsFrom } from "../walk.js";

/** Gaps in finished work are not reported. A decision or a vision is resolved too, but still applies. */
export const isHistory = (artifact: Artifact): boolean =>
  artifact.closed ?? (artifact.resolved && roleOf(artifact) === "work");

export async function criteriaWithoutTask(_: Project, graph: Graph): Promise<Finding[]> {
  return graph.artifacts
    .filter((each) => each.lacksTask && !isHistory(each))
    .filter((each) => !graph.into(each).some(({ type }) => type === "satisfies"))
    .map(({ id, path, line }) => {
      const [increment = "", local = ""] = id.split("/");
      const fix = `Add one:  sw task add "TEXT" --in ${shellQuote(increment)} --satisfies ${local}`;
      return warning("criterion-without-task", `No task satisfies ${id}.`, { path, line, fix });
    });
}

export async function danglingLinks(project: Project, { dangling }: Pick<Graph, "dangling">): Promise<Finding[]> {
  const level = levelOf(project.config, "dangling-reference");
  if (level === "off") return [];
  const current = dangling.filter(({ from }) => !isHistory(from));
  const ambiguous = current.filter(({ candidates }) => candidates.length > 0);
  return current
    .filter(({ candidates }) => candidates.length === 0)
    .map(({ from, link }) =>
      (level === "error" ? error : warning)(
        "dangling-reference",
        `${from.id} names ${link.target.slice(0, 200)} (${linkType(link.type).forwards}), which is not there.`,
        {
          path: link.path ?? from.path,
          line: link.line ?? from.line,
          fix: "Correct the ID or remove the link. See what there is:  sw list",
        },
      ),
    )
    .concat(ambiguous.map(ambiguousLink));
}

export function ambiguousLink({ from, link, candidates }: LooseLink): Finding {
  const message = `${from.id} names ${link.target.slice(0, 200)} (${linkType(link.type).forwards}), which is ambiguous.`;
  const paths = candidates.slice(0, 5).map(({ path }) => `\n  ${path}`);
  return warning("ambiguous-reference", message, {
    path: link.path ?? from.path,
    line: link.line ?? from.line,
    fix: `Add the title of the one that is meant, or link to it:${paths.join("")}`,
  });
}

const isDecided = ({ status }: Artifact): boolean => !["proposed", "draft", "rejected"].includes(status);

/** The last of the decided records that took a decision's place. */
function latestSuccessor(graph: Graph, decision: Artifact): Artifact | undefined {
  const found = new Set([decision]);
  for (const each of found) for (const next of below(graph, each, "succession")) if (isDecided(next)) found.add(next);
  return found.size > 1 ? [...found].at(-1) : undefined;
}

export async function onRetiredDecisions(_: Project, graph: Graph): Promise<Finding[]> {
  const open = graph.artifacts.filter((each) => roleOf(each) === "work" && !each.resolved);
  const successors = new Map<Artifact, Artifact | undefined>();
  return open.flatMap((work) => {
    // A link of any type counts: swain ties work to its decisions by `linked-artifacts`.
    const steps = stepsFrom(graph, work).filter(
      ({ artifact, direction, edge }) =>
        artifact.kind === "decision" && (direction === "up" || (direction === undefined && edge.from === work)),
    );
    const decisions = new Map(steps.toReversed().map(({ artifact, edge }) => [artifact, edge]));
    return [...decisions].reverse().flatMap(([decision, edge]) => {
      const latest = cached(successors, decision, () => latestSuccessor(graph, decision));
      if (!latest && decision.status !== "superseded") return [];
      // Work that names the successor too knows of the change, and may be the migration itself.
      if (latest && decisions.has(latest)) return [];
      return warning(
        "superseded-decision",
        `${work.id} rests on ${decision.id}, which is superseded${latest ? ` by ${latest.id}` : ""}.`,
        {
          ...(edge.from === work ? { path: edge.path ?? work.path, line: edge.line } : { path: work.path }),
          fix: latest
            ? `Check the work against its successor, then name that in the spec:  sw show ${shellQuote(latest.id)}`
            : `Check whether the work still stands:  sw show ${shellQuote(decision.id)}`,
        },
      );
    });
  });
}
