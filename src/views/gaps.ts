import type { Finding } from "../findings.js";
import { type Graph, graphOf } from "../model/graph.js";
import { needsSettings } from "../model/needs-settings.js";
import type { Project } from "../model/project.js";
import { readWarnings } from "../model/project.js";
import { findCycles } from "./gap-cycles.js";
import { criteriaWithoutTask, danglingLinks, onRetiredDecisions } from "./gap-links.js";
import { missingRequiredLinks } from "./gap-needs.js";
import { unmitigatedHazards } from "./intent.js";

type GapCheck = (project: Project, graph: Graph) => Promise<Finding[]>;

export const GAP_CHECKS: GapCheck[] = [
  criteriaWithoutTask,
  danglingLinks,
  findCycles,
  onRetiredDecisions,
  missingRequiredLinks,
  unmitigatedHazards,
];

/** The gaps, with any `more` that the caller found, then files that could not be read. Strictness sets the severity. */
export async function gapsIn(project: Project, more: Finding[] = []): Promise<Finding[]> {
  const graph = await graphOf(project);
  const gaps = [...(await Promise.all(GAP_CHECKS.map((check) => check(project, graph)))).flat(), ...more];
  const enforcing = [project.config.strictness, (await needsSettings(project))?.strictness].includes("enforcing");
  return [
    ...gaps.map((gap): Finding => (enforcing ? { ...gap, severity: "error" } : gap)),
    ...readWarnings(project, [graph]),
  ];
}
