import type { Finding } from "../findings.js";
import type { Graph } from "../model/graph.js";
import type { Project } from "../model/project.js";

type GapCheck = (project: Project, graph: Graph) => Promise<Finding[]>;

export const GAP_CHECKS: GapCheck[] = [
  // One line for each kind of gap.
];
