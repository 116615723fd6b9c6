/** One thing before and after a change. It is new without `was`, and gone without `now`. */
export interface Pair<T> {
  was?: T;
  now?: T;
}

/** Matches the old with the new by each key in turn, the most reliable first. An undefined key matches nothing. */
export async function pairUp<T>(
  before: T[],
  after: T[],
  keyFunctions: ((item: T, side: "before" | "after") => string | undefined | Promise<string | undefined>)[],
): Promise<Pair<T>[]> {
  const pairs: Pair<T>[] = [];
  const gone = new Set(before);
  const added = new Set(after);
  for (const keyOf of keyFunctions) {
    if (gone.size === 0 || added.size === 0) break;
    const waiting = new Map<string | undefined, T[]>();
    for (const now of added) {
      const key = await keyOf(now, "after");
      if (key !== undefined) waiting.set(key, [...(waiting.get(key) ?? []), now]);
    }
    for (const was of gone) {
      const now = waiting.get(await keyOf(was, "before"))?.shift();
      if (now === undefined) continue;
      pairs.push({ was, now });
      gone.delete(was);
      added.delete(now);
    }
  }
  return [...pairs, ...[...gone].map((was) => ({ was })), ...[...added].map((now) => ({ now }))];
}
