import { collect, compareText } from "../../base/lib/collections.js";
import type { Pair } from "../../base/project/pairs.js";
import {
  criteriaInFull,
  entriesAfterRun,
  entryFinder,
  loadEvidence,
  type Proof,
  proofFrom,
  sameWords,
} from "../../documents/increments/evidence.js";
import { type LoadedIncrement, loadIncrement } from "../../documents/increments/increments.js";
import { touchedWork } from "../../documents/increments/rules/touched-work.js";
import { claimsCompletion } from "../../documents/increments/unproven.js";
import type { TestResults } from "../../work/verify/results.js";
import type { Sides } from "./sides.js";

export interface IncrementChange {
  change: "opened" | "closed" | "reopened" | "planned" | "changed" | "archived" | "renamed" | "removed";
  /** As the change leaves it, unless it is removed. */
  increment: LoadedIncrement;
  /** The ID that it had, if that was another. */
  from?: string;
  proof: Proof[];
  /** Criteria that it had before the change and has reworded or dropped: their words, each behind `- ` or `+ `. */
  diff: string[];
}

async function loadPairs({ before, after, paths }: Sides): Promise<Pair<LoadedIncrement>[]> {
  return collect(await touchedWork({ before, after, paths }), async ({ was, now }) => ({
    was: was && (await loadIncrement(before, was)),
    now: now && (await loadIncrement(after, now)),
  }));
}

const isClosed = (increment: LoadedIncrement): boolean =>
  claimsCompletion(increment) || increment.status === "abandoned";

function classify({ was, now }: Pair<LoadedIncrement>): IncrementChange["change"] {
  if (!now) return "removed";
  const wasClosed = was !== undefined && isClosed(was);
  if (isClosed(now) && !wasClosed) return "closed";
  if (now.open && !was?.open) return wasClosed ? "reopened" : "opened";
  if (!was) return "planned";
  if (now.shelf === "_archive" && was.shelf !== "_archive") return "archived";
  return was.id === now.id ? "changed" : "renamed";
}

/** A criterion that is weakened or dropped is the easiest way to meet it, so a reviewer should see that. */
function diffCriteria({ was, now }: Pair<LoadedIncrement>): string[] {
  if (!was || !now) return [];
  const findNew = entryFinder(criteriaInFull(now));
  return criteriaInFull(was).flatMap((old) => {
    const kept = findNew(old);
    if (kept && sameWords(kept.text, old.text)) return [];
    return [`- ${old.id}: ${old.text}`, ...(kept ? [`+ ${kept.id}: ${kept.text}`] : [])];
  });
}

/** With `results`, those stand in for the tests on record. */
export async function diffIncrements(sides: Sides, results?: TestResults): Promise<IncrementChange[]> {
  const changes = await collect(await loadPairs(sides), async (pair): Promise<IncrementChange | undefined> => {
    const { was, now } = pair;
    const increment = now ?? was;
    if (!increment) return undefined;
    const onRecord = (now && (await loadEvidence(sides.after, now)).data?.criteria) ?? [];
    const entries = results ? entriesAfterRun(increment, onRecord, results.testsOf) : onRecord;
    return {
      change: classify(pair),
      increment,
      from: was?.id === increment.id ? undefined : was?.id,
      proof: now ? proofFrom(now, entries) : [],
      diff: diffCriteria(pair),
    };
  });
  return changes.sort((a, b) => a.increment.number - b.increment.number || compareText(a.increment.id, b.increment.id));
}

/** The folders of the increments that a change completes, and of the completed ones whose criteria it rewords. */
export async function incrementsToProve(sides: Sides): Promise<string[]> {
  return (await diffIncrements(sides))
    .filter(({ change, increment, diff }) => claimsCompletion(increment) && (change === "closed" || diff.length > 0))
    .map(({ increment }) => increment.path);
}
