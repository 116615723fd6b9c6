/** One thing before and after a change. It is new without `was`, and gone without `now`. */
export interface Pair<T> {
  was?: T;
  now?: T;
}

/** Matches the old with the new by each likeness in turn, the surest first. An undefined likeness matches nothing. */
export async function pairUp<T>(
  before: T[],
  after: T[],
  likenesses: ((item: T, side: "before" | "after") => string | undefined | Promise<string | undefined>)[],
): Promise<Pair<T>[]> {
  const pairs: Pair<T>[] = [];
  const [gone, added] = [new Set(before), new Set(after)];
  for (const likeness of likenesses) {
    if (gone.size === 0 || added.size === 0) break;
    const waiting = new Map<string | undefined, T[]>();
    for (const now of added) {
      const key = await likeness(now, "after");
      if (key !== undefined) waiting.set(key, [...(waiting.get(key) ?? []), now]);
    }
    for (const was of gone) {
      const now = waiting.get(await likeness(was, "before"))?.shift();
      if (now === undefined) continue;
      pairs.push({ was, now });
      gone.delete(was);
      added.delete(now);
    }
  }
  return [...pairs, ...[...gone].map((was) => ({ was })), ...[...added].map((now) => ({ now }))];
}
