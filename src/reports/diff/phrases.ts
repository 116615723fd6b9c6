import { plural } from "../../base/lib/findings.js";
import { combineResults, isProven, type Proof } from "../../documents/increments/evidence.js";
import { summarize } from "../../documents/increments/increments.js";
import type { DecisionChange } from "./decisions.js";
import type { Diff, Governing } from "./diff.js";
import type { IncrementChange } from "./increments.js";

// Plain text, which each format escapes in its own way.

export const countProven = (proof: Proof[]): string =>
  `${proof.filter(isProven).length} of ${plural(proof.length, "criterion", "criteria")} proven`;

export function firstFew(items: string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most), `and ${items.length - most} more`] : items;
}

/** Criteria are listed for work that closes, and for other work once it has evidence. */
export const showsProof = ({ change, proof }: IncrementChange): boolean =>
  proof.length > 0 &&
  change !== "archived" &&
  (change === "closed" || proof.some(({ result, staleText }) => result !== "untested" || staleText !== undefined));

export function incrementFacts(each: IncrementChange): string {
  const { change, increment, from, proof } = each;
  const { tasks } = summarize(increment);
  const unfinished = increment.status === "abandoned" ? "abandoned" : "closed unfinished";
  return [
    from && `was ${from}`,
    tasks.total > 0 && `${tasks.done} of ${plural(tasks.total, "task")} done`,
    tasks.skipped > 0 && `${tasks.skipped} skipped`,
    showsProof(each) && countProven(proof),
    change === "closed" &&
      (increment.reason || increment.status === "abandoned") &&
      `${unfinished}: ${increment.reason ?? "no reason given"}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function decisionFacts({ change, status, supersedes, supersededBy, reason }: DecisionChange): string {
  if (change === "retired") return supersededBy.length > 0 ? `superseded by ${supersededBy.join(", ")}` : status;
  if (change === "changed" || change === "removed") return status;
  if (change === "corrected") return reason ?? "";
  if (supersedes.length === 0) return "";
  return `${change === "made" ? "supersedes" : "would supersede"} ${supersedes.join(", ")}`;
}

export function confirmationFacts({ tests }: Governing): string {
  const result = combineResults(tests);
  const names = firstFew(
    tests.filter((test) => test.result === result).map(({ name }) => name),
    3,
  ).join("; ");
  if (result === "untested") return "";
  return result === "passed" ? `confirmed by ${names}` : `test ${result}: ${names}`;
}

export const isEmpty = ({ exceptions, increments, requirements, decisions, governing }: Diff): boolean =>
  [exceptions, increments, requirements, decisions, governing].every(({ length }) => length === 0);

export const NOTHING = "No spec or decision changes, and no decision covers the changed files.";
