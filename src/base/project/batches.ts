import { collect } from "../lib/collections.js";
import type { Change } from "./rule.js";

const BATCH = 50;

/** Like `collect`, but a large change is taken a few things at a time, and what was read for them is let go. */
export async function inBatches<T, R>(
  change: Change,
  items: T[],
  judge: (change: Change, item: T) => Promise<R | undefined>,
): Promise<R[]> {
  if (items.length <= BATCH) return collect(items, (item) => judge(change, item));
  const found: R[][] = [];
  for (let at = 0; at < items.length; at += BATCH) {
    // A copy of a project has results of its own.
    const part = { ...change, before: { ...change.before }, after: { ...change.after } };
    found.push(await collect(items.slice(at, at + BATCH), (item) => judge(part, item)));
  }
  return found.flat();
}
