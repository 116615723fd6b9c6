import type { Finding } from "../lib/findings.js";
import type { Edit } from "../snapshot/edits.js";

/** What an action would do. Nothing is written until `perform` has run the rules on the result. */
export interface Plan<T> {
  edits: Edit[];
  result: T;
  /** Warnings to show with the result. */
  findings?: Finding[];
  /** The requirements that the edits change by folding deltas, to show with the result. */
  folded?: RequirementChange[];
  /** What the router made of a new increment that named no project. */
  routing?: Routing;
  /** Waives whatever these edits break of this rule, on the record. */
  waive?: { rule: "one-open-increment"; reason: string };
}

/** What `--json` says of one requirement that a fold changes. */
export interface RequirementChange {
  operation: "renamed" | "removed" | "modified" | "added";
  requirement: string;
  /** The name that a renamed requirement had. */
  from?: string;
  capability: string;
  /** Of the capability's spec.md. */
  path: string;
  /** The whole requirement, each line behind `- `, `+ ` or two spaces. */
  diff: string[];
}

/** Which project a piece of work seems to belong to. */
export interface Routing {
  outcome: "chosen" | "suggested" | "none";
  /** The project that is chosen or suggested; null if there is none, or the best are tied. */
  project: string | null;
  /** Those that scored, the best first. */
  candidates: Candidate[];
  /** The outcome in a line, then the reasons of each candidate. */
  explanation: string[];
}

export interface Candidate {
  project: string;
  score: number;
  reasons: string[];
}
