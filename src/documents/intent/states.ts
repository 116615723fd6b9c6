import { compareText, groupBy, unique } from "../../base/lib/collections.js";
import type { Intent, Stored } from "./intent.js";
import type { IntentDecision, IntentElement, IntentSnapshot } from "./schemas.js";

const STATUSES = { accept: "accepted", modify: "modified", reject: "rejected", defer: "deferred" } as const;

/** An element, from the newest snapshot that has it, and the decisions about it. */
export interface ElementState {
  element: IntentElement;
  snapshot: Stored<IntentSnapshot>;
  line: number;
  status: (typeof STATUSES)[keyof typeof STATUSES] | "undecided" | "conflicting";
  /** Oldest first, as is `history`. More than one is a conflict. */
  inForce: Stored<IntentDecision>[];
  history: Stored<IntentDecision>[];
}

export const supersededBy = (decision: IntentDecision): string[] =>
  unique([decision.supersedesDecisionId ?? [], decision.alsoSupersedesDecisionIds ?? []].flat());

export const mitigatedBy = ({ mitigates }: IntentElement): string[] => [mitigates ?? []].flat();

const indexes = new WeakMap<IntentSnapshot, Map<string, IntentElement>>();

export function elementIn(snapshot: IntentSnapshot, intentId: string): IntentElement | undefined {
  const index = indexes.get(snapshot) ?? new Map(snapshot.elements.map((each) => [each.intentId, each]));
  indexes.set(snapshot, index);
  return index.get(intentId);
}

function statusOf([first, second]: Stored<IntentDecision>[]): ElementState["status"] {
  if (!first) return "undecided";
  return second ? "conflicting" : STATUSES[first.data.decisionType];
}

/** The elements of all snapshots, or of one. Only supersession ends a decision: clocks differ, so time never does. */
export function elementStates({ decisions, snapshots }: Intent, only?: Stored<IntentSnapshot>): ElementState[] {
  const timeOf = ({ data }: Stored<IntentDecision>): number => Date.parse(data.decisionTimestamp);
  const inOrder = [...decisions.values()].sort((a, b) => timeOf(a) - timeOf(b) || compareText(a.id, b.id));
  const byElement = groupBy(inOrder, ({ data }) => data.intentElement.intentId);
  const newest = new Map<string, [IntentElement, Stored<IntentSnapshot>, number]>();
  for (const snapshot of only ? [only] : snapshots.values()) {
    for (const [at, element] of snapshot.data.elements.entries()) newest.set(element.intentId, [element, snapshot, at]);
  }
  return [...newest.values()].map(([element, snapshot, at]) => {
    const all = byElement.get(element.intentId) ?? [];
    const ended = new Set(all.flatMap(({ data }) => supersededBy(data)));
    const inForce = all.filter(({ id }) => !ended.has(id));
    const history = all.filter(({ id }) => ended.has(id));
    const line = snapshot.lineOf("elements", at, "intentId");
    return { element, snapshot, line, status: statusOf(inForce), inForce, history };
  });
}
