import type { Finding } from "../findings.js";
import type { Edit } from "../snapshot/edits.js";
import type { Folded } from "./deltas.js";
import type { Routing } from "./router.js";

/** What an action would do. Nothing is written until `perform` has run the rules on the result. */
export interface Plan<T> {
  edits: Edit[];
  result: T;
  /** Warnings to show with the result. */
  findings?: Finding[];
  /** The deltas that the edits fold, to show with the result. */
  folded?: Folded[];
  /** What the router made of a new increment that named no project. */
  routing?: Routing;
  /** Waives whatever these edits break of this rule, on the record. */
  waive?: { rule: "one-open-increment"; reason: string };
}
