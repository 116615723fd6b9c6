import { collect } from "../../../base/lib/collections.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import type { IncrementFolder } from "../../increments/folders.js";
import { touchedIncrements } from "../../increments/rules/touched-increments.js";
import { incrementState } from "../../increments/state.js";
import { conflictFinding, deltasIn, type Folded, foldDelta, foldDeltas } from "../deltas.js";

const keysOf = ({ delta, conflicts }: Folded): string[] => conflicts.map(({ key }) => `${delta.capability}: ${key}`);

/** The conflicts that a parent's deltas had already, or would have with the specs as they are now. */
async function existingConflicts(
  parent: Project,
  folder: IncrementFolder | undefined,
  after: Project,
): Promise<string[]> {
  const deltas = folder ? await deltasIn(parent, folder.path) : [];
  const folds = [parent, after].flatMap((specs) => deltas.map((delta) => foldDelta(specs, delta)));
  return (await Promise.all(folds)).flatMap(keysOf);
}

export async function conflictsIntroduced(change: Change): Promise<RuleFinding[]> {
  const { before, after } = change;
  const found = await collect(await touchedIncrements(change), async ({ was, now }) => {
    if (!now || !(await incrementState(after, now)).open) return undefined;
    const folds = (await foldDeltas(after, now.path)).filter(({ conflicts }) => conflicts.length > 0);
    if (folds.length === 0) return undefined;
    const known = new Set(await existingConflicts(before, was, after));
    return folds.flatMap((folded) => {
      const keys = keysOf(folded);
      return folded.conflicts.flatMap((conflict, at): RuleFinding[] => {
        const { rule, severity, ...details } = conflictFinding(folded, conflict);
        return known.has(keys[at] ?? "") ? [] : [{ ...details, subject: `${now.id}/${keys[at]}` }];
      });
    });
  });
  return found.flat();
}
