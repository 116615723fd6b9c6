import { collect } from "../../../base/lib/collections.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import type { IncrementFolder } from "../../increments/folders.js";
import { touchedIncrements } from "../../increments/rules/touched-increments.js";
import { incrementState } from "../../increments/state.js";
import { readRecord } from "../bases/record.js";
import { deltasIn } from "../deltas.js";
import { conflictFinding, type Folded, foldDelta, foldDeltas } from "../folds.js";

const keysOf = ({ delta, conflicts }: Folded): string[] => conflicts.map(({ key }) => `${delta.capability}: ${key}`);

/** The conflicts that the base's deltas had already, or would have with the specs as they are now. */
async function existingConflicts(
  before: Project,
  folder: IncrementFolder | undefined,
  after: Project,
): Promise<string[]> {
  if (!folder) return [];
  const deltas = await deltasIn(before, folder.path);
  const { record } = await readRecord(before, folder.path);
  const folds = [before, after].flatMap((specs) =>
    deltas.map((delta) => foldDelta(specs, folder.path, delta, record.get(delta.capability) ?? [])),
  );
  return (await Promise.all(folds)).flatMap(keysOf);
}

export async function conflictsIntroduced(change: Change): Promise<RuleFinding[]> {
  const { before, after, source, pending } = change;
  // Against any other base, as in a merge or a push, the delta may have fitted the spec that its author had.
  const warning = !pending || source !== "HEAD";
  const found = await collect(await touchedIncrements(change), async ({ was, now }) => {
    if (!now || !(await incrementState(after, now)).open) return undefined;
    const folds = (await foldDeltas(after, now.path)).filter(({ conflicts }) => conflicts.length > 0);
    if (folds.length === 0) return undefined;
    const known = new Set(await existingConflicts(before, was, after));
    return folds.flatMap((folded) => {
      const keys = keysOf(folded);
      return folded.conflicts.flatMap((conflict, at): RuleFinding[] => {
        const { rule, severity, ...details } = conflictFinding(folded, conflict);
        // A conflict with someone else's change is for `sw done`: it must not keep work from being committed.
        return conflict.stale || known.has(keys[at] ?? "")
          ? []
          : [{ ...details, warning, subject: `${now.id}/${keys[at]}` }];
      });
    });
  });
  return found.flat();
}
