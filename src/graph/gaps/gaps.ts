import type { Finding } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import { readWarnings } from "../../base/project/project.js";
import { unmitigatedHazards } from "../../documents/intent/report.js";
import { needsSettings } from "../../documents/needs/settings.js";
import { type Graph, graphOf } from "../graph.js";
import { findCycles } from "./cycles.js";
import { criteriaWithoutTask, danglingLinks, onRetiredDecisions } from "./links.js";
import { missingRequiredLinks } from "./needs.js";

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
