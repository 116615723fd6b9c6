import type { DecisionRecord } from "../../decisions.js";
import { canTransition } from "../../read/values.js";

/** A forbidden change to a status, date or pointer, with the index of its line in each version that has one. */
export interface Fault {
  why: string;
  was?: number;
  now?: number;
}

export const brokenMarks = (was: DecisionRecord, now: DecisionRecord): Fault | undefined =>
  brokenStatus(was, now) ?? brokenDates(was, now);

function brokenStatus(was: DecisionRecord, now: DecisionRecord): Fault | undefined {
  const [old, fresh] = [was.text.layout.statuses, now.text.layout.statuses];
  if (was.status !== now.status && !canTransition(was.status, now.status)) {
    const change = fresh[0] ? `go from ${was.status} to ${now.status}` : "be removed";
    return { why: `Its status cannot ${change}: a status only moves forwards.`, was: old[0]?.at, now: fresh[0]?.at };
  }
  // A status that is given twice may lag behind in its second place, but cannot say something new there.
  const repeated = new Set(old.slice(1).map(({ status }) => status));
  if (was.status !== now.status) repeated.add(was.status);
  const stray = fresh.find(({ status }) => status !== now.status && !repeated.has(status));
  const why = `Its status is on line ${(fresh[0]?.at ?? 0) + 1}, and this line contradicts it.`;
  return stray && { why, was: old.find(({ form }) => form === stray.form)?.at, now: stray.at };
}

function brokenDates(was: DecisionRecord, now: DecisionRecord): Fault | undefined {
  const datesOf = ({ text }: DecisionRecord): { at: number; name: string; dates: string }[] =>
    text.layout.marks
      .filter(({ role, dates }) => role !== "pointer" && dates.length > 0)
      .map(({ at, name, dates }) => ({ at, name, dates: dates.join() }));
  const [old, fresh] = [datesOf(was), datesOf(now)];
  if (was.status !== now.status) {
    const kept = new Set(fresh.map(({ name }) => name));
    const lost = old.find(({ name }) => name !== "status" && !kept.has(name));
    return lost && { why: "Its date cannot be removed.", was: lost.at };
  }
  for (let index = 0; index < Math.max(old.length, fresh.length); index++) {
    const [a, b] = [old[index], fresh[index]];
    if (a?.name === b?.name && a?.dates === b?.dates) continue;
    return { why: "Its date changes only together with its status.", was: a?.at, now: b?.at };
  }
  return undefined;
}
