import { groupBy } from "../../base/lib/collections.js";
import {
  blocks,
  capitalize,
  codeBlock,
  list,
  prose,
  section,
  shortenText,
  table,
  text,
} from "../../base/text/markdown/write.js";
import { describeProof, isProven, resultLabel } from "../../documents/increments/evidence.js";
import type { DecisionChange } from "./decisions.js";
import type { Diff, Governing } from "./diff.js";
import type { IncrementChange } from "./increments.js";
import { confirmationFacts, decisionFacts, firstFew, incrementFacts, isEmpty, NOTHING, showsProof } from "./phrases.js";
import type { ChangedRequirement } from "./requirements.js";

/** GitHub takes 65,536 characters in a comment. Each of the five sections gets a fifth. */
const LONGEST_SECTION = 12_000;
const LONGEST_TEXT = 400;
const MOST_LINES = 24;
const MOST_ROWS = 20;

/**
 * A backslash does not stop a forge from notifying `@name`, or linking `#12` or an address, but a space of no width does.
 * Code spans are inert already.
 */
const withoutMentions = (markdown: string): string =>
  markdown.replace(/\\[`\\]|`[^`]+`|(@|:(?=\/\/)|(?<=www\\)\.|[#!](?=\d)|GH-(?=\d))/gi, (match, mark?: string) =>
    mark ? `${mark}&#8203;` : match,
  );

const inert = (typed: string): string => withoutMentions(text(shortenText(typed, LONGEST_TEXT)));

const inertProse = (markdown: string): string => withoutMentions(prose(shortenText(markdown, LONGEST_TEXT)));

const inBrackets = (facts: string): string => facts && ` (${inert(facts)})`;

function diffBlock(diff: string[]): string {
  const lines = firstFew(diff, MOST_LINES).map((line) => shortenText(line, LONGEST_TEXT));
  return diff.length > 0 ? codeBlock(lines, "diff") : "";
}

/** A section with as many of its items as fit, and a count of the rest. */
function limitedSection(title: string, items: string[], join: (items: string[]) => string = blocks): string {
  let room = LONGEST_SECTION;
  const count = items.findIndex((item) => {
    room -= item.length + 2;
    return room < 0;
  });
  if (count === -1) return section(3, title, join(items));
  return section(3, title, join(items.slice(0, count)), `And ${items.length - count} more: run \`sw diff\`.`);
}

const headline = (change: string, id: string, title: string): string =>
  `**${capitalize(change)}** ${inert(id)}: ${inert(title)}`;

function incrementBlock(each: IncrementChange): string {
  const { change, increment, proof, diff } = each;
  // What lacks proof comes first, so that it is never cut off.
  const ordered =
    proof.length > MOST_ROWS ? proof.toSorted((a, b) => Number(isProven(a)) - Number(isProven(b))) : proof;
  const rows = ordered.slice(0, MOST_ROWS).map((criterion) => {
    const label = resultLabel(criterion);
    const tests = firstFew(describeProof(criterion), 2).map((test) => inert(shortenText(test, 120)));
    const wording = inertProse(shortenText(criterion.text, 160));
    return [inert(criterion.id), wording, isProven(criterion) ? label : `**${label}**`, tests.join("; ")];
  });
  const proofBlocks = [
    table(["Criterion", "Text", "Result", "Tests"], rows),
    proof.length > MOST_ROWS && `And ${proof.length - MOST_ROWS} more.`,
  ];
  return blocks(
    headline(change, increment.id, increment.title) + inBrackets(incrementFacts(each)),
    showsProof(each) && blocks(proofBlocks),
    diffBlock(diff),
  );
}

const requirementBlock = ({ change, id, title, diff, pendingIn }: ChangedRequirement): string =>
  blocks(headline(change, id, title) + inBrackets(pendingIn ? `when ${pendingIn} closes` : ""), diffBlock(diff));

const decisionBlock = (each: DecisionChange): string =>
  blocks(headline(each.change, each.id, each.title) + inBrackets(decisionFacts(each)), diffBlock(each.diff));

const governingItem = (each: Governing): string =>
  `**${inert(each.id)}**: ${inert(each.title)}${inBrackets(confirmationFacts(each))}\n  - ${firstFew(each.files, 5).map(inert).join(", ")}`;

const SOURCES = {
  evidence: "Results are those on record in evidence.json. The proof is `sw verify` in CI.",
  reports: "Results are from this run's test reports.",
};

/** For a pull request's description, comment or job summary. */
export function diffAsMarkdown(diff: Diff): string {
  const { exceptions, increments, requirements, decisions, governing, resultsFrom } = diff;
  return blocks(
    "## What this change means",
    isEmpty(diff) && NOTHING,
    limitedSection(
      "Exceptions",
      exceptions.map(({ message }) => inert(message)),
      list,
    ),
    limitedSection("Increments", increments.map(incrementBlock)),
    increments.some(showsProof) && SOURCES[resultsFrom],
    limitedSection("Requirements", requirements.map(requirementBlock)),
    limitedSection("Decisions", decisions.map(decisionBlock)),
    limitedSection("Decisions that govern the changed code", governing.map(governingItem), list),
  );
}

function headingOf(type: string): string {
  if (/^(?:bug|hotfix|fix)/i.test(type)) return "Fixes";
  return /^(?:feature|product)/i.test(type) ? "Features" : "Other work";
}

/** Release notes: what was completed, how the requirements changed, and what was decided. Open work is left out. */
export function diffAsNotes({ base, tip, increments, requirements, decisions }: Diff): string {
  const shipped = increments.filter(({ change, increment }) => change === "closed" && increment.status !== "abandoned");
  const byHeading = groupBy(shipped, ({ increment }) => headingOf(increment.type));
  const work = ["Features", "Fixes", "Other work"].map((heading) => {
    const items = (byHeading.get(heading) ?? []).map(
      ({ increment: { id, title, reason } }) => inert(title) + inBrackets(reason ? `${id}, in part` : id),
    );
    return section(3, heading, list(items));
  });
  const folded = requirements
    .filter(({ pendingIn }) => !pendingIn)
    .map(({ change, id, title }) => `${capitalize(change)}: ${inert(title)}${inBrackets(id)}`);
  const decided = decisions
    .filter(({ change }) => change === "made" || change === "retired")
    .map(
      (each) =>
        `${capitalize(each.change)}: ${inert(each.title)}${inBrackets([each.id, decisionFacts(each)].filter(Boolean).join(", "))}`,
    );
  const body = blocks(work, section(3, "Requirements", list(folded)), section(3, "Decisions", list(decided)));
  return blocks(
    `## ${inert(`Changes from ${base} to ${tip}`)}`,
    body || "No increment was completed, and no requirement or decision changed.",
  );
}
