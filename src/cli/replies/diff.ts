import { oneLine } from "../../base/text/text.js";
import { summarizeProof } from "../../documents/increments/evidence.js";
import { summarize } from "../../documents/increments/increments.js";
import type { Diff } from "../../reports/diff/diff.js";
import {
  confirmationFacts,
  decisionFacts,
  firstFew,
  incrementFacts,
  isEmpty,
  NOTHING,
  showsProof,
} from "../../reports/diff/phrases.js";
import { bold, diffLine, dim, yellow } from "../style.js";
import { proofLines } from "./proof.js";
import { indented, paragraphs, section } from "./work.js";

const MOST_FILES = 8;

function entry(
  change: string,
  { id, title }: { id: string; title: string },
  facts: string,
  details: string[],
): string[] {
  const headline = [
    change.padEnd(change ? 9 : 0),
    bold(oneLine(id)),
    oneLine(title),
    facts && dim(`(${oneLine(facts)})`),
  ];
  return [headline.filter(Boolean).join("  "), ...indented(details)];
}

const paintDiff = (diff: string[]): string[] => diff.map((line) => diffLine(line, dim));

export function diffText(diff: Diff): string[] {
  const increments = diff.increments.flatMap((each) => {
    const details = [...(showsProof(each) ? proofLines(each.proof) : []), ...paintDiff(each.diff)];
    return entry(each.change, each.increment, incrementFacts(each), details);
  });
  const requirements = diff.requirements.flatMap((each) =>
    entry(each.change, each, each.pendingIn ? `when ${each.pendingIn} closes` : "", paintDiff(each.diff)),
  );
  const decisions = diff.decisions.flatMap((each) =>
    entry(each.change, each, decisionFacts(each), paintDiff(each.diff)),
  );
  const governing = diff.governing.flatMap((each) =>
    entry("", each, confirmationFacts(each), firstFew(each.files, MOST_FILES).map(oneLine)),
  );
  return paragraphs(
    [dim(`From ${diff.base} to ${diff.tip}`)],
    isEmpty(diff) ? [NOTHING] : [],
    section(
      "Exceptions",
      diff.exceptions.map(({ message }) => yellow(`! ${oneLine(message)}`)),
    ),
    section("Increments", increments),
    section("Requirements", requirements),
    section("Decisions", decisions),
    section("Decisions that govern the changed code", governing),
  );
}

export const diffData = ({ findings, increments, ...rest }: Diff): object => ({
  ...rest,
  increments: increments.map(({ increment, change, from, proof, diff }) => ({
    ...summarize(increment),
    change,
    from,
    reason: increment.reason,
    proof: proof.map(summarizeProof),
    diff,
  })),
});
