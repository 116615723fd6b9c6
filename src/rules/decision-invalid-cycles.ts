import type { RecordName } from "../model/decision-names.js";
import type { DecisionRecord, LinkedDecision } from "../model/decisions.js";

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

/** What is left after peeling off, again and again, the records that supersede nothing: it all leads to a cycle. */
function tangle(records: LinkedDecision[]): Map<string, LinkedDecision> {
  const left = new Map(records.map((record) => [record.path, record]));
  const older = new Map(records.map(({ path, supersedes }) => [path, supersedes.length]));
  const loose = records.filter(({ supersedes }) => supersedes.length === 0).map(({ path }) => path);
  for (const path of loose) {
    for (const newer of left.get(path)?.supersededBy ?? []) {
      older.set(newer.path, (older.get(newer.path) ?? 0) - 1);
      if (older.get(newer.path) === 0) loose.push(newer.path);
    }
    left.delete(path);
  }
  return left;
}

function cycleThrough(
  newer: DecisionRecord,
  older: DecisionRecord,
  among: Map<string, LinkedDecision>,
): Cycle | undefined {
  const reachedFrom = new Map<string, DecisionRecord | undefined>([[older.path, undefined]]);
  for (const path of reachedFrom.keys()) {
    const record = among.get(path);
    for (const next of record?.supersedes ?? []) if (!reachedFrom.has(next.path)) reachedFrom.set(next.path, record);
  }
  if (!reachedFrom.has(newer.path)) return undefined;
  const back: DecisionRecord[] = [];
  for (let at = reachedFrom.get(newer.path); at; at = reachedFrom.get(at.path)) back.push(at);
  return [newer, ...back.reverse()];
}

/** The cycles that need a succession which `was` lacked, and that no other parent held whole. */
export function newCycles(now: LinkedDecision[], was: LinkedDecision[], others: LinkedDecision[][]): Cycle[] {
  const among = tangle(now);
  const held = others.map(successions);
  const seen = new Set(successions(was).keys());
  const cycles: Cycle[] = [];
  for (const [key, [newer, older]] of successions([...among.values()])) {
    const cycle = seen.has(key) || cycles.length === MOST_CYCLES ? undefined : cycleThrough(newer, older, among);
    if (!cycle) continue;
    const keys = cycle.map((record, index) => keyOf(record, cycle[index + 1] ?? newer));
    for (const each of keys) seen.add(each);
    if (!held.some((parent) => keys.every((each) => parent.has(each)))) cycles.push(cycle);
  }
  return cycles;
}
