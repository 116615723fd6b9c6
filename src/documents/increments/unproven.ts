import { type Finding, formatFixOptions, shellQuote } from "../../base/lib/findings.js";
import { decidingTest, isProven, type Proof, qualifiedId } from "./evidence.js";
import { handleOf } from "./folders.js";
import type { LoadedIncrement } from "./increments.js";

/** Archiving work that is neither abandoned nor waiting says that it is done. */
export const claimsCompletion = ({ status, shelf }: LoadedIncrement): boolean =>
  status === "completed" || (shelf === "_archive" && status !== "abandoned" && status !== "backlog");

/** The criteria that lack proof. Work that was closed unfinished, with a reason, claims only those that are met. */
export const unprovenAmong = ({ reason }: LoadedIncrement, proof: Proof[]): Proof[] =>
  proof.filter((each) => (each.met || !reason) && !isProven(each));

function explain(proof: Proof, fullId: string): { why: string; remedy: string } {
  const { result, staleText } = proof;
  const test = decidingTest(proof);
  if (result === "failed") return { why: `its test failed: ${test}`, remedy: "Make the test pass" };
  if (staleText !== undefined)
    return { why: "its words have changed since it was verified.", remedy: "Check that its test still fits" };
  if (result === "skipped") return { why: `its test was skipped: ${test}`, remedy: "Enable the test" };
  return { why: "no test of it is on record.", remedy: `Put ${fullId} in a test's name` };
}

export function describeUnproven(increment: LoadedIncrement, proof: Proof): Omit<Finding, "rule" | "severity"> {
  const fullId = qualifiedId(increment, proof.id);
  const { why, remedy } = explain(proof, fullId);
  const verify = `sw verify ${shellQuote(handleOf(increment))}`;
  const options: [string, string][] = [[`${remedy}, then`, verify]];
  // A manual check would not help, since a failing test outweighs it.
  if (proof.result !== "failed") {
    options.push(["Or record a check by a person", `${verify} --manual ${shellQuote(proof.id)} --note "HOW"`]);
  }
  return {
    path: increment.specFile?.path,
    line: proof.line,
    message: `${fullId} has no proof: ${why}`,
    diff: proof.staleText === undefined ? [`  ${proof.text}`] : [`- ${proof.staleText}`, `+ ${proof.text}`],
    fix: formatFixOptions(...options),
  };
}

export const unprovenErrors = (increment: LoadedIncrement, proof: Proof[]): Finding[] =>
  unprovenAmong(increment, proof).map((each) => ({
    rule: "criterion-unproven",
    severity: "error",
    ...describeUnproven(increment, each),
  }));
