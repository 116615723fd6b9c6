import { type Finding, warning } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { isRetired } from "../../base/project/statuses.js";
import { needsSettings } from "../../documents/needs/settings.js";
import type { Graph } from "../graph.js";

/** The links that pharaoh.toml requires and that a need lacks. Either end may state a link, by any link type. */
export async function missingRequiredLinks(project: Project, graph: Graph): Promise<Finding[]> {
  const required = (await needsSettings(project))?.requiredLinks ?? [];
  const needs = graph.artifacts.filter(({ path, status }) => /\.rst$|needs\.json$/i.test(path) && !isRetired(status));
  const reaches = (need: Artifact, kind: string): boolean =>
    [...graph.outOf(need).map(({ to }) => to), ...graph.into(need).map(({ from }) => from)].some(
      (other) => other !== need && other.kind === kind,
    );
  return needs.flatMap((need) =>
    required
      .filter(({ from, to }) => need.kind === from && !reaches(need, to))
      .map(({ from, to }) =>
        warning("required-link", `${need.id} is linked to no ${to}, and pharaoh.toml requires ${from} -> ${to}.`, {
          path: need.path,
          line: need.line,
          fix: `Give the ${to} that answers it the option  :links: ${need.id}`,
        }),
      ),
  );
}
