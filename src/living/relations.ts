import type { Artifact } from "../base/project/artifact.js";
import { HOME } from "../base/project/paths.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { planningKind } from "../documents/planning/kinds.js";
import type { Graph } from "../graph/graph.js";
import { above } from "../graph/walk.js";

/** The kinds that work is planned in, from the widest to the narrowest. */
export const LEVELS = ["vision", "initiative", "epic", "spec", "spike", "increment"];

/** A kind's name does not tell its format: `spec` and `decision` are also sphinx-needs directives. */
export function familyOf({ kind, path }: Artifact): "planning" | "needs" | "intent" | undefined {
  if (isWithin(`${HOME}/intent`, path)) return "intent";
  if (/\.(?:rst|json)$/i.test(path) && !isWithin(`${HOME}/increments`, path)) {
    return kind === "decision" && /(?<!needs)\.json$/i.test(path) ? undefined : "needs";
  }
  return planningKind(kind) ? "planning" : undefined;
}

/** A spec may name its epic and also that epic's vision. The narrowest is its place. */
export const nearestParent = (graph: Graph, artifact: Artifact): Artifact | undefined =>
  above(graph, artifact, "parent")
    .filter((parent) => parent !== artifact)
    .sort((a, b) => LEVELS.indexOf(b.kind) - LEVELS.indexOf(a.kind))[0];

export const dependencies = (graph: Graph, artifact: Artifact): Artifact[] => above(graph, artifact, "dependency");
