import type { DecisionRecord } from "../../decisions.js";
import { canTransition, readStatus } from "../../read/values.js";
import type { Fault } from "./marks.js";

const cellsOf = (row: string): string[] =>
  row
    .split("|")
    .slice(1)
    .map((cell) => cell.trim());

/** A row cannot hold the hash of the commit that adds it, so swain fills that in with the next one. */
function isStamped(was: string, now: string): boolean {
  const [old, fresh] = [cellsOf(was), cellsOf(now)];
  const stamp = /^[_*]?(?:[-–—]*|pending|tbd)[_*]?$/i.test(old[2] ?? "") && /^`?[0-9a-f]{7,64}`?$/.test(fresh[2] ?? "");
  return stamp && old.length === fresh.length && old.every((cell, index) => index === 2 || cell === fresh[index]);
}

/** swain's lifecycle table keeps its rows, and gains one at the end for each change of phase. */
export function brokenLifecycle(was: DecisionRecord, now: DecisionRecord): Fault | undefined {
  const [old, fresh] = [was.text.layout.lifecycle, now.text.layout.lifecycle];
  const rowAt = ({ outline }: DecisionRecord, at: number | undefined): string => outline.lines[at ?? -1] ?? "";
  for (const [index, at] of old.entries()) {
    const [a, b] = [rowAt(was, at), rowAt(now, fresh[index])];
    if (a !== b && !isStamped(a, b))
      return { why: "The rows of its lifecycle table cannot change.", was: at, now: fresh[index] };
  }
  let phase = was.status;
  for (const at of fresh.slice(old.length)) {
    const cell = readStatus(cellsOf(rowAt(now, at))[0] ?? "");
    const next = cell && !/\p{L}/u.test(cell.rest) ? cell.status : "unknown";
    if (!canTransition(phase, next) || (at === fresh.at(-1) && next !== now.status)) {
      return { why: "Its lifecycle table gains a row only with a change of phase, and for that phase.", now: at };
    }
    phase = next;
  }
  return undefined;
}
