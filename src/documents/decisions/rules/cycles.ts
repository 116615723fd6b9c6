import { findCyclicEdges, findShortestCycle } from "../../../base/lib/cycles.js";
import type { DecisionRecord, LinkedDecision } from "../decisions.js";
import type { RecordName } from "../names.js";

/** Each record supersedes the next, and the last the first. */
type Cycle = [DecisionRecord, ...DecisionRecord[]];

/** Each search may visit every record, so their number is bounded to keep time linear. */
const MOST_CYCLES = 20;

/** Names a record in a way that outlives a rename. */
export const subjectOf = ({ folder, key }: RecordName): string => `${folder}/${key}`;

const keyOf = (newer: RecordName, older: RecordName): string => `${subjectOf(newer)}\0${subjectOf(older)}`;

/** Every pair of which the first supersedes the second, by a key that is the same in another commit. */
export const successions = (records: LinkedDecision[]): Map<string, [newer: DecisionRecord, older: DecisionRecord]> =>
  new Map(records.flatMap((newer) => newer.supersedes.map((older) => [keyOf(newer, older), [newer, older]])));

/** The cycles that need a succession which `was` lacked. */
export function newCycles(now: LinkedDecision[], was: LinkedDecision[]): Cycle[] {
  const edges = [...successions(now)].map(([key, [newer, older]]) => ({
    from: newer.path,
    to: older.path,
    key,
    newer,
  }));
  const seen = new Set(successions(was).keys());
  const cycles: Cycle[] = [];
  for (const component of findCyclicEdges(edges)) {
    for (const edge of component) {
      if (seen.has(edge.key) || cycles.length === MOST_CYCLES) continue;
      const cycle = findShortestCycle(edge, component);
      for (const { key } of cycle) seen.add(key);
      cycles.push([edge.newer, ...cycle.slice(1).map(({ newer }) => newer)]);
    }
  }
  return cycles;
}
