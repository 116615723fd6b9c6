import { groupBy } from "../../../base/lib/collections.js";
import { formatFixOptions, shellQuote } from "../../../base/lib/findings.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import { optionOf } from "../../../base/text/rst.js";
import { REQUIRED_OPTIONS, statusOf, successionsAmong, wasAdopted } from "../decisions.js";
import type { Need } from "../needs.js";
import { readNeedsChange, subjectOf } from "./change.js";

const breach = (need: Need, fault: string, message: string, fix: string): RuleFinding => ({
  subject: `${subjectOf(need)} ${fault}`,
  message: `${subjectOf(need)} ${message}`,
  path: need.path,
  line: need.line,
  fix,
});

const missingFrom = (need: Need): string[] => REQUIRED_OPTIONS.filter((name) => !optionOf(need, name));

function incomplete(current: Need[], previous: Need[]): RuleFinding[] {
  const known = new Set(previous.flatMap((need) => missingFrom(need).map((name) => `${subjectOf(need)} ${name}`)));
  return current.flatMap((need) => {
    const missing = missingFrom(need).filter((name) => !known.has(`${subjectOf(need)} ${name}`));
    if (missing.length === 0) return [];
    const names = missing.map((name) => `:${name}:`).join(", ");
    const fix = "Add each, with a value, directly below the title. A blank line ends the options.";
    return breach(need, "is incomplete", `lacks ${names}, which every decision needs.`, fix);
  });
}

function repeated(current: Need[], previous: Need[]): RuleFinding[] {
  const known = groupBy(previous, ({ id }) => id);
  return [...groupBy(current, ({ id }) => id)].flatMap(([id, [first, ...others]]) => {
    const last = others.at(-1);
    if (!id || !first || !last || others.length < (known.get(id)?.length ?? 0)) return [];
    const message = `is also the ID of the decision at ${first.path}:${first.line}.`;
    return breach(last, "is taken", message, "Give the newer one an ID of its own.");
  });
}

/** The superseded decisions whose chain of successors reaches no adopted decision: there is none, or it is a cycle. */
function orphans(decisions: Need[]): Need[] {
  const isSuperseded = (need: Need): boolean => statusOf(need) === "superseded";
  const byNewer = groupBy(successionsAmong(decisions), ({ newer }) => newer);
  const reached = new Set(decisions.filter((need) => wasAdopted(need) && !isSuperseded(need)));
  for (const need of reached) {
    for (const { older } of byNewer.get(need) ?? []) if (isSuperseded(older)) reached.add(older);
  }
  return decisions.filter((need) => isSuperseded(need) && !reached.has(need));
}

const orphanBreach = (need: Need): RuleFinding =>
  breach(
    need,
    "has no successor",
    "is superseded, but no accepted decision takes its place.",
    `Give its successor the option :links: ${subjectOf(need)}. If it has none, restore its status, then:\n${formatFixOptions(
      ["Replace it", `sw adr supersede ${shellQuote(subjectOf(need))} "TITLE" --rationale "WHY"`],
      ["Retire it without a successor", `sw adr deprecate ${shellQuote(subjectOf(need))}`],
    )}`,
  );

export async function findInvalidNeeds(change: Change): Promise<RuleFinding[]> {
  const sides = await readNeedsChange(change);
  if (!sides) return [];
  const { are: current, were: previous, all } = sides;
  const breaches = [...incomplete(current, previous), ...repeated(current, previous)];
  const knownOrphans = new Set(orphans(previous).map(subjectOf));
  if (orphans(current).every((need) => knownOrphans.has(subjectOf(need)))) return breaches;
  // The successor may lie in a file that did not change.
  const known = new Set(orphans(await all(change.before)).map(subjectOf));
  const fresh = orphans(await all(change.after)).filter((need) => !known.has(subjectOf(need)));
  return [...breaches, ...fresh.map(orphanBreach)];
}
