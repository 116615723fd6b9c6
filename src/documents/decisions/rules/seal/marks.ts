import { compareText } from "../../../../base/lib/collections.js";
import type { DecisionRecord } from "../../decisions.js";
import { canTransition, readStatus } from "../../read/status.js";

/** A forbidden change to a status, date or pointer, with the index of its line in each version that has one. */
export interface Fault {
  why: string;
  was?: number;
  now?: number;
}

export const brokenMarks = (was: DecisionRecord, now: DecisionRecord): Fault | undefined =>
  brokenStatus(was, now) ?? brokenDates(was, now) ?? brokenLifecycle(was, now);

function brokenStatus(was: DecisionRecord, now: DecisionRecord): Fault | undefined {
  const old = was.text.layout.statuses;
  const fresh = now.text.layout.statuses;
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
      .map(({ at, name, dates }) => ({ at, name, dates: dates.join() }))
      .sort((a, b) => compareText(a.name, b.name));
  const old = datesOf(was);
  const fresh = datesOf(now);
  if (was.status !== now.status) {
    const kept = new Set(fresh.map(({ name }) => name));
    const lost = old.find(({ name }) => name !== "status" && !kept.has(name));
    return lost && { why: "Its date cannot be removed.", was: lost.at };
  }
  for (let index = 0; index < Math.max(old.length, fresh.length); index++) {
    const a = old[index];
    const b = fresh[index];
    if (a?.name === b?.name && a?.dates === b?.dates) continue;
    return { why: "Its date changes only together with its status.", was: a?.at, now: b?.at };
  }
  return undefined;
}

const cellsOf = ({ outline }: DecisionRecord, at = -1): string[] =>
  (outline.lines[at] ?? "")
    .split("|")
    .slice(1)
    .map((cell) => cell.trim().replace(/\\|[*_]/g, ""));

/** A row cannot hold the hash of the commit that adds it, so swain fills that in with the next one. */
function isSameRow(old: string[], fresh: string[]): boolean {
  const isStamped = /^(?:[-–—]*|pending|tbd)$/i.test(old[2] ?? "") && /^`?[0-9a-f]{7,64}`?$/.test(fresh[2] ?? "");
  return old.length === fresh.length && old.every((cell, index) => cell === fresh[index] || (index === 2 && isStamped));
}

/** swain's lifecycle table keeps its rows, and gains one at the end for each change of phase. */
function brokenLifecycle(was: DecisionRecord, now: DecisionRecord): Fault | undefined {
  const old = was.text.layout.lifecycle;
  const fresh = now.text.layout.lifecycle;
  for (const [index, at] of old.entries()) {
    if (isSameRow(cellsOf(was, at), cellsOf(now, fresh[index]))) continue;
    return { why: "The rows of its lifecycle table cannot change.", was: at, now: fresh[index] };
  }
  let phase = was.status;
  for (const at of fresh.slice(old.length)) {
    const cell = readStatus(cellsOf(now, at)[0] ?? "");
    const next = cell && !/\p{L}/u.test(cell.rest) ? cell.status : "unknown";
    if (!canTransition(phase, next) || (at === fresh.at(-1) && next !== now.status)) {
      return { why: "Its lifecycle table gains a row only with a change of phase, and for that phase.", now: at };
    }
    phase = next;
  }
  return undefined;
}
