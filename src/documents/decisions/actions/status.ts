import { localDay } from "../../../base/lib/dates.js";
import { type Finding, warning } from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { type Edit, preview } from "../../../base/snapshot/edits.js";
import { type DecisionRecord, findDecision } from "../decisions.js";
import type { KnownStatus } from "../read/status.js";
import { changeStatus, markAmended } from "./mark.js";
import { canMove, invalidTransition, statusLocation } from "./transitions.js";

export interface Decided {
  /** Where the record lies afterwards. */
  path: string;
  /** The IDs of the older records that were marked superseded. */
  superseded: string[];
}

/** `accept`, `reject` and `deprecate`. Asking for the status that a record already has changes nothing in it. */
export async function planStatus(
  project: Project,
  typed: string,
  status: KnownStatus,
  now: Date,
): Promise<Plan<Decided>> {
  const record = await findDecision(project, typed);
  const settled = record.status === status;
  if (!settled && !canMove(record, status)) throw await invalidTransition(project, record, status, record.supersededBy);
  const day = localDay(now);
  const { edits, path } = settled
    ? { edits: [], path: record.path }
    : await changeStatus(project, record, { status, day });
  if (status !== "accepted") return { edits, result: { path, superseded: [] } };
  return markPredecessors(project, edits, { ...record, path }, record, day);
}

/** Adds to the edits that accept a record those that mark what it supersedes or amends. */
export async function markPredecessors(
  before: Project,
  accepting: Edit[],
  successor: DecisionRecord,
  { supersedes = [], amends = [] }: { supersedes?: DecisionRecord[]; amends?: DecisionRecord[] },
  day: string,
): Promise<Plan<Decided>> {
  // The seal lets a new link in only if it leads to a record, so the successor has to be there already.
  const project = projectOf((await preview(before.files, accepting)).files, before.config);
  const edits = [...accepting];
  const findings: Finding[] = [];
  const superseded: string[] = [];
  for (const old of supersedes) {
    if (canMove(old, "superseded")) {
      edits.push(...(await changeStatus(project, old, { status: "superseded", day, successor })).edits);
      superseded.push(old.id);
    } else if (old.status !== "superseded" || accepting.length > 0) {
      const message = `${successor.id} supersedes ${old.id}, which is ${old.status} and keeps that status.`;
      findings.push(
        warning("decision-invalid", message, { ...statusLocation(old), fix: "See what is in force:  sw adr list" }),
      );
    }
  }
  for (const old of amends) if (!supersedes.includes(old)) edits.push(...(await markAmended(project, old, successor)));
  return { edits, findings, result: { path: successor.path, superseded } };
}
