// What binds. The list, the trace, the graph, the living docs and the site all ask here.
import type { Decision } from "../../base/lib/types.js";
import { isDecided, type LinkedDecision } from "./decisions.js";
import type { DecisionStatus } from "./read/status.js";

export interface Standing {
  /** The status that the record states, or "superseded" if it has been replaced without saying so. */
  status: DecisionStatus;
  /** Accepted, and not replaced. */
  inForce: boolean;
  /** Only decided records: a proposal has changed nothing yet, and a rejected one never will. */
  supersededBy: LinkedDecision[];
  amendedBy: LinkedDecision[];
  proposedSuccessors: LinkedDecision[];
  proposedAmendments: LinkedDecision[];
}

const isProposed = ({ status }: LinkedDecision): boolean => status === "proposed";

export function standingOf(decision: LinkedDecision): Standing {
  const successors = decision.certain.supersededBy.filter((each) => each !== decision);
  const amendments = decision.certain.amendedBy.filter((each) => each !== decision);
  const supersededBy = successors.filter(isDecided);
  const status = supersededBy.length > 0 && decision.status !== "rejected" ? "superseded" : decision.status;
  return {
    status,
    inForce: status === "accepted",
    supersededBy,
    amendedBy: amendments.filter(isDecided),
    proposedSuccessors: successors.filter(isProposed),
    proposedAmendments: amendments.filter(isProposed),
  };
}

/** Whether whoever works on the code should read it: it is in force, or states no status and has not been replaced. */
export function mayApply(decision: LinkedDecision): boolean {
  const { status, inForce } = standingOf(decision);
  return inForce || (status === "unknown" && decision.text.status === undefined);
}

export function summarizeDecision(decision: LinkedDecision): Decision {
  const { id, path, title, date, sealed } = decision;
  const { status, supersededBy } = standingOf(decision);
  const supersedes = status === "rejected" ? [] : decision.certain.supersedes;
  const idsOf = (records: LinkedDecision[]): string[] => records.map((each) => each.id);
  return { id, path, title, date, status, sealed, supersedes: idsOf(supersedes), supersededBy: idsOf(supersededBy) };
}
