import { type Finding, formatFixOptions, refusal, shellQuote } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { DecisionRecord } from "../decisions.js";
import { type RecordName, recordNames } from "../names.js";
import { canTransition, type KnownStatus, TRANSITIONS } from "../read/status.js";

const OFFERS: Partial<Record<KnownStatus, (handle: string) => [label: string, command: string]>> = {
  accepted: (handle) => ["Accept it", `sw adr accept ${handle}`],
  rejected: (handle) => ["Reject it", `sw adr reject ${handle}`],
  deprecated: (handle) => ["Deprecate it", `sw adr deprecate ${handle}`],
  superseded: (handle) => ["Supersede it", `sw adr supersede ${handle} "TITLE"`],
};

export const canMove = (record: DecisionRecord, to: KnownStatus): boolean => canTransition(record.status, to);

/** What to type for a record: its ID, or its path if another record has that ID too. */
export async function handleOf(project: Project, { id, path }: RecordName): Promise<string> {
  const shared = (await recordNames(project)).some((other) => other.id === id && other.path !== path);
  return shellQuote(shared ? path : id);
}

export const statusLocation = ({ path, text }: DecisionRecord): Pick<Finding, "path" | "line"> => ({
  path,
  line: text.statusAt && text.statusAt.at + 1,
});

/** A refusal that lists the moves which the record still has, or else points to its successors. */
export async function invalidTransition(
  project: Project,
  record: DecisionRecord,
  wanted: KnownStatus | "amended",
  successors: DecisionRecord[],
): Promise<Error> {
  const valid = TRANSITIONS[record.status];
  const handle = await handleOf(project, record);
  const offers = valid.flatMap((status) => (OFFERS[status] ? [OFFERS[status](handle)] : []));
  for (const successor of record.status === "superseded" ? successors : []) {
    if (!canMove(successor, "superseded")) continue;
    offers.push(["Supersede its successor", `sw adr supersede ${await handleOf(project, successor)} "TITLE"`]);
  }
  if (valid.length === 0) offers.push(["Decide afresh", 'sw adr new "TITLE"']);
  const state = record.status === wanted ? `already ${wanted}` : `${record.status}, so it cannot be ${wanted}`;
  const outlook = valid.length > 0 ? `It can become ${valid.join(" or ")}.` : "That status is final.";
  return refusal(record.sealed ? "decision-sealed" : "decision-invalid", `${record.id} is ${state}. ${outlook}`, {
    ...statusLocation(record),
    fix: formatFixOptions(...offers),
  });
}
