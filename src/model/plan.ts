import type { Finding } from "../findings.js";
import type { Edit } from "../snapshot/edits.js";
import type { Folded } from "./deltas.js";

/** What an action would do. Nothing is written until `perform` has run the rules on the result. */
export interface Plan<T> {
  edits: Edit[];
  result: T;
  /** Warnings to show with the result. */
  findings?: Finding[];
  /** The deltas that the edits fold, to show with the result. */
  folded?: Folded[];
  /** Waives whatever these edits break of this rule, on the record. */
  waive?: { rule: "one-open-increment"; reason: string };
}
