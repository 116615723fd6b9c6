/** Code-unit order: the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** With more under way, their garbage outlives the young generation, and memory doubles. */
const AT_ONCE = 200;

/** Maps concurrently, so that reads from git travel in batches, and drops the results that are undefined. */
export async function collect<T, R>(items: Iterable<T>, map: (item: T) => Promise<R | undefined>): Promise<R[]> {
  const all = [...items];
  const found: R[] = [];
  for (let at = 0; at < all.length; at += AT_ONCE) {
    const pending = all.slice(at, at + AT_ONCE).map((item) => map(item));
    // Most lists that a rule goes through hold one thing, and `Promise.all` costs several turns.
    const results: (R | undefined)[] = pending.length > 1 ? await Promise.all(pending) : [await pending[0]];
    for (const result of results) if (result !== undefined) found.push(result);
  }
  return found;
}

/** The value under `key`, made on first use. */
export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key) as V;
  if (value === undefined && !cache.has(key)) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
