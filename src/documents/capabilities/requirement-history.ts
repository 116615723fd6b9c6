import { collect, compareText, isRecord } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";
import type { LoadedIncrement } from "../increments/increments.js";
import { deltasIn } from "./deltas.js";
import { nameKey } from "./read/requirements.js";

export interface History<I> {
  /** Absent for a requirement that was written straight into its spec. */
  addedBy?: I;
  changedBy: I[];
}

/** `foldedAt` is absent where its deltas were never folded. */
type Completed = Pick<LoadedIncrement, "id" | "number" | "path"> & { foldedAt?: number };

/** Only `sw done` folds: every other way to complete an increment records a `closure`. Reopening records `folded`. */
export const wasFolded = ({ status, metadata }: Pick<LoadedIncrement, "status" | "metadata">): boolean =>
  metadata.folded !== undefined || (status === "completed" && !isRecord(metadata.closure));

/** The time of the first fold, if it was recorded with its offset. Anything else would make the order depend on the time zone. */
export function foldedAt({ metadata }: Pick<LoadedIncrement, "metadata">): number {
  const written = String(metadata.folded ?? metadata.completed ?? metadata.completedAt ?? "");
  return (/^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?$/.test(written) && Date.parse(written)) || 0;
}

/** Replays the deltas of the completed increments, to tell which added and which changed each requirement. */
export async function requirementHistory<I extends Completed>(
  project: Project,
  increments: I[],
): Promise<(capability: string, name: string) => History<I>> {
  const inOrder = increments
    .filter(({ foldedAt }) => foldedAt !== undefined)
    .sort((a, b) => Number(a.foldedAt) - Number(b.foldedAt) || a.number - b.number || compareText(a.id, b.id));
  const read = await collect(inOrder, async (increment) =>
    (await deltasIn(project, increment.path)).map((delta) => ({ ...delta, increment })),
  );
  const histories = new Map<string, History<I>>();
  const keyOf = (capability: string, name: string): string => `${capability}\n${nameKey(name)}`;
  const historyOf = (capability: string, name: string): History<I> =>
    histories.get(keyOf(capability, name)) ?? { changedBy: [] };

  for (const { capability, increment, renamed, removed, modified, added } of read.flat()) {
    const change = (from: string, to: string): void => {
      const history = historyOf(capability, from);
      if (history.changedBy.at(-1) !== increment) history.changedBy.push(increment);
      histories.delete(keyOf(capability, from));
      histories.set(keyOf(capability, to), history);
    };
    for (const { from, to } of renamed) if (from && to) change(from, to);
    for (const { name } of removed) histories.delete(keyOf(capability, name));
    for (const { name } of modified) change(name, name);
    // An increment that was reopened can have changed a requirement that a later one added.
    for (const { name } of added) {
      histories.set(keyOf(capability, name), { addedBy: increment, ...historyOf(capability, name) });
    }
  }
  return historyOf;
}
