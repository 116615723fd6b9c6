import type { Source } from "../base/project/artifact.js";
import { capabilitySource } from "../documents/capabilities/artifacts.js";
import { decisionSource } from "../documents/decisions/artifacts.js";
import { incrementSource } from "../documents/increments/artifacts.js";
import { intentSource } from "../documents/intent/artifacts.js";
import { needsSource } from "../documents/needs/artifacts.js";
import { planningSource } from "../documents/planning/planning.js";

/** Every format that the graph is read from. */
export const SOURCES: Source[] = [
  planningSource,
  incrementSource,
  decisionSource,
  capabilitySource,
  needsSource,
  intentSource,
];
