import type { Source } from "./artifact.js";
import { planningSource } from "./planning.js";
import { capabilitySource } from "./sources-capabilities.js";
import { decisionSource } from "./sources-decisions.js";
import { incrementSource } from "./sources-increments.js";
import { intentSource } from "./sources-intent.js";
import { needsSource } from "./sources-needs.js";

/** Every format that the graph is read from. */
export const SOURCES: Source[] = [
  planningSource,
  incrementSource,
  decisionSource,
  capabilitySource,
  needsSource,
  intentSource,
];
